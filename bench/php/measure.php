<?php

declare(strict_types=1);

// PHP's rows in one long-lived process. bench/run.py describes the arguments and the output.

[, $folder, $rounds] = $argv;
$laravel = require __DIR__ . '/laravel.php';
$path = "$folder/200/mix-manifest.json";
$urls = json_decode(file_get_contents($path), true);
// Parsed again, so that the names are not the very strings that the array holds.
$names = array_keys(json_decode(file_get_contents($path), true));
$assets = new AssetMap\Resolver($path);
$apps = [$laravel("$folder/200"), $laravel("$folder/200")];
$apps[0]->register(AssetMap\Laravel\AssetMapServiceProvider::class);

$time = function (int $passes, Closure $pass) use ($names): float {
    $start = hrtime(true);
    for ($done = 0; $done < $passes; $done++) {
        $pass();
    }
    return (hrtime(true) - $start) / $passes / count($names);
};
$withResolver = function () use ($names, $assets) {
    foreach ($names as $name) {
        $url = $assets->url($name);
    }
    return $url;
};
$withArray = function () use ($names, $urls) {
    foreach ($names as $name) {
        $url = $urls[$name];
    }
    return $url;
};
$withMix = function () use ($names) {
    foreach ($names as $name) {
        $url = mix($name);
    }
    return $url;
};

foreach ($apps as $app) {
    $app::setInstance($app);
    foreach ($urls as $name => $url) {
        [$assets->url($name), (string) mix($name)] === [$url, $url] or throw new Exception("$name differs");
    }
}
for ($round = 0; $round < $rounds; $round++) {
    echo 'php-array ', $time(3000, $withResolver), ' ', $time(10000, $withArray), "\nmix-warm";
    foreach ($apps as $app) {
        $app::setInstance($app);
        echo ' ', $time(100, $withMix);
    }
    echo "\n";
}
