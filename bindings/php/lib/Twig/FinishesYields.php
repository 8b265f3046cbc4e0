<?php

declare(strict_types=1);

namespace AssetMap\Twig;

use AssetMap\Internal\StreamedDocument;

/**
 * For a compiled template: stream() and display() are documents too.
 *
 * @internal
 */
trait FinishesYields
{
    public function yield(array $context, ...$rest): iterable
    {
        return $this->assetMapStream(parent::yield($context, ...$rest));
    }

    public function yieldBlock($name, array $context, ...$rest): iterable
    {
        return $this->assetMapStream(parent::yieldBlock($name, $context, ...$rest));
    }

    private function assetMapStream(\Generator $pieces): iterable
    {
        $renders = $this->assetMapRenders();
        return $renders->current()
            ? $pieces
            : (new StreamedDocument($renders, $this->isHtmlForAssetMap()))->yield($pieces);
    }
}
