<?php

declare(strict_types=1);

namespace AssetMap\Internal;

use AssetMap\Page;

/**
 * What a framework knows of the current request. Each is asked at most once for a document.
 *
 * @internal
 */
interface Host
{
    /** The manifest to use, with this request's host. */
    public function version(): Page;

    public function nonce(): ?string;
}
