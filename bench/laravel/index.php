<?php

declare(strict_types=1);

// One request to a Laravel application whose layout has @vite. The last line has that call's nanoseconds.

use Illuminate\Contracts\Debug\ExceptionHandler;
use Illuminate\Foundation\Application;
use Illuminate\Foundation\Exceptions\Handler;
use Illuminate\Foundation\Http\Kernel;
use Illuminate\Http\Request;
use Illuminate\Support\Facades\Vite;

require __DIR__ . '/../../.cache/vendor/autoload.php';
require 'Illuminate/autoload.php';

['folder' => $folder, 'side' => $side] = $_GET;
// As `artisan optimize` leaves them.
putenv("APP_CONFIG_CACHE=$folder/$side-config.php");
putenv("APP_SERVICES_CACHE=$folder/$side-services.php");
putenv("APP_PACKAGES_CACHE=$folder/$side-packages.php");
if (!is_file("$folder/$side-config.php")) {
    $config = var_export(require __DIR__ . '/config.php', true);
    file_put_contents("$folder/$side-config.php", "<?php return $config;");
}

$app = new Application($folder);
$app->singleton(ExceptionHandler::class, Handler::class);
$app->booted(function (Application $app): void {
    if (isset($_GET['callback'])) {
        Vite::useScriptTagAttributes(fn ($src, $url, $chunk, $manifest): array => ['data-source' => $src]);
    }
    $app['router']->get('/', fn () => view('products', ['products' => range(1, 50)]));
});

$kernel = $app->make(Kernel::class);
$response = $kernel->handle($request = Request::capture())->send();
$kernel->terminate($request, $response);
