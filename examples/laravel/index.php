<?php

declare(strict_types=1);

use Illuminate\Contracts\Debug\ExceptionHandler;
use Illuminate\Foundation\Application;
use Illuminate\Foundation\Exceptions\Handler;
use Illuminate\Foundation\Http\Kernel;
use Illuminate\Http\Request;
use Illuminate\Http\Response;

if ($_SERVER['REQUEST_URI'] !== '/') {
    return false; // PHP's built-in server then sends the static file.
}

require __DIR__ . '/../../.cache/vendor/autoload.php';
require 'Illuminate/autoload.php';

$app = new Application(__DIR__);
// Laravel 10 added the method, and no longer reads the binding.
method_exists($app, 'usePublicPath')
    ? $app->usePublicPath(getenv('PUBLIC_DIR'))
    : $app->instance('path.public', getenv('PUBLIC_DIR'));
$app->singleton(ExceptionHandler::class, Handler::class);

$app['router']->get('/', function () use ($app): Response {
    $nonce = $app->instance('csp-nonce', bin2hex(random_bytes(16)));
    $policy = "script-src 'nonce-$nonce' 'strict-dynamic'; style-src 'nonce-$nonce'";
    return new Response(view('index'), headers: ['Content-Security-Policy' => $policy]);
});

$app->make(Kernel::class)->handle(Request::capture())->send();
