<?php

declare(strict_types=1);

namespace AssetMap\Twig;

use Twig\Attribute\YieldReady;
use Twig\Compiler;
use Twig\Node\Node;

/**
 * Keeps the document alive in a local variable, where macros and isolated includes find it too.
 *
 * @internal
 */
#[YieldReady]
final class HoldDocumentNode extends Node
{
    public function compile(Compiler $compiler): void
    {
        $compiler
            ->write('$__assetmap = $this->env->getExtension(')
            ->repr(AssetMapExtension::class)
            ->raw(")->document();\n")
            ->subcompile($this->getNode('rest'));
    }
}
