<?php

declare(strict_types=1);

require __DIR__ . '/../../../.cache/vendor/autoload.php';
// Debian's packages, from PHP's include path.
require 'Illuminate/autoload.php';
require 'Symfony/Component/Asset/autoload.php';
require 'Twig/autoload.php';
require __DIR__ . '/SiteTestCase.php';
