<?php

declare(strict_types=1);

require __DIR__ . '/frameworks.php';
require_once 'Mockery/autoload.php';
require_once 'Symfony/Component/WebLink/autoload.php';
require __DIR__ . '/support/SiteTestCase.php';
require __DIR__ . '/support/LaravelTestCase.php';
require __DIR__ . '/support/SymfonyKernel.php';
require __DIR__ . '/support/SymfonyTestCase.php';
