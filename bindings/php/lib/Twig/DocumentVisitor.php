<?php

declare(strict_types=1);

namespace AssetMap\Twig;

use Twig\Environment;
use Twig\Node\ModuleNode;
use Twig\Node\Node;
use Twig\NodeVisitor\NodeVisitorInterface;

/**
 * Ends each compiled template with a FinishingNode.
 *
 * @internal
 */
final class DocumentVisitor implements NodeVisitorInterface
{
    public function enterNode(Node $node, Environment $env): Node
    {
        return $node;
    }

    public function leaveNode(Node $node, Environment $env): Node
    {
        if ($node instanceof ModuleNode) {
            $node->setNode('class_end', new FinishingNode(['rest' => $node->getNode('class_end')]));
        }
        return $node;
    }

    public function getPriority(): int
    {
        return 0;
    }
}
