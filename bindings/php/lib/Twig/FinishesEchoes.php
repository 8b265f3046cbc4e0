<?php

declare(strict_types=1);

namespace AssetMap\Twig;

use AssetMap\Internal\StreamedDocument;

/**
 * For a template that Twig before 3.9 compiled: display() is a document too.
 *
 * @internal
 */
trait FinishesEchoes
{
    public function display(array $context, ...$rest): void
    {
        $this->assetMapDisplay(fn () => parent::display($context, ...$rest));
    }

    public function displayBlock($name, array $context, ...$rest): void
    {
        $this->assetMapDisplay(fn () => parent::displayBlock($name, $context, ...$rest));
    }

    private function assetMapDisplay(\Closure $display): void
    {
        $renders = $this->assetMapRenders();
        if ($renders->current()) {
            $display();
        } else {
            (new StreamedDocument($renders, $this->isHtmlForAssetMap()))->echo($display);
        }
    }
}
