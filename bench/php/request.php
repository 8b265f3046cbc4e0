<?php

declare(strict_types=1);

// One FPM request of five lookups. Prints their nanoseconds, then the URLs.

['side' => $side, 'folder' => $folder] = $_GET;
$names = array_map(fn (int $index): string => "/js/pages/page-$index.js", [0, 4, 9, 14, 19]);
$app = (require __DIR__ . '/laravel.php')($folder);
require_once 'Symfony/Component/Asset/autoload.php';

if ($side === 'assetmap') {
    $app->register(AssetMap\Laravel\AssetMapServiceProvider::class);
} elseif ($side === 'floor') {
    $app->instance(Illuminate\Foundation\Mix::class, fn (string $path) => new Illuminate\Support\HtmlString($path));
}

$start = hrtime(true);
if ($side === 'provider') {
    $app->register(AssetMap\Laravel\AssetMapServiceProvider::class);
}
if ($side === 'symfony') {
    $strategy = new Symfony\Component\Asset\VersionStrategy\JsonManifestVersionStrategy("$folder/mix-manifest.json");
    $urls = array_map((new Symfony\Component\Asset\Package($strategy))->getUrl(...), $names);
} elseif ($side === 'opcache') {
    $manifest = require "$folder/manifest.php";
    $urls = array_map(fn (string $name): string => $manifest[$name], $names);
} else {
    $urls = array_map('mix', $names);
}
echo hrtime(true) - $start, ' ', implode(' ', $urls);
