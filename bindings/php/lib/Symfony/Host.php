<?php

declare(strict_types=1);

namespace AssetMap\Symfony;

use AssetMap\Internal\Host as HostInterface;
use AssetMap\Page;
use Symfony\Component\Asset\PackageInterface;
use Symfony\Component\Asset\PathPackage;
use Symfony\Component\Asset\UrlPackage;
use Symfony\Component\HttpFoundation\RequestStack;

/**
 * Gives the Twig helpers the prefixes of the default asset package.
 *
 * @internal
 */
final class Host implements HostInterface
{
    /** @param (callable(): ?string)|null $nonce */
    public function __construct(
        private readonly Build $build,
        private readonly ?PackageInterface $package,
        private readonly RequestStack $requests,
        private readonly ?object $nonce,
    ) {
    }

    public function version(): Page
    {
        if ($this->package instanceof UrlPackage) {
            return $this->build->version('/', self::host($this->package));
        }
        $basePath = $this->package instanceof PathPackage
            ? $this->package->getBasePath()
            : $this->requests->getMainRequest()?->getBasePath() . '/';
        return $this->build->version($basePath);
    }

    /** Of several, the first that a secure page can use. */
    private static function host(UrlPackage $package): string
    {
        // The package chooses among its hosts by a checksum of the path.
        $hosts = array_map($package->getBaseUrl(...), range('a', 'p'));
        return current(preg_grep('~^http://~', $hosts, PREG_GREP_INVERT) ?: $hosts);
    }

    public function nonce(): ?string
    {
        return $this->nonce ? ($this->nonce)() : null;
    }
}
