<?php

declare(strict_types=1);

namespace AssetMap\Twig;

use AssetMap\Internal\Extension;
use AssetMap\Internal\Host as HostInterface;
use AssetMap\Page;
use AssetMap\Resolver;

/**
 * Twig with no framework around it.
 *
 * @internal
 */
final class Host implements HostInterface
{
    /** @param (\Closure(): ?string)|null $nonce */
    public function __construct(private readonly Resolver $resolver, private readonly ?\Closure $nonce)
    {
    }

    public function version(): Page
    {
        Extension::require();
        return $this->resolver->page();
    }

    public function nonce(): ?string
    {
        return $this->nonce ? ($this->nonce)() : null;
    }
}
