<?php

declare(strict_types=1);

namespace AssetMap\Symfony;

use AssetMap\Internal\Extension;
use AssetMap\Internal\Versions;
use AssetMap\Page;
use AssetMap\Resolver;

/**
 * One front-end build of a Symfony application. Nothing is read until it is needed, so a container
 * can be warmed before the first build.
 *
 * @internal
 */
final class Build
{
    /** These say where they are served. In the rest, as in Symfony, a relative value starts at the package. */
    private const FORMATS_WITH_A_PREFIX = [
        'bundle-tracker', 'django', 'esbuild', 'manifest-revision', 'sprockets', 'symfony-vite', 'webpack-stats',
    ];

    /** @var string|array<mixed> */
    private readonly string|array $source;

    /** @var array<string, Resolver> by the root */
    private array $resolvers = [];

    /**
     * @param string|array<mixed> $source
     * @param array<string, mixed> $options
     * @param string|null $project with none, paths and relative values are taken as they are
     */
    public function __construct(
        string|array $source,
        private readonly array $options = [],
        private readonly Versions $versions = new Versions(),
        private readonly bool $isEager = false,
        private readonly ?string $project = null,
    ) {
        $this->source = $project === null ? $source : $this->inProject($source);
    }

    /** @param string $root the URL of the public folder, or '' to leave that to an asset package */
    public function version(string $root = '', ?string $assetHost = null): Page
    {
        Extension::require();
        $key = spl_object_id($this) . " $root $assetHost";
        // Before choosing a resolver, which costs more than a lookup.
        if (!$this->isEager && isset($this->versions->held[$key])) {
            return $this->versions->held[$key];
        }
        return $this->versions->of($key, $this->resolver($root), $this->isEager, $assetHost);
    }

    public function resolver(string $root): Resolver
    {
        $plain = $this->resolvers[$root] ?? $this->open($root, ['base_url' => $root]);
        if ($this->project === null || isset($this->options['base_url']) || !Extension::isUsable()) {
            return $plain;
        }
        $format = $plain->status()->format;
        if ($format !== 'vite' && !in_array($format, self::FORMATS_WITH_A_PREFIX, true)) {
            return $plain;
        }
        // Vite's values start at its build folder.
        $folders = $format === 'vite' ? ['static_folders' => ["$this->project/public" => $root ?: '.']] : [];
        return $this->resolvers[" $format $root"] ?? $this->open(" $format $root", $folders);
    }

    /** @param array<string, mixed> $defaults */
    private function open(string $key, array $defaults): Resolver
    {
        // A proxy's header can choose the root, so there can be any number of them.
        $this->resolvers = array_slice($this->resolvers, -8, preserve_keys: true);
        return $this->resolvers[$key] = new Resolver($this->source, $this->options + $defaults + ['lazy' => true]);
    }

    /**
     * For the readers that do without the extension.
     *
     * @return list<string> each source's own file, or the one of that name in its folder, later ones first
     */
    public function files(string $name): array
    {
        $sources = isset($this->source['path']) ? [$this->source] : (array) $this->source;
        $paths = array_map(static fn (string|array $source): string => $source['path'] ?? $source, $sources);
        $inFolder = static fn (string $path): string => str_ends_with($path, '.json') || is_file($path)
            ? $path
            : "$path/$name";
        return array_reverse(array_map($inFolder, array_values($paths)));
    }

    /** Whether it is at a URL, or behind another of PHP's stream wrappers. */
    public function isOutOfReach(): bool
    {
        return is_string($this->source) && str_contains($this->source, '://');
    }

    /** A URL for an asset package to complete. */
    public function forPackage(string $url): string
    {
        return $this->project !== null && str_starts_with($url, './') ? substr($url, 2) : $url;
    }

    /**
     * @param string|array<mixed> $source
     * @return string|array<mixed>
     */
    private function inProject(string|array $source): string|array
    {
        return match (true) {
            is_string($source) => preg_match('~^/|://~', $source) ? $source : "$this->project/$source",
            isset($source['path']) => ['path' => $this->inProject($source['path'])] + $source,
            default => array_map($this->inProject(...), $source),
        };
    }
}
