<?php

declare(strict_types=1);

namespace AssetMap\Laravel;

use AssetMap\Internal\Renders;
use Illuminate\View\Factory;

/**
 * Makes views that finish their text. Not final, since the facade mocks the class of its object.
 *
 * @internal
 */
class ViewFactory extends Factory
{
    public Renders $renders;

    /** Takes over from an object that packages may have configured. */
    public static function from(Factory $stock, Renders $renders): self
    {
        $views = new self($stock->engines, $stock->finder, $stock->events);
        foreach (get_object_vars($stock) as $name => $value) {
            $views->$name = $value;
        }
        $views->share('__env', $views);
        $views->renders = $renders;
        return $views;
    }

    protected function viewInstance($view, $path, $data)
    {
        return new View($this, $this->getEngineFromPath($path), $view, $path, $data);
    }
}
