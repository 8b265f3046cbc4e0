<?php

declare(strict_types=1);

namespace AssetMap\Symfony;

use AssetMap\AssetNotFound;
use AssetMap\Exception;
use AssetMap\Internal\Extension;
use AssetMap\InvalidOption;
use AssetMap\ManifestNotFound;
use Symfony\Component\Asset\Exception\AssetNotFoundException;
use Symfony\Component\Asset\Exception\RuntimeException;
use Symfony\Component\Asset\VersionStrategy\JsonManifestVersionStrategy;
use Symfony\Component\Asset\VersionStrategy\VersionStrategyInterface;

/** Stands in for JsonManifestVersionStrategy, for a manifest of any format. */
final class VersionStrategy implements VersionStrategyInterface
{
    /** @internal A URL that is on its way through a package and has its version already. */
    public static ?string $finished = null;

    private Build $build;

    /** The strategy that this replaces in the container, whose names it must keep to. */
    private ?VersionStrategyInterface $replaced = null;

    /** @var array<string, JsonManifestVersionStrategy> by file */
    private array $stock = [];

    /**
     * @param string|list<string> $manifest
     * @param bool $strictMode throw for an unknown path, instead of returning it
     * @param array<string, mixed> $options
     */
    public function __construct(string|array $manifest, private readonly bool $strictMode = false, array $options = [])
    {
        $this->build = new Build($manifest, $options);
    }

    /** @internal */
    public static function of(Build $build, bool $strictMode, ?VersionStrategyInterface $replaced = null): self
    {
        $strategy = new self([], $strictMode);
        [$strategy->build, $strategy->replaced] = [$build, $replaced];
        return $strategy;
    }

    public function getVersion(string $path): string
    {
        return $this->applyVersion($path);
    }

    public function applyVersion(string $path): string
    {
        if ($path === self::$finished) {
            return $path;
        }
        if (!Extension::isUsable() || $this->replaced && $this->build->isOutOfReach()) {
            return $this->askStock($path);
        }
        try {
            $version = $this->build->version();
            $isListed = $this->replaced ? $version->hasName($path) : preg_match('//u', $path);
            $url = $isListed ? $version->get($path) : null;
            if ($url === null) {
                return $this->strictMode ? $this->miss($path) : $path;
            }
            return $this->build->forPackage($url);
        } catch (InvalidOption $mistake) {
            throw new RuntimeException($mistake->getMessage(), 0, $mistake);
        } catch (Exception $failure) {
            return $this->withNoManifest($path, $failure);
        }
    }

    /** There has never been a good one. It may be one that only Symfony takes. */
    private function withNoManifest(string $path, Exception $failure): string
    {
        if ($this->replaced) {
            return $this->replaced->applyVersion($path);
        }
        if ($failure instanceof ManifestNotFound && !$this->strictMode) {
            return $path;
        }
        $file = $this->build->files('manifest.json')[0] ?? '';
        $lead = $failure instanceof ManifestNotFound
            ? "Asset manifest file \"$file\" does not exist."
            : "Error parsing JSON from asset manifest file \"$file\":";
        throw new RuntimeException("$lead {$failure->getMessage()}", 0, $failure);
    }

    private function askStock(string $path): string
    {
        if ($this->replaced) {
            return $this->replaced->applyVersion($path);
        }
        $files = $this->build->files('manifest.json');
        foreach ($files as $index => $file) {
            $isLast = $index === count($files) - 1;
            $url = is_file($file) || $this->strictMode ? $this->askFile($file, $path, $isLast) : $path;
            if ($url !== $path) {
                return $url;
            }
        }
        return $path;
    }

    private function askFile(string $file, string $path, bool $isLast): string
    {
        $this->stock[$file] ??= new JsonManifestVersionStrategy($file, null, $this->strictMode && $isLast);
        try {
            return $this->stock[$file]->applyVersion($path);
        } catch (\TypeError) {
            // The manifest is not flat, so only the extension can read it.
            Extension::require();
        }
    }

    private function miss(string $path): string
    {
        try {
            // It has its own suggestions, and may find a file that is newer than our last look.
            if ($this->replaced) {
                return $this->replaced->applyVersion($path);
            }
        } catch (\TypeError) {
            // The manifest is not flat.
        }
        [$cause, $near] = [null, []];
        try {
            $this->build->version()->url(preg_match('//u', $path) ? $path : '');
        } catch (AssetNotFound $cause) {
            $near = $cause->suggestions;
        }
        $message = sprintf('Asset "%s" not found in manifest "%s".', $path, $this->build->files('manifest.json')[0]);
        $advice = $near ? sprintf(' Did you mean one of these? "%s".', implode('", "', $near)) : '';
        throw new AssetNotFoundException($message . $advice, $near, 0, $cause);
    }
}
