<?php

declare(strict_types=1);

namespace AssetMap\Laravel;

use AssetMap\Internal\Extension;
use AssetMap\Internal\Renders;
use AssetMap\Internal\Versions;
use AssetMap\Twig\AssetMapExtension;
use Illuminate\Foundation\Console\AboutCommand;
use Illuminate\Foundation\Http\Events\RequestHandled;
use Illuminate\Foundation\Mix as StockMix;
use Illuminate\Foundation\Vite as StockVite;
use Illuminate\Routing\Events\RouteMatched;
use Illuminate\Support\Facades\Facade;
use Illuminate\Support\ServiceProvider;
use Illuminate\View\Compilers\BladeCompiler;
use Illuminate\View\Factory;
use Symfony\Component\HttpFoundation\Response;

/** Puts assetmap behind mix() and @vite, and adds the Blade directives. */
final class AssetMapServiceProvider extends ServiceProvider
{
    /** Each directive with the method of Document that it calls. */
    private const DIRECTIVES = [
        'scriptTags' => 'scriptTags',
        'styleTags' => 'styleTags',
        'requireEntry' => 'require',
        'preloadTags' => 'preloadTags',
        'prefetchTags' => 'prefetchTags',
        'importMapTag' => 'importMapTag',
        'runtimeTag' => 'runtimeTag',
        'reactRefreshTag' => 'reactRefreshTag',
        'assetUrl' => 'url',
    ];

    public function register(): void
    {
        $versions = new Versions();
        $this->app->singleton(Renders::class, static fn (): Renders => new Renders(new Host($versions)));
        $this->app->bind(
            AssetMapExtension::class,
            static fn ($app): AssetMapExtension => new AssetMapExtension($app->make(Renders::class))
        );
        $this->callAfterResolving('blade.compiler', self::addDirectives(...));

        if (Extension::isUsable()) {
            $this->replaceStockClasses($versions);
            // Last, so as to see what other listeners add to a response.
            $this->app->booted(fn () => $this->followRequests($versions));
        } else {
            $this->app->booted($this->reportMissingExtension(...));
        }
        if ($this->app->runningInConsole() && class_exists(AboutCommand::class)) {
            AboutCommand::add('assetmap', self::about(...));
        }
    }

    private static function addDirectives(BladeCompiler $blade): void
    {
        foreach (self::DIRECTIVES as $directive => $method) {
            $blade->directive($directive, static function (?string $arguments) use ($method): string {
                $call = '\\' . Documents::class . "::page(\$__env)->$method($arguments)";
                return $method === 'url' ? "<?php echo e($call); ?>" : "<?php echo $call; ?>";
            });
        }
    }

    /** What an application or another package has put in their place stays. */
    private function replaceStockClasses(Versions $versions): void
    {
        if ($this->app->make(StockMix::class)::class === StockMix::class) {
            $this->app->instance(StockMix::class, new Mix($versions));
        }
        $this->app->extend(StockVite::class, static fn (object $vite): object
            => $vite::class === StockVite::class ? Vite::from($vite, $versions) : $vite);
        $this->app->extend('view', static fn (object $views, $app): object
            => $views::class === Factory::class ? ViewFactory::from($views, $app->make(Renders::class)) : $views);
        Facade::clearResolvedInstance(StockVite::class);
        Facade::clearResolvedInstance('view');
    }

    private function followRequests(Versions $versions): void
    {
        $renders = $this->app->make(Renders::class);
        $events = $this->app->make('events');
        $events->listen(RouteMatched::class, static function () use ($renders, $versions): void {
            $versions->hold();
            $renders->beginResponse();
        });
        $events->listen(RequestHandled::class, static function (RequestHandled $event) use ($renders, $versions): void {
            // An exception handler need not give one.
            if ($event->response instanceof Response) {
                $renders->finishResponse($event->response);
            }
            $renders->endResponse();
            $versions->release();
        });
    }

    private function reportMissingExtension(): void
    {
        $log = fn (string $message) => rescue(fn () => $this->app->make('log')->notice($message), report: false);
        Extension::reportOnce((string) config('view.compiled'), $log);
    }

    /** @return array<string, string> */
    private static function about(): array
    {
        $problem = Extension::problem() . ", so mix() and @vite are Laravel's own";
        return ['Extension' => Extension::isUsable() ? (string) phpversion('assetmap') : $problem];
    }
}
