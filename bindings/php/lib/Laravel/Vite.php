<?php

declare(strict_types=1);

namespace AssetMap\Laravel;

use AssetMap\Exception;
use AssetMap\Internal\Versions;
use AssetMap\Page;
use AssetMap\Resolver;
use Illuminate\Foundation\Vite as StockVite;
use Illuminate\Support\Collection;

/**
 * Laravel writes the tags. It searches the manifest for each stylesheet, so it is given only the
 * records that it will use. Not final, since the facade mocks the class of its object.
 *
 * @internal
 */
class Vite extends StockVite
{
    private Versions $versions;

    /** @var array<mixed>|null the keys that the call under way will look up */
    private ?array $wanted = null;

    /** The version that the last partial manifest is a part of. */
    private ?Page $version = null;

    /** @var array{string, array<string, mixed>}|null the last whole manifest, after its JSON */
    private ?array $whole = null;

    /** Takes over from an object that packages may have configured. */
    public static function from(StockVite $stock, Versions $versions): self
    {
        $vite = new self();
        foreach (get_object_vars($stock) as $name => $value) {
            $vite->$name = $value;
        }
        $vite->versions = $versions;
        return $vite;
    }

    public function __invoke($entrypoints, $buildDirectory = null)
    {
        $keys = is_array($entrypoints) ? $entrypoints : (new Collection($entrypoints))->all();
        return $this->wanting($keys, fn () => parent::__invoke($keys, $buildDirectory));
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
        try {
            $records = $keys === null ? $this->allRecords($this->open($path)) : $this->records($path, $keys);
        } catch (Exception $failure) {
            Settings::throwIfTheirFault($failure, $path);
            $records = null;
        }
        // With no good manifest of Vite's, Laravel has its own ways to go on or to say so.
        return $records ?? parent::manifest($buildDirectory);
    }

    /**
     * @param array<mixed> $keys
     * @return array<string, mixed>|null
     */
    private function records(string $path, array $keys): ?array
    {
        // A template can be newer than the last look at the manifest, so a miss looks again.
        foreach ([false, true] as $isRetry) {
            $version = $this->open($path, $isRetry);
            $json = $version->viteRecords($keys, isset($this->prefetchStrategy));
            if ($json === null) {
                return null;
            }
            $records = json_decode($json, true);
            if (!array_filter($keys, static fn (mixed $key): bool => !is_string($key) || !isset($records[$key]))) {
                $this->version = $version;
                return $records;
            }
        }
        return $this->allRecords($version);
    }

    /** @return array<string, mixed>|null */
    private function allRecords(Page $version): ?array
    {
        $json = $version->rawJson();
        if ($json !== null && $json !== ($this->whole[0] ?? null)) {
            $this->whole = [$json, json_decode($json, true)];
        }
        return $json === null ? null : $this->whole[1];
    }

    private function open(string $path, bool $isRetry = false): Page
    {
        $config = Settings::all(config());
        // Laravel looks for the hot file itself.
        $options = ['keep_json' => true, 'hot' => false] + Settings::reloadOptions($config);
        $this->versions ??= new Versions();
        return $this->versions->of($path, new Resolver($path, $options), $isRetry || Settings::isEager($config));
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
     * An application's callback gets the whole manifest. Laravel's own wrap a fixed array.
     *
     * @param list<callable> $callbacks
     * @param array<string, mixed>|null $manifest
     * @return array<string, mixed>|null
     */
    private function manifestFor(array $callbacks, ?array $manifest): ?array
    {
        foreach ($this->version ? $callbacks : [] as $callback) {
            if ((new \ReflectionFunction($callback(...)))->getClosureScopeClass()?->name !== StockVite::class) {
                return $this->allRecords($this->version);
            }
        }
        return $manifest;
    }
}
