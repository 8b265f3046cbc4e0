<?php

declare(strict_types=1);

namespace AssetMap\Tests;

use Symfony\Component\HttpFoundation\Request;

/** Whole requests through the framework and Twig bundles. */
final class SymfonyKernelTest extends SiteTestCase
{
    private const MANIFEST = '%kernel.project_dir%/public/manifest.json';

    /** YAML is a superset of JSON, so each file is written from an array. */
    private function application(string $name, array $assets, string $template): SymfonyKernel
    {
        // Twig names a compiled class after the template's file, for the whole process.
        $this->write("$name/templates/$name.html.twig", $template);
        $this->write("$name/config/packages/framework.yaml", [
            'framework' => ['secret' => 'test', 'http_method_override' => false, 'assets' => $assets],
        ]);
        $this->write("$name/config/routes.yaml", ['page' => [
            'path' => '/',
            'controller' => 'Symfony\Bundle\FrameworkBundle\Controller\TemplateController',
            'defaults' => ['template' => "$name.html.twig"],
        ]]);
        $this->write("$name/config/services.yaml", ['services' => [
            'AssetMap\Symfony\VersionStrategy' => ['arguments' => [self::MANIFEST, false, self::EAGER]],
            'AssetMap\Resolver' => ['arguments' => [self::MANIFEST, ['lazy' => true] + self::EAGER]],
            'AssetMap\Twig\AssetMapExtension' => ['arguments' => ['@AssetMap\Resolver'], 'tags' => ['twig.extension']],
        ]]);
        return new SymfonyKernel("$this->root/$name");
    }

    private static function page(SymfonyKernel $kernel): string
    {
        return $kernel->handle(Request::create('/'), catch: false)->getContent();
    }

    public function testAssetGivesTheStockUrlsAndFollowsADeploy(): void
    {
        $template = '{{ asset("a.js") }} {{ asset("b.js") }} {{ asset("missing.png") }}';
        $strategies = [
            'stock' => ['json_manifest_path' => self::MANIFEST],
            'ours' => ['version_strategy' => 'AssetMap\Symfony\VersionStrategy'],
        ];
        foreach ($strategies as $name => $strategy) {
            $this->write("$name/public/manifest.json", ['a.js' => 'a.1.js', 'b.js' => '/build/b.1.js']);
            $kernel = $this->application($name, $strategy + ['base_path' => '/base'], $template);
            self::assertSame('/base/a.1.js /build/b.1.js /base/missing.png', self::page($kernel), $name);
        }
        $this->write('ours/public/manifest.json', ['a.js' => 'a.2.js', 'b.js' => '/build/b.2.js']);
        self::assertSame('/base/a.2.js /build/b.2.js /base/missing.png', self::page($kernel));
    }

    public function testEachRequestGetsAllOfItsTags(): void
    {
        $kernel = $this->application('site', [], '{{ script_tags("app") }}');
        $kernel->boot();
        foreach ([1, 2] as $id) {
            $this->write('site/public/manifest.json', ['entrypoints' => ['app' => ["/rt.$id.js", "/app.$id.js"]]]);
            self::assertSame(["/rt.$id.js", "/app.$id.js"], self::urls(self::page($kernel)));
        }
    }
}
