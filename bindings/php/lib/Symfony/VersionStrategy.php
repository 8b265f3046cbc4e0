<?php

declare(strict_types=1);

namespace AssetMap\Symfony;

use AssetMap\AssetNotFound;
use AssetMap\Exception;
use AssetMap\Resolver;
use Symfony\Component\Asset\Exception\AssetNotFoundException;
use Symfony\Component\Asset\Exception\RuntimeException;
use Symfony\Component\Asset\VersionStrategy\VersionStrategyInterface;

/** Stands in for JsonManifestVersionStrategy, for a manifest of any format. */
final class VersionStrategy implements VersionStrategyInterface
{
    private readonly Resolver $resolver;

    /**
     * @param string|list<string> $manifest
     * @param bool $strictMode throw for an unknown path, instead of returning it
     * @param array<string, mixed> $options
     */
    public function __construct(string|array $manifest, private readonly bool $strictMode = false, array $options = [])
    {
        // Relative values stay relative, so that the package adds its base path.
        $this->resolver = new Resolver($manifest, $options + ['base_url' => '', 'lazy' => true]);
    }

    public function getVersion(string $path): string
    {
        return $this->applyVersion($path);
    }

    public function applyVersion(string $path): string
    {
        try {
            return $this->strictMode ? $this->resolver->url($path) : $this->resolver->get($path) ?? $path;
        } catch (AssetNotFound $miss) {
            throw new AssetNotFoundException($miss->getMessage(), $miss->suggestions, 0, $miss);
        } catch (Exception $failure) {
            throw new RuntimeException($failure->getMessage(), 0, $failure);
        }
    }
}
