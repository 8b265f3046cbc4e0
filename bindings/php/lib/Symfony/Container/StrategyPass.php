<?php

declare(strict_types=1);

namespace AssetMap\Symfony\Container;

use AssetMap\Symfony\VersionStrategy;
use Symfony\Component\DependencyInjection\ChildDefinition;
use Symfony\Component\DependencyInjection\Compiler\CompilerPassInterface;
use Symfony\Component\DependencyInjection\ContainerBuilder;
use Symfony\Component\DependencyInjection\Reference;

/**
 * Answers for each json_manifest_path, and gives a named manifest to the packages with no strategy.
 *
 * @internal
 */
final class StrategyPass implements CompilerPassInterface
{
    public const CONFIG = 'assetmap.strategy';

    public function process(ContainerBuilder $container): void
    {
        ['is_named' => $isNamed, 'strict_mode' => $isStrict] = $container->getParameter(self::CONFIG);
        $container->getParameterBag()->remove(self::CONFIG);
        $options = array_intersect_key(
            $container->getParameter('assetmap.options'),
            ['reload' => true, 'poll_interval_ms' => true]
        );
        foreach ($container->getDefinitions() as $id => $stock) {
            if ($stock instanceof ChildDefinition && $stock->getParent() === 'assets.json_manifest_version_strategy') {
                $this->standIn($container, $id, $options, $isStrict);
            }
        }
        if ($isNamed && $container->hasDefinition('assets._default_package')) {
            $package = $container->getDefinition('assets._default_package');
            if ((string) $package->getArgument(1) === 'assets.empty_version_strategy') {
                $package->replaceArgument(1, new Reference(VersionStrategy::class));
            }
        }
    }

    /** @param array<string, mixed> $options */
    private function standIn(ContainerBuilder $container, string $id, array $options, ?bool $isStrict): void
    {
        $stock = $container->setDefinition("$id.stock", $container->getDefinition($id));
        $stock->replaceArgument(2, $isStrict ??= $stock->getArguments()['index_2'] ?? false);
        $build = AssetMapServices::build($stock->getArgument(0), $options + ['hot' => false]);
        $container->register($id, VersionStrategy::class)
            ->setFactory([VersionStrategy::class, 'of'])
            ->setArguments([$build, $isStrict, new Reference("$id.stock")]);
    }
}
