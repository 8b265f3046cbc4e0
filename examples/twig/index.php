<?php

declare(strict_types=1);

use AssetMap\Resolver;
use AssetMap\Twig\AssetMapExtension;
use Twig\Environment;
use Twig\Loader\FilesystemLoader;

if ($_SERVER['REQUEST_URI'] !== '/') {
    return false; // PHP's built-in server then sends the static file.
}

require __DIR__ . '/../../.cache/vendor/autoload.php';
require 'Twig/autoload.php';

$nonce = bin2hex(random_bytes(16));
$twig = new Environment(new FilesystemLoader(__DIR__ . '/templates'));
$twig->addExtension(new AssetMapExtension(new Resolver(getenv('PUBLIC_DIR')), fn (): string => $nonce));

header("Content-Security-Policy: script-src 'nonce-$nonce' 'strict-dynamic'; style-src 'nonce-$nonce'");
echo $twig->render('index.html.twig');
