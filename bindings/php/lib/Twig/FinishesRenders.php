<?php

declare(strict_types=1);

namespace AssetMap\Twig;

use AssetMap\Internal\Renders;
use Twig\FileExtensionEscapingStrategy;
use Twig\TemplateWrapper;

/**
 * For a compiled template: each render that PHP code asks for is a document.
 *
 * @internal
 */
trait FinishesRenders
{
    public function render(array $context): string
    {
        $renders = $this->assetMapRenders();
        // Twig's include() comes the same way as a mail that a function renders.
        $caller = $renders->current() ? debug_backtrace(DEBUG_BACKTRACE_IGNORE_ARGS, 3)[2]['function'] ?? '' : '';
        return $caller === 'include' || $caller === 'twig_include'
            ? parent::render($context)
            : $renders->render(fn (): string => parent::render($context), $this->isHtmlForAssetMap());
    }

    public function renderBlock($name, array $context, ...$rest): string
    {
        $renders = $this->assetMapRenders();
        $isPart = $renders->current()
            && (debug_backtrace(DEBUG_BACKTRACE_IGNORE_ARGS, 2)[1]['class'] ?? '') !== TemplateWrapper::class;
        $render = fn (): string => parent::renderBlock($name, $context, ...$rest);
        return $isPart ? $render() : $renders->render($render, $this->isHtmlForAssetMap());
    }

    private function assetMapRenders(): Renders
    {
        return $this->extensions[AssetMapExtension::class]->renders;
    }

    private function isHtmlForAssetMap(): bool
    {
        return FileExtensionEscapingStrategy::guess($this->getTemplateName()) === 'html';
    }
}
