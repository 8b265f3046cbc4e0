<?php

declare(strict_types=1);

namespace AssetMap\Twig;

use Twig\Environment;
use Twig\Node\ModuleNode;
use Twig\Node\Node;
use Twig\NodeVisitor\NodeVisitorInterface;

/**
 * Starts each template with a HoldDocumentNode.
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
            $node->setNode('display_start', new HoldDocumentNode(['rest' => $node->getNode('display_start')]));
        }
        return $node;
    }

    public function getPriority(): int
    {
        return 0;
    }
}
