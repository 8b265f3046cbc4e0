<?php

// The extension's classes, for editors and static analysers. This file is never loaded.
// phpcs:disable PSR1.Classes.ClassDeclaration.MultipleClasses

declare(strict_types=1);

namespace AssetMap;

/** Answers from the newest good manifest. Cheap to create in every request. */
final class Resolver
{
    /**
     * @param string|array<mixed>|null $source a manifest or a folder to search, alone or as
     *     ['path' => ..., 'base_url' => ...], or a list of those
     * @param array<string, mixed>|null $options
     */
    public function __construct(string|array|null $source = null, ?array $options = null)
    {
    }

    /** The URL of an asset. Throws AssetNotFound, with near names. */
    public function url(string $name): string
    {
    }

    /** The URL of an asset, or null. */
    public function get(string $name): ?string
    {
    }

    /** The asset's Subresource Integrity value, or null. */
    public function integrity(string $name): ?string
    {
    }

    /** All that is known of an asset, or null for an unknown name. */
    public function asset(string $name): ?Asset
    {
    }

    /** An entry's files in load order. */
    public function entry(string $name): Entry
    {
    }

    /** @return list<string> */
    public function names(): array
    {
    }

    /** @return list<string> */
    public function entryNames(): array
    {
    }

    /** A number that grows with each version served. */
    public function generation(): int
    {
    }

    /** A digest of what is served, which is the same on every machine. */
    public function version(): string
    {
    }

    /** The file of an asset that the manifest names. */
    public function path(string $name): string
    {
    }

    /** The bytes of an asset's file. */
    public function content(string $name): string
    {
    }

    /** The modulepreload and script tags of entries or assets, each file once. */
    public function scriptTags(string|array|null $names = null, ?array $attributes = null): string
    {
    }

    /** The stylesheet tags of entries or assets, each file once. */
    public function styleTags(string|array|null $names = null, ?array $attributes = null): string
    {
    }

    /** Preload hints for entries, and for assets such as fonts. */
    public function preloadTags(string|array|null $names = null, ?array $attributes = null): string
    {
    }

    /** The manifest's import map, or else one of its scripts. */
    public function importMapTag(?array $attributes = null): string
    {
    }

    /** webpack's runtime inline. Empty unless the manifest holds its code. */
    public function runtimeTag(?array $attributes = null): string
    {
    }

    /** Begins a document on the current version, with a nonce for every tag. */
    public function page(?string $nonce = null, ?string $assetHost = null, ?bool $whole = null): Page
    {
    }

    /** Checks the files now. Throws the reason if one is unusable. */
    public function reload(): void
    {
    }

    /** Serves a manifest that the application fetched itself. */
    public function update(string $manifest): void
    {
    }

    /** What is being served, and why not something newer. */
    public function status(): Status
    {
    }
}

/** One document: one manifest version, each file once. Get one from Resolver::page(). */
final class Page
{
    /** The URL of an asset. Throws AssetNotFound, with near names. */
    public function url(string $name): string
    {
    }

    /** The URL of an asset, or null. */
    public function get(string $name): ?string
    {
    }

    /** The asset's Subresource Integrity value, or null. */
    public function integrity(string $name): ?string
    {
    }

    /** All that is known of an asset, or null for an unknown name. */
    public function asset(string $name): ?Asset
    {
    }

    /** An entry's files in load order. */
    public function entry(string $name): Entry
    {
    }

    /** @return list<string> */
    public function names(): array
    {
    }

    /** @return list<string> */
    public function entryNames(): array
    {
    }

    /** A number that grows with each version served. */
    public function generation(): int
    {
    }

    /** A digest of what is served, which is the same on every machine. */
    public function version(): string
    {
    }

    /** The file of an asset that the manifest names. */
    public function path(string $name): string
    {
    }

    /** The bytes of an asset's file. */
    public function content(string $name): string
    {
    }

    /** The modulepreload and script tags of entries or assets, each file once. */
    public function scriptTags(string|array|null $names = null, ?array $attributes = null): string
    {
    }

    /** The stylesheet tags of entries or assets, each file once. */
    public function styleTags(string|array|null $names = null, ?array $attributes = null): string
    {
    }

