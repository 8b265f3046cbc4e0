<?php

declare(strict_types=1);

namespace AssetMap\Internal;

use AssetMap\Stream;

/**
 * Whether the native half is there.
 *
 * @internal
 */
final class Extension
{
    private const ADVICE = 'In bindings/php/ext of assetmap\'s source, run "phpize && ./configure && make install", '
        . 'then add "extension=assetmap" to php.ini.';

    /** An extension that is older than this package lacks calls that the adapters make. */
    public static function isUsable(): bool
    {
        return class_exists(Stream::class, false);
    }

    public static function require(): void
    {
        if (!self::isUsable()) {
            throw new \LogicException(self::problem() . '. ' . self::ADVICE);
        }
    }

    public static function problem(): string
    {
        return 'The assetmap PHP extension is ' . (extension_loaded('assetmap') ? 'out of date' : 'not loaded');
    }

    /**
     * Logs once for each cache folder and kind of server, since FPM keeps nothing between requests
     * and may lack what the command line has.
     *
     * @param callable(string): mixed $log
     */
    public static function reportOnce(string $cacheFolder, callable $log): void
    {
        $marker = "$cacheFolder/assetmap-missing-" . PHP_SAPI;
        if (!is_file($marker) && is_writable($cacheFolder) && @fopen($marker, 'x')) {
            $log(self::problem() . ', so the framework reads its manifests itself. ' . self::ADVICE);
        }
    }
}
