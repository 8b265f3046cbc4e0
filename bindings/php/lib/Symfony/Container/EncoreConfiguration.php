<?php

declare(strict_types=1);

namespace AssetMap\Symfony\Container;

use Symfony\Component\Config\Definition\Builder\TreeBuilder;
use Symfony\Component\Config\Definition\ConfigurationInterface;

/**
 * The Encore bundle's keys, so that an application keeps its file.
 *
 * @internal
 */
final class EncoreConfiguration implements ConfigurationInterface
{
    public function getConfigTreeBuilder(): TreeBuilder
    {
        $tree = new TreeBuilder(EncoreServices::ALIAS);
        $keys = $tree->getRootNode()->children();
        $keys->scalarNode('output_path')->info("The default build's folder, or false. Default: assetmap's manifest");
        $keys->enumNode('crossorigin')->values([false, 'anonymous', 'use-credentials'])->defaultFalse();
        $keys->booleanNode('preload')->info('Whether the written files enter the Link header')->defaultFalse();
        $keys->booleanNode('cache')->info('Has no effect: a manifest is always parsed once')->defaultFalse();
        $keys->booleanNode('strict_mode')->info('Whether a missing build or entry throws')->defaultTrue();
        foreach (['builds', 'script_attributes', 'link_attributes'] as $map) {
            $keys->arrayNode($map)->normalizeKeys(false)->useAttributeAsKey('name')->scalarPrototype();
        }
        return $tree;
    }
}
