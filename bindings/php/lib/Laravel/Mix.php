<?php

declare(strict_types=1);

namespace AssetMap\Laravel;

use AssetMap\AssetNotFound;
use AssetMap\Exception;
use AssetMap\Internal\Versions;
use AssetMap\Resolver;
use Illuminate\Config\Repository;
use Illuminate\Container\Container;
use Illuminate\Foundation\Mix as StockMix;
use Illuminate\Foundation\MixFileNotFoundException;
use Illuminate\Support\HtmlString;

/**
 * What the stock mix() helper calls.
 *
 * @internal
 */
final class Mix extends StockMix
{
    /** @var array<string, Resolver> by the manifest's folder */
    private array $resolvers = [];

    /** @var array<string, HtmlString> by URL */
    private array $results = [];

    private readonly \Closure $instances;

    public function __construct(private readonly Versions $versions = new Versions())
    {
        // Octane and tests replace the configuration and the public path, so each call needs the
        // current ones. Resolving them through the container would cost more than all the rest.
        $read = static fn (): array => Container::$instance->instances ?? [];
        $this->instances = \Closure::bind($read, null, Container::class);
    }

    public function __invoke($path, $manifestDirectory = ''): HtmlString|string
    {
        $instances = ($this->instances)();
        $repository = $instances['config'] ?? config();
        // Under FPM, loading Settings would be a good part of the cost. Production does without.
        $config = $repository::class === Repository::class ? $repository->all() : Settings::all($repository);
        $app = $config['app'] ?? null;
        $isProduction = ($app['env'] ?? null) === 'production' && empty($app['debug']);
        $directory = $manifestDirectory ? self::rooted((string) $manifestDirectory) : '';
        $folder = ($instances['path.public'] ?? public_path()) . $directory;
        $path = (string) $path;
        try {
            $resolver = $this->resolvers[$folder] ?? $this->open($folder, $directory, $config);
            if (!$isProduction && Settings::isEager($config)) {
                $version = $this->versions->of($folder, $resolver, true);
            } elseif ($this->versions->held === null) {
                $version = $resolver;
            } else {
                // What Versions::of does, without a call for each lookup.
                $version = $this->versions->held[$folder] ??= $resolver->page();
            }
            // A template can be newer than the last look at the manifest.
            $url = $version->get($path) ?? $this->versions->of($folder, $resolver, true)->url($path);
        } catch (AssetNotFound $cause) {
            return self::miss(self::rooted($path), $cause);
        } catch (Exception $failure) {
            Settings::throwIfTheirFault($failure, $folder);
            // There has never been a good manifest. Laravel has its own ways to say so.
            return parent::__invoke($path, $manifestDirectory);
        }

        if ($url[0] === '/' && ($url[1] ?? '') !== '/') {
            $host = $app === null ? $repository->get('app.mix_url') : $app['mix_url'] ?? '';
            $url = $host . $directory . $url;
        } elseif (($proxy = $repository->get('app.mix_hot_proxy_url')) && $resolver->status()->devServer) {
            $url = $proxy . self::rooted($path);
        }
        return $this->results[$url] ?? $this->result($url);
    }

    /** @param array<string, mixed> $config */
    private function open(string $folder, string $directory, array $config): Resolver
    {
        $options = $config['assetmap']['options'] ?? [];
        if ($options) {
            $described = $config['assetmap']['manifest'] ?? null;
            $isDescribed = $described === null ? !$directory : self::isOneOf($folder, $described);
            $options = $isDescribed ? $options : Settings::reloadOptions($config);
            // mix() adds its own prefixes.
            unset($options['base_url'], $options['asset_host'], $options['static_folders']);
        }
        // The directory is an argument, so there can be any number of them.
        if (\count($this->resolvers) >= 64) {
            $this->resolvers = [];
        }
        return $this->resolvers[$folder] = new Resolver("$folder/mix-manifest.json", $options);
    }

    /** @param string|array<mixed> $sources */
    private static function isOneOf(string $folder, string|array $sources): bool
    {
        $isHere = static fn (mixed $path): bool => is_string($path)
            && realpath(basename($path) === 'mix-manifest.json' ? dirname($path) : $path) === realpath($folder);
        return array_filter((array) $sources, $isHere) !== [];
    }

    private function result(string $url): HtmlString
    {
        if (\count($this->results) >= 1024) {
            $this->results = [];
        }
        $inert = $url;
        // Blade prints an HtmlString as it is, so nothing in it may end an attribute.
        if (\strpbrk($url, '"\'<>')) {
            $inert = str_replace(['"', "'", '<', '>'], ['%22', '%27', '%3C', '%3E'], $url);
        }
        return $this->results[$url] = new HtmlString($inert);
    }

    private static function miss(string $path, AssetNotFound $cause): string
    {
        // Older versions of Laravel throw a plain Exception.
        $class = class_exists(MixFileNotFoundException::class) ? MixFileNotFoundException::class : \Exception::class;
        $miss = new $class("Unable to locate Mix file: $path.", 0, $cause);
        if (config()->get('app.debug')) {
            throw $miss;
        }
        report($miss);
        return $path;
    }

    private static function rooted(string $path): string
    {
        return str_starts_with($path, '/') ? $path : "/$path";
    }
}
