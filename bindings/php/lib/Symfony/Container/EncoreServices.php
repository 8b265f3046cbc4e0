<?php

declare(strict_types=1);

namespace AssetMap\Symfony\Container;

use AssetMap\Symfony\Encore\Entries;
use AssetMap\Symfony\Encore\Functions;
use AssetMap\Symfony\Encore\Listener;
use AssetMap\Symfony\Encore\Tags;
use Symfony\Component\Config\Definition\ConfigurationInterface;
use Symfony\Component\DependencyInjection\ContainerBuilder;
use Symfony\Component\DependencyInjection\Extension\Extension;
use Symfony\Component\DependencyInjection\Reference;
use Symfony\Component\WebLink\Link;

/**
 * The `webpack_encore` configuration and its services, where the Encore bundle is absent.
 *
 * @internal
 */
final class EncoreServices extends Extension
{
    public const ALIAS = 'webpack_encore';

    public function getAlias(): string
    {
        return self::ALIAS;
    }

    public function getConfiguration(array $config, ContainerBuilder $container): ConfigurationInterface
    {
        return new EncoreConfiguration();
    }

    public function load(array $configs, ContainerBuilder $container): void
    {
        $config = $this->processConfiguration(new EncoreConfiguration(), $configs);
        if ($config['preload'] && !class_exists(Link::class)) {
            throw new \LogicException('webpack_encore.preload needs the package symfony/web-link. Install it.');
        }
        $builds = [];
        foreach ([Entries::DEFAULT_BUILD => $config['output_path'] ?? null] + $config['builds'] as $name => $path) {
            if ($path !== false) {
                $builds[$name] = $path === null ? new Reference('assetmap.build') : AssetMapServices::build($path, []);
            }
        }
        $entries = new Reference('assetmap.encore.entries');
        $container->register((string) $entries, Entries::class)
            ->setArguments([$builds, $config['strict_mode']])
            ->addTag('kernel.reset', ['method' => 'reset']);

        $crossOrigin = array_filter(['crossorigin' => $config['crossorigin']]);
        $tags = new Reference('assetmap.encore.tags');
        $container->register((string) $tags, Tags::class)
            ->setArguments([
                $entries,
                new Reference('assets.packages', ContainerBuilder::NULL_ON_INVALID_REFERENCE),
                array_merge($crossOrigin, $config['script_attributes']),
                array_merge($crossOrigin, $config['link_attributes']),
            ])
            ->addTag('kernel.reset', ['method' => 'reset']);
        $container->register(Functions::class)->setArguments([$entries, $tags])->addTag('twig.extension');
        $container->register(Listener::class)
            ->setArguments([$entries, $tags, $config['preload']])
            ->addTag('kernel.event_subscriber');
    }
}
