<?php

declare(strict_types=1);

// Gives a function that makes a stock Laravel application.

require_once __DIR__ . '/../../.cache/vendor/autoload.php';
require_once 'Illuminate/autoload.php';

return function (string $public): Illuminate\Foundation\Application {
    $app = new Illuminate\Foundation\Application($public);
    method_exists($app, 'usePublicPath') ? $app->usePublicPath($public) : $app->instance('path.public', $public);
    $config = ['app' => ['env' => 'production', 'debug' => false, 'mix_url' => null]];
    $app->instance('config', new Illuminate\Config\Repository($config));
    // Any real request has used these by itself.
    Illuminate\Support\Str::startsWith((string) new Illuminate\Support\HtmlString(config('app.name', '')), 'x');
    Illuminate\Support\Facades\Facade::setFacadeApplication($app);
    $app->runningInConsole();
    return $app;
};
