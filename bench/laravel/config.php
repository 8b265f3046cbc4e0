<?php

declare(strict_types=1);

use Illuminate\Support\ServiceProvider;

// Laravel's default providers, in production.

$ours = $_GET['side'] === 'assetmap' ? [AssetMap\Laravel\AssetMapServiceProvider::class] : [];

return [
    'app' => [
        'env' => 'production',
        'debug' => false,
        'timezone' => 'UTC',
        'providers' => ServiceProvider::defaultProviders()->merge($ours)->toArray(),
    ],
    'logging' => ['default' => 'errorlog', 'channels' => ['errorlog' => ['driver' => 'errorlog']]],
    'view' => ['paths' => [__DIR__ . '/views'], 'compiled' => $_GET['folder']],
];
