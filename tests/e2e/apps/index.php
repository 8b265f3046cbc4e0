<?php

declare(strict_types=1);

require __DIR__ . '/../../../.cache/vendor/autoload.php';
require 'Twig/autoload.php';

$page = '{{ pid }} {{ style_tags("app") }} {{ "logo.svg"|mix }} {{ script_tags("app") }}';
$twig = new Twig\Environment(new Twig\Loader\ArrayLoader(['page' => $page]));
$assets = new AssetMap\Resolver(getenv('MANIFEST'), ['poll_interval_ms' => 1]);
$twig->addExtension(new AssetMap\Twig\AssetMapExtension($assets));
echo $twig->render('page', ['pid' => getmypid()]);
