<?php

declare(strict_types=1);

namespace AssetMap\Laravel;

use AssetMap\Exception;
use AssetMap\InvalidOption;
use AssetMap\ManifestNotFound;
use AssetMap\Resolver;
use Illuminate\Container\Container;
use Illuminate\Foundation\Application;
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
    /** @var array<string, Resolver> by the manifest's folder */
    private array $resolvers = [];

    /** @var array<string, HtmlString> by URL */
    private array $results = [];

    private readonly \Closure $instances;

    public function __construct()
    {
        // Octane and tests replace the configuration and the public path, so each call needs the
        // current ones. Resolving them through the container would cost more than all the rest.
        $read = static fn (): array => Container::$instance->instances ?? [];
        $this->instances = \Closure::bind($read, null, Container::class);
    }

    public function __invoke(string|\Stringable $path, ?string $manifestDirectory = ''): HtmlString|string
    {
        $instances = ($this->instances)();
        $config = ($instances['config'] ?? config())->all();
        $directory = $manifestDirectory ? self::rooted($manifestDirectory) : '';
        $folder = ($instances['path.public'] ?? public_path()) . $directory;
        try {
            $resolver = $this->resolvers[$folder] ?? $this->open($folder, $config['assetmap']['options'] ?? []);
            $url = $resolver->url((string) $path);
        } catch (Exception $failure) {
            return $this->fail(self::rooted((string) $path), $folder, $failure);
        }

        if ($url[0] === '/' && ($url[1] ?? '') !== '/') {
            $url = ($config['app']['mix_url'] ?? '') . $directory . $url;
        } elseif (!empty($config['app']['mix_hot_proxy_url']) && $resolver->status()->devServer) {
            $url = $config['app']['mix_hot_proxy_url'] . self::rooted((string) $path);
        }
        if (isset($this->results[$url])) {
            return $this->results[$url];
        }
        if (\count($this->results) >= 1024) {
            $this->results = [];
        }
        // Blade prints an HtmlString as it is, so nothing in it may end an attribute.
        $inert = \str_replace(['"', "'", '<', '>'], ['%22', '%27', '%3C', '%3E'], $url);
        return $this->results[$url] = new HtmlString($inert);
    }

    /** @param array<string, mixed> $options */
    private function open(string $folder, array $options): Resolver
    {
        // mix() adds its own prefixes.
        unset($options['base_url'], $options['asset_host']);
        // The directory is an argument, so there can be any number of them.
        if (\count($this->resolvers) >= 64) {
            $this->resolvers = [];
        }
        return $this->resolvers[$folder] = new Resolver("$folder/mix-manifest.json", $options);
    }

    private function fail(string $path, string $folder, Exception $failure): string
    {
        if ($failure instanceof InvalidOption) {
            throw $failure;
        }
        if ($failure instanceof ManifestNotFound) {
            $message = version_compare(Application::VERSION, '9', '<')
                ? 'The Mix manifest does not exist.'
                : "Mix manifest not found at: $folder/mix-manifest.json";
            throw self::stock(MixManifestNotFoundException::class, $message, $failure);
        }
        // As in Laravel, a manifest that was never readable counts as one that lacks the file.
        $miss = self::stock(MixFileNotFoundException::class, "Unable to locate Mix file: $path.", $failure);
        if (config('app.debug')) {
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
}
