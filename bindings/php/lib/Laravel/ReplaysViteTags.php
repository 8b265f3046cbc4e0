<?php

declare(strict_types=1);

namespace AssetMap\Laravel;

use AssetMap\Page;
use Illuminate\Support\HtmlString;

/**
 * Has Laravel write a call's tags once for each version of the manifest. They are used again only
 * with the same settings and the same answers from asset(), and get each request's nonce.
 *
 * @internal
 */
trait ReplaysViteTags
{
    /** @var array<string, string>|null while Laravel writes: each path that it asked for, with its URL */
    private ?array $asked = null;

    /**
     * @param list<mixed> $arguments
     * @param \Closure(): HtmlString $write
     */
    private function replayed(Page $version, array $arguments, \Closure $write): HtmlString
    {
        $settings = $this->settings();
        if ($settings === null) {
            return $write();
        }
        $call = serialize([$arguments, array_keys($this->preloadedAssets), $this->nonce === null]) . $settings;
        [$html, $preloads, $standIn] = $this->recall($version, $call) ?? $this->record($version, $call, $write);
        foreach ($preloads as $url => $attributes) {
            $this->preloadedAssets[$url] = str_replace($standIn, $this->nonce ?? '', $attributes);
        }
        return new HtmlString(str_replace($standIn, $this->nonce ?? '', $html));
    }

    /** @return array{string, array<string, list<string>>, string}|null what record() gave for the same URLs */
    private function recall(Page $version, string $call): ?array
    {
        $paths = $version->recall($call);
        if ($paths === null) {
            return null;
        }
        $urls = array_map($this->assetPath(...), unserialize($paths));
        $saved = $version->recall($call . serialize($urls));
        return $saved === null ? null : unserialize($saved);
    }

    /** @return array{string, array<string, list<string>>, string} the tags, their preloads and the nonce in them */
    private function record(Page $version, string $call, \Closure $write): array
    {
        $settings = $this->settings();
        $before = [$this->nonce, $this->preloadedAssets, $this->asked];
        $standIn = bin2hex(random_bytes(16));
        $this->nonce = $this->nonce === null ? null : $standIn;
        $this->preloadedAssets = array_fill_keys(array_keys($this->preloadedAssets), []);
        $this->asked = [];
        try {
            $result = [$write()->toHtml(), array_filter($this->preloadedAssets), $standIn];
            $asked = $this->asked;
        } finally {
            [$this->nonce, $this->preloadedAssets, $this->asked] = $before;
        }
        // A newer Laravel may keep state of its own in a call, which a replay would not change.
        if ($this->settings() === $settings) {
            $version->remember($call, serialize(array_keys($asked)));
            $version->remember($call . serialize(array_values($asked)), serialize($result));
        }
        return $result;
    }

    protected function assetPath($path, $secure = null)
    {
        $url = parent::assetPath($path, $secure);
        if ($this->asked !== null) {
            $this->asked[$path] = $url;
        }
        return $url;
    }

    /** All else that the tags can depend on, or null if only running the application's code can tell. */
    private function settings(): ?string
    {
        // Laravel changes other characters, in the script for prefetching.
        $plainNonce = isset($this->prefetchStrategy) ? '~^[\w-]+$~D' : '~^[\w+/=-]+$~D';
        if ($this->nonce !== null && !(is_string($this->nonce) && preg_match($plainNonce, $this->nonce))) {
            return null;
        }
        $settings = get_object_vars($this);
        unset($settings['nonce'], $settings['preloadedAssets'], $settings['assetPathResolver'], $settings['fonts']);
        unset($settings['asked'], $settings['builds'], $settings['wanted'], $settings['version']);
        foreach (['script', 'style', 'preload'] as $tag) {
            foreach ($settings["{$tag}TagAttributesResolvers"] as $index => $callback) {
                if (!self::givesFixedAttributes($callback)) {
                    return null;
                }
                $settings["{$tag}TagAttributesResolvers"][$index] = $callback();
            }
        }
        // An object can give other text each time.
        $isPlain = true;
        array_walk_recursive($settings, static function (mixed $value) use (&$isPlain): void {
            $isPlain = $isPlain && !is_object($value);
        });
        return $isPlain ? serialize($settings) : null;
    }
}
