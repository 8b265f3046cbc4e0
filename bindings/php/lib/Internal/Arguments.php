<?php

declare(strict_types=1);

namespace AssetMap\Internal;

/**
 * Turns what templates pass, such as collections and string objects, into what the extension takes.
 *
 * @internal
 */
final class Arguments
{
    public static function plain(mixed $value): mixed
    {
        return match (true) {
            is_array($value) => array_map(self::plain(...), $value),
            // Before Stringable, which a collection is too.
            $value instanceof \Traversable => self::plain(iterator_to_array($value)),
            $value instanceof \Stringable => (string) $value,
            default => $value,
        };
    }
}
