<?php

declare(strict_types=1);

namespace AssetMap\Twig;

use Twig\Attribute\YieldReady;
use Twig\Compiler;
use Twig\Node\Node;
use Twig\Template;

/**
 * Gives a compiled template the methods that finish its text. Twig yields from 3.9 on.
 *
 * @internal
 */
#[YieldReady]
final class FinishingNode extends Node
{
    public function compile(Compiler $compiler): void
    {
        $streams = method_exists(Template::class, 'yield') ? FinishesYields::class : FinishesEchoes::class;
        $compiler
            ->write('use \\' . FinishesRenders::class . ", \\$streams;\n")
            ->subcompile($this->getNode('rest'));
    }
}
