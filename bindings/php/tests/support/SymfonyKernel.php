<?php

declare(strict_types=1);

namespace AssetMap\Tests;

use Symfony\Bundle\FrameworkBundle\FrameworkBundle;
use Symfony\Bundle\FrameworkBundle\Kernel\MicroKernelTrait;
use Symfony\Bundle\TwigBundle\TwigBundle;
use Symfony\Component\HttpKernel\Kernel;

/** An application that is configured by the usual files under its root's config/. */
final class SymfonyKernel extends Kernel
{
    use MicroKernelTrait;

    public function __construct(private readonly string $root, private readonly array $more, bool $debug)
    {
        parent::__construct('prod', $debug);
    }

    public function registerBundles(): iterable
    {
        return [new FrameworkBundle(), new TwigBundle(), ...$this->more];
    }

    public function getProjectDir(): string
    {
        return $this->root;
    }

    /** Two applications in one process cannot share a container's class. */
    protected function getContainerClass(): string
    {
        return 'Container' . md5($this->root);
    }
}
