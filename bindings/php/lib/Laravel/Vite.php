<?php

declare(strict_types=1);

namespace AssetMap\Laravel;

use AssetMap\Internal\Versions;
use AssetMap\Page;
use Illuminate\Foundation\Vite as StockVite;
use Illuminate\Support\Collection;
use Illuminate\Support\HtmlString;

/**
 * Laravel writes the tags. It searches the manifest for each stylesheet, so it is given only the
 * records that it will use. Not final, since the facade mocks the class of its object.
 *
 * @internal
 */
class Vite extends StockVite
{
    use ReplaysViteTags;

    private ViteBuilds $builds;

    /** @var array<mixed>|null the keys that the call under way will look up */
    private ?array $wanted = null;

    /** The version that the last partial manifest is a part of. */
    private ?Page $version = null;

    public function __construct(Versions $versions = new Versions())
    {
        $this->builds = new ViteBuilds($versions);
    }

    /** Takes over from an object that packages may have configured. */
    public static function from(StockVite $stock, Versions $versions): self
    {
        $vite = new self($versions);
        foreach (get_object_vars($stock) as $name => $value) {
            $vite->$name = $value;
        }
        return $vite;
    }

    public function __invoke($entrypoints, $buildDirectory = null)
    {
        $keys = is_array($entrypoints) ? $entrypoints : (new Collection($entrypoints))->all();
        $write = fn (): HtmlString => $this->wanting($keys, fn () => parent::__invoke($keys, $buildDirectory));
        $path = $this->manifestPath($buildDirectory ?? $this->buildDirectory);
        $version = $this->isRunningHot() ? null : $this->builds->version($path);
        return $version ? $this->replayed($version, [$keys, $buildDirectory], $write) : $write();
    }

    public function asset($asset, $buildDirectory = null)
    {
        return $this->wanting([$asset], fn () => parent::asset($asset, $buildDirectory));
    }

    public function content($asset, $buildDirectory = null)
    {
        return $this->wanting([$asset], fn () => parent::content($asset, $buildDirectory));
    }

    /** @param array<mixed> $keys */
    private function wanting(array $keys, \Closure $call): mixed
    {
        // A callback may call this object again.
        $before = $this->version;
        [$this->wanted, $this->version] = [$keys, null];
        try {
            return $call();
        } finally {
            [$this->wanted, $this->version] = [null, $before];
        }
    }

    protected function manifest($buildDirectory)
    {
        [$keys, $this->wanted] = [$this->wanted, null];
        $path = $this->manifestPath($buildDirectory);
        $version = $this->builds->version($path);
        if ($version && $keys !== null) {
            $records = $this->builds->reached($version, $keys, isset($this->prefetchStrategy));
            if ($records !== null) {
                $this->version = $version;
                return $records;
            }
            $this->version = null;
            // A template can be newer than the last look at the manifest.
            $version = $this->builds->version($path, isEager: true);
        }
        $whole = $version ? $this->builds->all($version) : null;
        // With no good manifest of Vite's, Laravel has its own ways to go on or to say so.
        return $whole ?? parent::manifest($buildDirectory);
    }

    protected function resolveScriptTagAttributes($src, $url, $chunk, $manifest)
    {
        $manifest = $this->manifestFor($this->scriptTagAttributesResolvers, $manifest);
        return parent::resolveScriptTagAttributes($src, $url, $chunk, $manifest);
    }

    protected function resolveStylesheetTagAttributes($src, $url, $chunk, $manifest)
    {
        $manifest = $this->manifestFor($this->styleTagAttributesResolvers, $manifest);
        return parent::resolveStylesheetTagAttributes($src, $url, $chunk, $manifest);
    }

    protected function resolvePreloadTagAttributes($src, $url, $chunk, $manifest)
    {
        $manifest = $this->manifestFor($this->preloadTagAttributesResolvers, $manifest);
        return parent::resolvePreloadTagAttributes($src, $url, $chunk, $manifest);
    }

    /**
     * An application's callback gets the whole manifest.
     *
     * @param list<callable> $callbacks
     * @param array<string, mixed>|null $manifest
     * @return array<string, mixed>|null
     */
    private function manifestFor(array $callbacks, ?array $manifest): ?array
    {
        foreach ($this->version ? $callbacks : [] as $callback) {
            if (!self::givesFixedAttributes($callback)) {
                return $this->builds->all($this->version);
            }
        }
        return $manifest;
    }

    /** Laravel wraps an array of attributes in a closure of its own. */
    private static function givesFixedAttributes(callable $callback): bool
    {
        return (new \ReflectionFunction($callback(...)))->getClosureScopeClass()?->name === StockVite::class;
    }
}
