<?php

declare(strict_types=1);

namespace AssetMap\Laravel;

use AssetMap\Exception;
use AssetMap\InvalidOption;
use AssetMap\ManifestNotFound;
use AssetMap\Resolver;
use Illuminate\Contracts\Config\Repository;
use Illuminate\Contracts\Container\Container;
use Illuminate\Foundation\MixFileNotFoundException;
use Illuminate\Foundation\MixManifestNotFoundException;
use Illuminate\Support\HtmlString;

/**
 * What the stock mix() helper calls.
 *
 * @internal
 */
final class Mix
{
    private Repository $config;

    /** @var array<string, Resolver> by manifest directory */
    private array $resolvers = [];

    public function __construct(private Container $app)
    {
        // Asking the container on each call would cost more than the lookup. Octane and tests
        // replace both of these.
        $this->config = $app->rebinding('config', function (Container $app, Repository $config): void {
            [$this->app, $this->config] = [$app, $config];
        });
        $app->rebinding('path.public', function (): void {
            $this->resolvers = [];
        });
    }

    public function __invoke(string|\Stringable $path, ?string $manifestDirectory = ''): HtmlString|string
    {
        $directory = $manifestDirectory ? self::rooted($manifestDirectory) : '';
        try {
            $url = ($this->resolvers[$directory] ?? $this->open($directory))->url((string) $path);
        } catch (Exception $failure) {
            return $this->fail(self::rooted((string) $path), $failure);
        }

        $settings = $this->config->all()['app'] ?? [];
        if ($url[0] === '/' && ($url[1] ?? '') !== '/') {
            $url = ($settings['mix_url'] ?? '') . $directory . $url;
        } elseif (!empty($settings['mix_hot_proxy_url']) && $this->resolvers[$directory]->status()->devServer) {
            $url = $settings['mix_hot_proxy_url'] . self::rooted((string) $path);
        }
        // Blade prints an HtmlString as it is, so nothing in it may end an attribute.
        return new HtmlString(\strpbrk($url, '"\'<>') ? self::inert($url) : $url);
    }

    private function open(string $directory): Resolver
    {
        $options = $this->config->all()['assetmap']['options'] ?? [];
        // mix() adds its own prefixes.
        unset($options['base_url'], $options['asset_host']);
        $manifest = $this->app->make('path.public') . $directory . '/mix-manifest.json';
        $resolver = new Resolver($manifest, $options);
        // The directory is an argument, so there can be any number of them.
        $this->resolvers = \count($this->resolvers) < 64 ? $this->resolvers : [];
        return $this->resolvers[$directory] = $resolver;
    }

    private function fail(string $path, Exception $failure): string
    {
        if ($failure instanceof InvalidOption) {
            throw $failure;
        }
        if ($failure instanceof ManifestNotFound) {
            throw self::stock(MixManifestNotFoundException::class, 'The Mix manifest does not exist.', $failure);
        }
        // As in Laravel, a manifest that was never readable counts as one that lacks the file.
        $miss = self::stock(MixFileNotFoundException::class, "Unable to locate Mix file: $path.", $failure);
        if ($this->config->get('app.debug')) {
            throw $miss;
        }
        report($miss);
        return $path;
    }

    /** Older versions of Laravel throw a plain Exception. */
    private static function stock(string $class, string $message, Exception $cause): \Exception
    {
        return new (class_exists($class) ? $class : \Exception::class)($message, 0, $cause);
    }

    private static function rooted(string $path): string
    {
        return str_starts_with($path, '/') ? $path : "/$path";
    }

    private static function inert(string $url): string
    {
        return strtr($url, ['"' => '%22', "'" => '%27', '<' => '%3C', '>' => '%3E']);
    }
}
