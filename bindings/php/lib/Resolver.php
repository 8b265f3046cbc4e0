<?php

declare(strict_types=1);

namespace AssetMap;

/** Autoloaded only where the extension, which defines the real class, is missing. */
final class Resolver
{
    public function __construct(mixed ...$arguments)
    {
        throw new \LogicException(
            'The assetmap PHP extension is not loaded. Build it with "make dist-php" in a checkout of assetmap, '
            . 'then add "extension=/path/to/assetmap.so" to php.ini.'
        );
    }
}
