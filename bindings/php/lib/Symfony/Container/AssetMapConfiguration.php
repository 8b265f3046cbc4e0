<?php

declare(strict_types=1);

namespace AssetMap\Symfony\Container;

use Symfony\Component\Config\Definition\Builder\TreeBuilder;
use Symfony\Component\Config\Definition\ConfigurationInterface;

/** @internal */
final class AssetMapConfiguration implements ConfigurationInterface
{
    public function getConfigTreeBuilder(): TreeBuilder
    {
        $tree = new TreeBuilder('assetmap');
        $keys = $tree->getRootNode()->children();
        $keys->variableNode('manifest')
            ->info('A manifest, its folder or a list of those. Default: json_manifest_path, or else public/build')
            ->validate()->ifTrue(static fn (mixed $value): bool => !is_string($value) && !is_array($value))
            ->thenInvalid('Give a path or a list of paths, not %s');
        $keys->booleanNode('strict_mode')
            ->info('Whether asset() throws for an unknown name. Default: framework.assets.strict_mode');
        $keys->scalarNode('nonce')->info('The id of an invokable service that gives the nonce for tags');
        $keys->arrayNode('options')->info("The resolver's options")->normalizeKeys(false)
            ->useAttributeAsKey('option')->variablePrototype();
        return $tree;
    }
}
