<?php

declare(strict_types=1);

namespace AssetMap;

use AssetMap\Internal\Extension;

/** Autoloaded only where the extension, which defines the real class, is missing. */
final class Resolver
{
    /** @param array<string, mixed>|null $options */
    public function __construct(mixed $source = null, ?array $options = null)
    {
        // A lazy one is a service, which must not stop its container from booting.
        if (empty($options['lazy'])) {
            Extension::require();
        }
    }

    /** @param list<mixed> $arguments */
    public function __call(string $method, array $arguments): void
    {
        Extension::require();
    }
}
