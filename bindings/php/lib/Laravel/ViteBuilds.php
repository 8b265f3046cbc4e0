<?php

declare(strict_types=1);

namespace AssetMap\Laravel;

use AssetMap\Exception;
use AssetMap\Internal\Versions;
use AssetMap\Page;
use AssetMap\Resolver;

/**
 * Vite's own records, from the last good version of each manifest.
 *
 * @internal
 */
final class ViteBuilds
{
    /** @var array{string, array<string, mixed>}|null the last whole manifest, after its JSON */
    private ?array $whole = null;

    public function __construct(private readonly Versions $versions)
    {
    }

    /** Null where there has never been a good manifest of Vite's. */
    public function version(string $path, bool $isEager = false): ?Page
    {
        $config = Settings::all(config());
        // Laravel looks for the hot file itself.
        $options = ['keep_json' => true, 'hot' => false] + Settings::reloadOptions($config);
        try {
            $resolver = new Resolver($path, $options);
            $version = $this->versions->of($path, $resolver, $isEager || Settings::isEager($config));
        } catch (Exception $failure) {
            Settings::throwIfTheirFault($failure, $path);
            return null;
        }
        return $version->format() === 'vite' ? $version : null;
    }

    /**
     * @param array<mixed> $keys
     * @return array<string, mixed>|null null if the manifest lacks one of the keys
     */
    public function reached(Page $version, array $keys, bool $withDynamicImports): ?array
    {
        $records = json_decode($version->viteRecords($keys, $withDynamicImports) ?? '[]', true);
        $isMissing = static fn (mixed $key): bool => !is_string($key) || !isset($records[$key]);
        return array_filter($keys, $isMissing) ? null : $records;
    }

    /** @return array<string, mixed>|null */
    public function all(Page $version): ?array
    {
        $json = $version->rawJson();
        if ($json !== null && $json !== ($this->whole[0] ?? null)) {
            $this->whole = [$json, json_decode($json, true)];
        }
        return $json === null ? null : $this->whole[1];
    }
}
