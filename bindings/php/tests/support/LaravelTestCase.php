<?php

declare(strict_types=1);

namespace AssetMap\Tests;

use AssetMap\Laravel\AssetMapServiceProvider;
use Illuminate\Config\Repository;
use Illuminate\Contracts\Debug\ExceptionHandler;
use Illuminate\Filesystem\FilesystemServiceProvider;
use Illuminate\Foundation\Application;
use Illuminate\Foundation\Http\Kernel;
use Illuminate\Foundation\Vite;
use Illuminate\Http\Request;
use Illuminate\Support\Facades\Facade;
use Illuminate\View\Component;
use Illuminate\View\ViewServiceProvider;
use Symfony\Component\HttpFoundation\Response;

/** A real application in production, which looks at its files on every call. */
abstract class LaravelTestCase extends SiteTestCase
{
    protected Application $app;
    protected array $reported = [];

    protected function setUp(): void
    {
        parent::setUp();
        $this->boot();
    }

    /** @param \Closure|null $earlier what a package that is registered before assetmap does */
    protected function boot(?\Closure $earlier = null): void
    {
        $this->write('compiled/.keep', '');
        $this->app = new Application($this->root);
        Facade::clearResolvedInstances();
        Facade::setFacadeApplication($this->app);
        if (method_exists(Component::class, 'forgetFactory')) {
            Component::forgetFactory();
            Component::flushCache();
        }
        $this->app->instance('config', new Repository([
            'app' => ['env' => 'production'],
            'view' => ['paths' => ["$this->root/views"], 'compiled' => "$this->root/compiled"],
            'logging' => ['default' => 'php', 'channels' => ['php' => ['driver' => 'errorlog']]],
            'assetmap' => ['options' => self::EAGER],
        ]));
        $this->app->instance('env', 'production');
        $this->app->instance('request', Request::create('https://shop.example/'));
        $this->write('composer.json', ['autoload' => ['psr-4' => ['App\\' => 'app/']]]);
        $handler = $this->createStub(ExceptionHandler::class);
        $handler->method('report')->willReturnCallback(fn ($error) => $this->reported[] = $error->getMessage());
        $handler->method('render')->willReturnCallback(fn ($request, $error) => throw $error);
        $this->app->instance(ExceptionHandler::class, $handler);
        $this->app->singleton(Vite::class);
        $this->app->register(FilesystemServiceProvider::class);
        $this->app->register(ViewServiceProvider::class);
        $earlier && $earlier();
        $this->app->register(AssetMapServiceProvider::class);
        $this->app->bootstrapWith([]);
        $this->app->boot();
    }

    protected function views(array $views): void
    {
        foreach ($views as $name => $source) {
            $this->write("views/$name.blade.php", $source);
        }
    }

    protected function request(\Closure $action): Response
    {
        $path = bin2hex(random_bytes(4));
        $this->app['router']->get($path, $action);
        return $this->app->make(Kernel::class)->handle(Request::create("https://shop.example/$path"));
    }
}
