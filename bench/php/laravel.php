<?php

declare(strict_types=1);

// Gives a function that makes a stock Laravel application.

require_once __DIR__ . '/../../.cache/vendor/autoload.php';
require_once 'Illuminate/autoload.php';

return function (string $public): Illuminate\Foundation\Application {
    $app = new Illuminate\Foundation\Application($public);
    method_exists($app, 'usePublicPath') ? $app->usePublicPath($public) : $app->instance('path.public', $public);
    $app->instance('config', new Illuminate\Config\Repository(['app' => ['debug' => false, 'mix_url' => null]]));
    // Any real request has used these before its view renders.
    Illuminate\Support\Str::startsWith((string) new Illuminate\Support\HtmlString(config('app.name', '')), 'x');
    return $app;
};
