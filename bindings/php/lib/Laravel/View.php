<?php

declare(strict_types=1);

namespace AssetMap\Laravel;

use Illuminate\View\View as StockView;

/**
 * A view that is a document, unless another includes it.
 *
 * @internal
 */
class View extends StockView
{
    public function render(?callable $callback = null)
    {
        $renders = $this->factory->renders ?? null;
        // Blade hands these to layouts, includes and components.
        $isPart = isset($this->data['__env']) || isset($this->data['__laravel_slots']);
        if ($renders === null || $isPart && $renders->current()) {
            return parent::render($callback);
        }
        $render = fn (): mixed => parent::render($callback);
        $isLivewires = isset($this->factory->getShared()['__livewire']);
        return $isLivewires ? $renders->renderElement($render) : $renders->render($render);
    }
}
