<?php

declare(strict_types=1);

require __DIR__ . '/frameworks.php';
require __DIR__ . '/SiteTestCase.php';
require __DIR__ . '/SymfonyKernel.php';
