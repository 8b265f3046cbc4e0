<?php

declare(strict_types=1);

return [
    'providers' => [
        Illuminate\Filesystem\FilesystemServiceProvider::class,
        Illuminate\View\ViewServiceProvider::class,
        // Discovered by itself where Composer installs the package.
        AssetMap\Laravel\AssetMapServiceProvider::class,
    ],
];
