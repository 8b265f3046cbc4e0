<?php

declare(strict_types=1);

// One FPM request of five lookups. Prints their nanoseconds, then the URLs.

use AssetMap\Laravel\AssetMapServiceProvider;
use AssetMap\Symfony\VersionStrategy;
use Illuminate\Routing\Events\RouteMatched;
use Symfony\Component\Asset\Package;
use Symfony\Component\Asset\VersionStrategy\JsonManifestVersionStrategy;

['side' => $side, 'folder' => $folder] = $_GET;
$names = array_map(fn (int $index): string => "/js/pages/page-$index.js", [0, 4, 9, 14, 19]);
$app = (require __DIR__ . '/laravel.php')($folder);
require_once 'Symfony/Component/Asset/autoload.php';
$app->boot();

// From this event on, mix() keeps to one version, as it does in any view.
$begin = fn () => $app->make('events')->dispatch(RouteMatched::class);
if ($side === 'assetmap') {
    $app->register(AssetMapServiceProvider::class);
} elseif ($side === 'floor') {
    $app->instance(Illuminate\Foundation\Mix::class, fn (string $path) => new Illuminate\Support\HtmlString($path));
}
$begin();

$start = hrtime(true);
if ($side === 'provider') {
    $app->register(AssetMapServiceProvider::class);
    $begin();
}
if ($side === 'strategy' || $side === 'symfony') {
    $class = $side === 'strategy' ? VersionStrategy::class : JsonManifestVersionStrategy::class;
    $urls = array_map((new Package(new $class("$folder/mix-manifest.json")))->getUrl(...), $names);
} elseif ($side === 'opcache') {
    $manifest = require "$folder/manifest.php";
    $urls = array_map(fn (string $name): string => $manifest[$name], $names);
} else {
    $urls = array_map('mix', $names);
}
echo hrtime(true) - $start, ' ', implode(' ', $urls);
