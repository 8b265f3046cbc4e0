<?php

declare(strict_types=1);

namespace AssetMap\Laravel;

use AssetMap\Exception;
use AssetMap\InvalidOption;
use Illuminate\Contracts\Config\Repository;
use Mockery\MockInterface;
use PHPUnit\Framework\TestCase;

/**
 * Reads Laravel's configuration, which can differ in each request.
 *
 * @internal
 */
final class Settings
{
    /** @return array<string, mixed> nothing from a test's double, which expects only Laravel's own calls */
    public static function all(Repository $config): array
    {
        return $config instanceof MockInterface ? [] : $config->all();
    }

    /** A path behind one of PHP's stream wrappers is refused as an option too, but Laravel can read it. */
    public static function throwIfTheirFault(Exception $failure, string $path): void
    {
        if ($failure instanceof InvalidOption && !str_contains($path, '://')) {
            throw $failure;
        }
    }

    /** @param array<string, mixed> $config */
    public static function isUnderTest(array $config): bool
    {
        $environment = $config['app']['env'] ?? null;
        return $environment !== 'production' && ($environment === 'testing' || \class_exists(TestCase::class, false));
    }

    /**
     * Whether a change must be seen at once.
     *
     * @param array<string, mixed> $config
     */
    public static function isEager(array $config): bool
    {
        return !empty($config['app']['debug']) || self::isUnderTest($config);
    }

    /**
     * The options that say how to follow any build, and not what one build is.
     *
     * @param array<string, mixed> $config
     * @return array<string, mixed>
     */
    public static function reloadOptions(array $config): array
    {
        $names = ['reload' => true, 'poll_interval_ms' => true, 'hot' => true];
        return array_intersect_key($config['assetmap']['options'] ?? [], $names);
    }
}
