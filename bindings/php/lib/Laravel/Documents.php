<?php

declare(strict_types=1);

namespace AssetMap\Laravel;

use AssetMap\Page;
use AssetMap\Resolver;
use Illuminate\View\Factory;

/**
 * Gives each top-level Blade render one page.
 *
 * @internal
 */
final class Documents
{
    /** @var \WeakMap<Factory, Page>|null */
    private static ?\WeakMap $pages = null;

    public static function page(Factory $views): Page
    {
        self::$pages ??= new \WeakMap();
        // The factory forgets its @once marks when the outermost view ends or throws, so no page
        // outlives its document in a long-lived worker.
        if (!$views->hasRenderedOnce(self::class) || !isset(self::$pages[$views])) {
            self::$pages[$views] = self::begin();
            $views->markAsRenderedOnce(self::class);
        }
        return self::$pages[$views];
    }

    private static function begin(): Page
    {
        $options = config('assetmap.options', []) + ['asset_host' => config('app.mix_url') ?: null];
        $resolver = new Resolver(config('assetmap.manifest') ?? public_path('mix-manifest.json'), $options);
        return $resolver->page(app()->bound('csp-nonce') ? app('csp-nonce') : null);
    }
}