    /** Preload hints for entries, and for assets such as fonts. */
    public function preloadTags(string|array|null $names = null, ?array $attributes = null): string
    {
    }

    /** The manifest's import map, or else one of its scripts. */
    public function importMapTag(?array $attributes = null): string
    {
    }

    /** webpack's runtime inline. Empty unless the manifest holds its code. */
    public function runtimeTag(?array $attributes = null): string
    {
    }

    /** Adds entries to the later tag calls. */
    public function require(string|array ...$names): void
    {
    }

    /** Requires entries, and gives inert elements to print, which finish replaces. */
    public function mark(string|array ...$names): string
    {
    }

    /** The document without repeated scripts and stylesheets, and with the required entries. */
    public function finish(string $html): string
    {
    }

    /** Prefetch tags for the files of these entries, or of all, that the page does not use. */
    public function prefetchTags(string|array|null $names = null, ?array $attributes = null): string
    {
    }

    /** React's preamble for Vite's dev server. Empty without one. */
    public function reactRefreshTag(?array $attributes = null): string
    {
    }

    /** A Link header value for the files written or required so far, styles first. */
    public function linkHeader(?int $maxBytes = null): string
    {
    }

    /** Marks a file as loaded, and tells whether it was new to the page. */
    public function claim(string $url): bool
    {
    }

    /** @internal Another document with the same version and host. */
    public function begin(?string $nonce = null, ?bool $whole = null): Page
    {
    }

    /** @internal Whether the manifest spells a name just so. */
    public function hasName(string $name): bool
    {
    }

    /** @internal */
    public function format(): string
    {
    }

    /** @internal The import map that Vite's chunks need before the first module, if they do. */
    public function chunkImportMap(): ?string
    {
    }

    /** @internal What this process has remembered for this version, unless it has run out of room since. */
    public function recall(string $key): ?string
    {
    }

    /** @internal */
    public function remember(string $key, string $text): void
    {
    }

    /** @internal The manifest's own text, with the option keep_json. */
    public function rawJson(): ?string
    {
    }

    /** @internal The part of a Vite manifest's JSON that these keys reach, with the option keep_json. */
    public function viteRecords(array $keys, bool $withDynamicImports): ?string
    {
    }
}

/** @internal Finishes a document piece by piece. */
final class Stream
{
    public function __construct()
    {
    }

    /** Reads a piece from before the document had a page. */
    public function pass(string $piece): void
    {
    }

    /** What to send for the next piece. */
    public function finish(Page $page, string $piece): string
    {
    }

    /** What to send after the last piece. */
    public function end(Page $page): string
    {
    }
}

/** One file, with its final URL. */
final class Asset
{
    public string $url;
    public ?string $integrity;
    public bool $module;
}

/** The files that one entry point needs, in load order. */
final class Entry
{
    /** @var list<Asset> */
    public array $scripts;
    /** @var list<Asset> */
    public array $styles;
    /** @var list<Asset> */
    public array $preloads;
    public bool $inferred;
}

/** A resolver's state at one moment. */
final class Status
{
    public int $generation;
    public ?string $format;
    /** @var list<string> */
    public array $sources;
    /** Seconds since 1970, as from microtime(true). */
    public ?float $loadedAt;
    public ?Exception $lastError;
    /** @var list<string> */
    public array $warnings;
    public string $reload;
    public ?string $devServer;
}

/** The base of assetmap's exceptions. */
class Exception extends \Exception
{
    public ?string $manifestPath;
    public ?int $manifestLine;
    public ?int $manifestColumn;
    /** @var list<string> */
    public array $suggestions;
}

/** The manifest has no asset of that name. */
class AssetNotFound extends Exception
{
}

/** The manifest has no entry of that name, or cannot tell which files it needs. */
class EntryNotFound extends Exception
{
}

/** There is no manifest to read. */
class ManifestNotFound extends Exception
{
}

/** The file is unreadable, or is not a usable manifest. */
class InvalidManifest extends Exception
{
}

/** The build is still compiling, has failed or is incomplete. */
class BuildNotReady extends Exception
{
}

/** An option or a tag attribute is unusable. */
class InvalidOption extends Exception
{
}
