<?php

declare(strict_types=1);

while (fgets(STDIN)) {
    $assets = new AssetMap\Resolver($argv[1]);
    $assets->reload();
    echo $assets->url('a.js'), ' ', $assets->page()->scriptTags('a'), "\n";
}
