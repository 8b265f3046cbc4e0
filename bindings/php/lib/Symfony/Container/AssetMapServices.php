<?php

declare(strict_types=1);

namespace AssetMap\Symfony\Container;

use AssetMap\Internal\Renders;
use AssetMap\Internal\Versions;
use AssetMap\Resolver;
use AssetMap\Symfony\Build;
use AssetMap\Symfony\Host;
use AssetMap\Symfony\RequestListener;
use AssetMap\Symfony\VersionStrategy;
use AssetMap\Twig\AssetMapExtension;
use Symfony\Component\Config\Definition\ConfigurationInterface;
use Symfony\Component\DependencyInjection\ContainerBuilder;
use Symfony\Component\DependencyInjection\Definition;
use Symfony\Component\DependencyInjection\Extension\Extension;
use Symfony\Component\DependencyInjection\Extension\PrependExtensionInterface;
use Symfony\Component\DependencyInjection\Reference;

/**
 * The `assetmap` configuration and its services.
 *
 * @internal
 */
final class AssetMapServices extends Extension implements PrependExtensionInterface
{
    /** @var array<string, mixed> */
    private array $frameworkAssets = [];

    public function getAlias(): string
    {
        return 'assetmap';
    }

    public function getConfiguration(array $config, ContainerBuilder $container): ConfigurationInterface
    {
        return new AssetMapConfiguration();
    }

    public function prepend(ContainerBuilder $container): void
    {
        foreach ($container->getExtensionConfig('framework') as $config) {
            $assets = $container->getParameterBag()->resolveValue($config['assets'] ?? null);
            $this->frameworkAssets = (is_array($assets) ? $assets : []) + $this->frameworkAssets;
        }
    }

    public function load(array $configs, ContainerBuilder $container): void
    {
        $config = $this->processConfiguration(new AssetMapConfiguration(), $configs);
        $manifest = $config['manifest'] ?? $this->frameworkAssets['json_manifest_path'] ?? 'public/build';
        $isStrict = $config['strict_mode'] ?? $this->frameworkAssets['strict_mode'] ?? false;
        $container->setParameter(StrategyPass::CONFIG, [
            'is_named' => isset($config['manifest']),
            'strict_mode' => $config['strict_mode'] ?? null,
        ]);
        $container->setParameter('assetmap.options', $config['options']);

        $container->register('assetmap.versions', Versions::class);
        $container->setDefinition('assetmap.build', self::build($manifest, $config['options']));
        $build = new Reference('assetmap.build');
        $container->register(VersionStrategy::class)
            ->setFactory([VersionStrategy::class, 'of'])
            ->setArguments([$build, $isStrict]);
        $container->register(Resolver::class)->setFactory([$build, 'resolver'])->setArguments(['/']);

        $package = new Reference('assets._default_package', ContainerBuilder::NULL_ON_INVALID_REFERENCE);
        $nonce = isset($config['nonce']) ? new Reference($config['nonce']) : null;
        $renders = new Reference('assetmap.renders');
        $container->register('assetmap.renders', Renders::class)
            ->setArguments([new Definition(Host::class, [$build, $package, new Reference('request_stack'), $nonce])]);
        $container->register(AssetMapExtension::class)->setArguments([$renders])->addTag('twig.extension');
        $container->register(RequestListener::class)
            ->setArguments([$renders, new Reference('assetmap.versions')])
            ->addTag('kernel.event_subscriber');
    }

    /**
     * @param string|array<mixed> $manifest
     * @param array<string, mixed> $options
     */
    public static function build(string|array $manifest, array $options): Definition
    {
        $versions = new Reference('assetmap.versions');
        return new Definition(Build::class, [$manifest, $options, $versions, '%kernel.debug%', '%kernel.project_dir%']);
    }
}
