<?php

declare(strict_types=1);

namespace AssetMap\Laravel;

use AssetMap\Internal\Extension;
use AssetMap\Internal\Host as HostInterface;
use AssetMap\Internal\Versions;
use AssetMap\Page;
use AssetMap\Resolver;
use Illuminate\Foundation\Mix as StockMix;
use Illuminate\Foundation\Vite as StockVite;

/**
 * Laravel's settings, for assetmap's own helpers.
 *
 * @internal
 */
final class Host implements HostInterface
{
    public function __construct(private readonly Versions $versions)
    {
    }

    public function version(): Page
    {
        Extension::require();
        $config = Settings::all(config());
        if (Settings::isUnderTest($config) && self::isSwitchedOff()) {
            return (new Resolver(null, ['stub' => true]))->page();
        }
        $options = ($config['assetmap']['options'] ?? []) + array_filter(['asset_host' => config('app.mix_url')]);
        $resolver = new Resolver($config['assetmap']['manifest'] ?? public_path('mix-manifest.json'), $options);
        $host = array_key_exists('asset_host', $options) ? null : self::assetUrl();
        return $this->versions->of(self::class . $host, $resolver, Settings::isEager($config), $host);
    }

    public function nonce(): ?string
    {
        $nonce = match (true) {
            app()->bound('csp-nonce') => app('csp-nonce'),
            app()->resolved(StockVite::class) => app(StockVite::class)->cspNonce(),
            default => null,
        };
        return $nonce === null ? null : (string) $nonce;
    }

    /** Not a relative one, which would point elsewhere on each page. */
    private static function assetUrl(): ?string
    {
        $url = (string) config('app.asset_url');
        return preg_match('~^(/|https?://)~i', $url) ? $url : null;
    }

    /** withoutMix() binds a closure, and withoutVite() an object of an anonymous class. */
    private static function isSwitchedOff(): bool
    {
        return app(StockMix::class) instanceof \Closure
            || app()->resolved(StockVite::class) && (new \ReflectionObject(app(StockVite::class)))->isAnonymous();
    }
}
