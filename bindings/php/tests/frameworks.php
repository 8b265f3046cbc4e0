<?php

declare(strict_types=1);

require __DIR__ . '/../../../.cache/vendor/autoload.php';
// Debian's packages, from PHP's include path.
require_once 'Illuminate/autoload.php';
require_once 'Symfony/Bundle/FrameworkBundle/autoload.php';
require_once 'Symfony/Bundle/TwigBundle/autoload.php';
require_once 'Symfony/Component/Asset/autoload.php';
require_once 'Symfony/Component/Yaml/autoload.php';
require_once 'Twig/autoload.php';

// Symfony's kernel asks Composer what is installed, and nothing is.
require_once 'Composer/InstalledVersions.php';
Composer\InstalledVersions::reload(['root' => ['name' => 'tests'], 'versions' => []]);
