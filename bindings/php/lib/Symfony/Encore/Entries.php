<?php

declare(strict_types=1);

namespace AssetMap\Symfony\Encore;

use AssetMap\Asset;
use AssetMap\EntryNotFound;
use AssetMap\Exception;
use AssetMap\Internal\Extension;
use AssetMap\ManifestNotFound;
use AssetMap\Symfony\Build;

/**
 * Lists entries by Encore's rule: a file is given once in a request, to the first call that asks.
 *
 * @internal
 */
final class Entries
{
    public const DEFAULT_BUILD = '_default';

    /** @var array<string, array<string, true>> by build, then by URL */
    private array $given = [];

    /** @param array<string, Build> $builds */
    public function __construct(private readonly array $builds, private readonly bool $isStrict)
    {
    }

    public function reset(): void
    {
        $this->given = [];
    }

    public function exists(string $entry, string $build): bool
    {
        return $this->find($entry, $build, mustExist: false) !== null;
    }

    /**
     * @param 'js'|'css'|'preload' $kind
     * @return list<File>
     */
    public function take(string $entry, string $build, string $kind): array
    {
        $new = [];
        foreach ($this->find($entry, $build, $this->isStrict)[$kind] ?? [] as $file) {
            // A hint loads nothing, so the file may still need its own tag.
            $key = $kind === 'preload' ? "preload $file->url" : $file->url;
            if (!isset($this->given[$build][$key])) {
                $this->given[$build][$key] = true;
                $new[] = $file;
            }
        }
        return $new;
    }

    /** The import map that Vite's chunks need, the first time that it is asked for. */
    public function takeImportMap(string $build): ?string
    {
        $isNew = !isset($this->given[$build]['']);
        $this->given[$build][''] = true;
        return $isNew ? $this->builds[$build]->version()->chunkImportMap() : null;
    }

    /** @return array<string, list<File>>|null by kind */
    private function find(string $entry, string $name, bool $mustExist): ?array
    {
        $build = $this->builds[$name] ?? throw new \InvalidArgumentException("The build \"$name\" is not configured");
        if (!Extension::isUsable()) {
            return $this->findInEncoresFile($entry, $build, $mustExist);
        }
        try {
            $found = $build->version()->entry($entry);
        } catch (Exception $failure) {
            $isForgiven = $failure instanceof EntryNotFound && !$mustExist
                || $failure instanceof ManifestNotFound && !$this->isStrict;
            return $isForgiven ? null : throw new \InvalidArgumentException($failure->getMessage(), 0, $failure);
        }
        $file = static fn (Asset $asset): File
            => new File($build->forPackage($asset->url), $asset->integrity, $asset->module);
        $lists = ['js' => $found->scripts, 'css' => $found->styles, 'preload' => $found->preloads];
        return array_map(static fn (array $assets): array => array_map($file, $assets), $lists);
    }

    /** @return array<string, list<File>>|null by kind */
    private function findInEncoresFile(string $entry, Build $build, bool $mustExist): ?array
    {
        $folder = dirname($build->files('entrypoints.json')[0]);
        $path = "$folder/entrypoints.json";
        if (!is_file($path) && !$this->isStrict) {
            return null;
        }
        $document = is_file($path) ? json_decode(file_get_contents($path), true) : null;
        if (!isset($document['entrypoints'])) {
            throw new \InvalidArgumentException(Extension::problem() . ", and $path is not a build of Encore's");
        }
        $lists = $document['entrypoints'][$entry] ?? null;
        if ($lists === null) {
            return $mustExist ? throw new \InvalidArgumentException("There is no entry \"$entry\" in $path") : null;
        }
        $file = static fn (string $url): File => new File($url, $document['integrity'][$url] ?? null);
        return array_map(static fn (array $urls): array => array_map($file, $urls), $lists);
    }
}
