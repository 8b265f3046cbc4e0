<?php

declare(strict_types=1);

namespace AssetMap\Tests;

use AssetMap\Symfony\AssetMapBundle;
use Symfony\Bundle\FrameworkBundle\Console\Application;
use Symfony\Component\Console\Tester\ApplicationTester;
use Symfony\Component\HttpFoundation\Request;
use Symfony\Component\HttpFoundation\Response;

/** Whole requests through the framework and Twig bundles. */
abstract class SymfonyTestCase extends SiteTestCase
{
    protected const MANIFEST = '%kernel.project_dir%/public/manifest.json';

    private mixed $exceptionHandler;

    protected function setUp(): void
    {
        parent::setUp();
        $this->exceptionHandler = self::exceptionHandler();
    }

    protected function tearDown(): void
    {
        // Kernels and consoles leave theirs behind.
        while (!in_array(self::exceptionHandler(), [$this->exceptionHandler, null], true)) {
            restore_exception_handler();
        }
        parent::tearDown();
    }

    private static function exceptionHandler(): mixed
    {
        $handler = set_exception_handler(null);
        restore_exception_handler();
        return $handler;
    }

    /** YAML is a superset of JSON, so each file is written from an array. */
    protected function application(
        string $template,
        array $config = [],
        string $name = 'site',
        bool $hasBundle = true,
        bool $debug = false
    ): SymfonyKernel {
        $this->write("$name/templates/page.html.twig", $template);
        $defaults = ['framework' => ['secret' => 'test', 'http_method_override' => false, 'assets' => []]];
        $defaults += $hasBundle ? ['assetmap' => ['options' => self::EAGER]] : [];
        // Twig names a compiled class after the template's path in the project, for the whole process.
        $templates = "$this->root/$name/" . md5("$this->root/$name");
        rename("$this->root/$name/templates", $templates);
        $defaults['twig'] = ['default_path' => $templates];
        $this->write("$name/config/packages/all.yaml", array_replace_recursive($defaults, $config));
        $this->write("$name/config/routes.yaml", ['page' => [
            'path' => '/',
            'controller' => 'Symfony\Bundle\FrameworkBundle\Controller\TemplateController',
            'defaults' => ['template' => 'page.html.twig'],
        ]]);
        $this->write("$name/config/services.yaml", ['services' => ['logger' => ['class' => 'Psr\Log\NullLogger']]]);
        return new SymfonyKernel("$this->root/$name", $hasBundle ? [new AssetMapBundle()] : [], $debug);
    }

    protected static function response(SymfonyKernel $kernel, string $basePath = ''): Response
    {
        $server = ['SCRIPT_NAME' => "$basePath/index.php", 'SCRIPT_FILENAME' => '/srv/public/index.php'];
        return $kernel->handle(Request::create("$basePath/", server: $server), catch: false);
    }

    protected static function page(SymfonyKernel $kernel, string $basePath = ''): string
    {
        return self::response($kernel, $basePath)->getContent();
    }

    protected static function assertCacheClears(SymfonyKernel $kernel): void
    {
        $console = new Application($kernel);
        $console->setAutoExit(false);
        $tester = new ApplicationTester($console);
        self::assertSame(0, $tester->run(['cache:clear']), $tester->getDisplay());
    }
}
