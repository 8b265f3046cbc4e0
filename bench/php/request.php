<?php

declare(strict_types=1);

// One FPM request of five lookups. Prints their nanoseconds, then the URLs.

['side' => $side, 'folder' => $folder] = $_GET;
$names = array_map(fn (int $index): string => "/js/pages/page-$index.js", [0, 4, 9, 14, 19]);
(require __DIR__ . '/laravel.php')($folder, $side === 'assetmap');
require_once 'Symfony/Component/Asset/autoload.php';

$start = hrtime(true);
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
