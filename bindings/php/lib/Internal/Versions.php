<?php

declare(strict_types=1);

namespace AssetMap\Internal;

use AssetMap\Exception;
use AssetMap\Page;
use AssetMap\Resolver;

/**
 * Which version of a manifest a call gets: one for a whole request, or else the newest.
 *
 * @internal
 */
final class Versions
{
    /** @var array<string, Page>|null null between requests */
    public ?array $held = null;

    public function hold(): void
    {
        $this->held = [];
    }

    public function release(): void
    {
        $this->held = null;
    }

    /** @param bool $isEager whether to look at the files now, unless reloading is off */
    public function of(string $key, Resolver $resolver, bool $isEager, ?string $assetHost = null): Page
    {
        if ($isEager && $resolver->status()->reload !== 'off') {
            try {
                $resolver->reload();
            } catch (Exception) {
                // It is logged, and the last good version stays.
            }
        } elseif (isset($this->held[$key])) {
            return $this->held[$key];
        }
        $version = $resolver->page(null, $assetHost);
        if ($this->held !== null) {
            $this->held[$key] = $version;
        }
        return $version;
    }
}
