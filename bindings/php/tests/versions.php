<?php

declare(strict_types=1);

// Tells the log which frameworks the tests meet.

require __DIR__ . '/frameworks.php';

printf(
    "PHP %s Laravel %s Twig %s Symfony %s\n",
    PHP_VERSION,
    Illuminate\Foundation\Application::VERSION,
    Twig\Environment::VERSION,
    Symfony\Component\HttpKernel\Kernel::VERSION
);
