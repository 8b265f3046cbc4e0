<?php

declare(strict_types=1);

namespace AssetMap\Symfony;

use AssetMap\Internal\Extension;
use AssetMap\Symfony\Container\AssetMapServices;
use AssetMap\Symfony\Container\EncoreServices;
use AssetMap\Symfony\Container\StrategyPass;
use Symfony\Component\DependencyInjection\ContainerBuilder;
use Symfony\Component\DependencyInjection\Extension\ExtensionInterface;
use Symfony\Component\HttpKernel\Bundle\Bundle;

/** Puts assetmap behind asset(), and adds the Twig helpers, and Encore's where its bundle is absent. */
final class AssetMapBundle extends Bundle
{
    public function getContainerExtension(): ExtensionInterface
    {
        return new AssetMapServices();
    }

    public function build(ContainerBuilder $container): void
    {
        $container->addCompilerPass(new StrategyPass());
        if (!$container->hasExtension(EncoreServices::ALIAS)) {
            $container->registerExtension(new EncoreServices());
        }
    }

    public function boot(): void
    {
        if (!Extension::isUsable()) {
            $log = static fn (string $message) => error_log("assetmap: $message");
            Extension::reportOnce($this->container->getParameter('kernel.cache_dir'), $log);
        }
    }
}
