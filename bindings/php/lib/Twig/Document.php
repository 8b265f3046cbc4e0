<?php

declare(strict_types=1);

namespace AssetMap\Twig;

use AssetMap\Page;

/**
 * One render. It has no page until a helper needs one.
 *
 * @internal
 */
final class Document
{
    public ?Page $page = null;
}
