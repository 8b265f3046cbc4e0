<?php

declare(strict_types=1);

namespace AssetMap\Laravel;

use AssetMap\Internal\Document;
use AssetMap\Internal\Renders;
use Illuminate\View\Factory;

/**
 * What a compiled directive calls. Compiled views outlive an upgrade, so the names must stay.
 *
 * @internal
 */
final class Documents
{
    /** @var \WeakMap<Factory, Document>|null */
    private static ?\WeakMap $inOrder = null;

    public static function page(Factory $views): Document
    {
        $renders = app(Renders::class);
        return $renders->current() ?? self::inOrder($views, $renders);
    }

    /** An application with a view factory of its own never shows assetmap the rendered text. */
    private static function inOrder(Factory $views, Renders $renders): Document
    {
        self::$inOrder ??= new \WeakMap();
        // The factory forgets its @once marks when the outermost view ends or throws, so no page
        // outlives its document in a long-lived worker.
        if (!$views->hasRenderedOnce(self::class) || !isset(self::$inOrder[$views])) {
            self::$inOrder[$views] = new Document($renders->host, isFinished: false);
            $views->markAsRenderedOnce(self::class);
        }
        return self::$inOrder[$views];
    }
}
