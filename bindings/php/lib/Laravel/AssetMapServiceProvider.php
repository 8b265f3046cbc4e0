<?php

declare(strict_types=1);

namespace AssetMap\Laravel;

use Illuminate\Foundation\Mix as StockMix;
use Illuminate\Support\ServiceProvider;
use Illuminate\View\Compilers\BladeCompiler;

/** Puts assetmap behind the stock mix() helper, and adds the Blade directives. */
final class AssetMapServiceProvider extends ServiceProvider
{
    /** Each directive with the method of Page that it calls. */
    private const DIRECTIVES = [
        'scriptTags' => 'scriptTags',
        'styleTags' => 'styleTags',
        'requireEntry' => 'require',
        'prefetchTags' => 'prefetchTags',
        'importMapTag' => 'importMapTag',
        'runtimeTag' => 'runtimeTag',
        'reactRefreshTag' => 'reactRefreshTag',
        'assetUrl' => 'url',
    ];

    public function register(): void
    {
        $this->app->instance(StockMix::class, new Mix());

        $this->callAfterResolving('blade.compiler', static function (BladeCompiler $blade): void {
            foreach (self::DIRECTIVES as $directive => $method) {
                $blade->directive($directive, static function (?string $arguments) use ($method): string {
                    $call = '\\' . Documents::class . "::page(\$__env)->$method($arguments)";
                    return $method === 'url' ? "<?php echo e($call); ?>" : "<?php echo $call; ?>";
                });
            }
        });
    }
}
