<?php

declare(strict_types=1);

namespace AssetMap\Symfony\Encore;

/**
 * One file of an entry, with its URL as the manifest has it.
 *
 * @internal
 */
final class File
{
    public function __construct(
        public readonly string $url,
        public readonly ?string $integrity = null,
        public readonly bool $isModule = false,
    ) {
    }
}
