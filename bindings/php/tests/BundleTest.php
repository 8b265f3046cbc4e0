<?php

declare(strict_types=1);

namespace AssetMap\Tests;

use AssetMap\Resolver;
use AssetMap\Symfony\AssetMapBundle;
use AssetMap\Symfony\VersionStrategy;
use AssetMap\Twig\AssetMapExtension;
use Symfony\Component\Asset\Exception\AssetNotFoundException;

final class BundleTest extends SymfonyTestCase
{
    private const VITE = [
        'src/app.js' => ['file' => 'assets/app-1.js', 'name' => 'app', 'isEntry' => true],
        'logo.svg' => ['file' => 'assets/logo-1.svg'],
    ];

    public static function assetSettings(): iterable
    {
        $stock = ['json_manifest_path' => self::MANIFEST];
        yield 'a path' => [$stock + ['base_path' => '/base']];
        yield 'hosts' => [$stock + ['base_urls' => ['https://1.example', 'https://2.example/x']]];
        yield 'strict' => [$stock + ['strict_mode' => true]];
        yield 'a package' => [['packages' => ['other' => $stock + ['base_path' => '/other']]]];
        yield 'a stream wrapper' => [['json_manifest_path' => 'file://' . self::MANIFEST]];
        yield 'a fixed version' => [['version' => 'v7']];
        yield 'none' => [[]];
    }

    /** @dataProvider assetSettings */
    public function testEnablingTheBundleChangesNoUrl(array $assets): void
    {
        $assets['packages']['other'] ??= [];
        $manifest = ['a.js' => 'a.1.js', 'b.js' => '/build/b.js?v=1', 'c.js' => '//x.test/c.js', '/d.js' => 'd.1.js'];
        $names = ['a.js', '/a.js', 'a.js?x#y', 'b.js', '/build/b.js?v=1', 'c.js', 'd.js', '/d.js', 'no', '', "\xFF"];
        $public = ['services' => ['packages' => ['alias' => 'assets.packages', 'public' => true]]];
        foreach (['stock', 'ours'] as $side) {
            $this->write("$side/public/manifest.json", $manifest);
            $kernel = $this->application('', ['framework' => ['assets' => $assets]] + $public, $side, $side === 'ours');
            $kernel->boot();
            $asset = $kernel->getContainer()->get('packages')->getUrl(...);
            foreach ($names as $name) {
                foreach ([null, 'other'] as $package) {
                    [$type, $text] = self::outcome(fn () => $asset($name, $package));
                    $answers[$side][] = [$name, $type, str_replace("/$side/", '/', $text)];
                }
            }
        }
        self::assertSame($answers['stock'], $answers['ours']);
    }

    public function testAssetFollowsADeployAndOutlivesABrokenFile(): void
    {
        $kernel = $this->application('{{ asset("a.js") }}', ['framework' => ['assets' => [
            'json_manifest_path' => self::MANIFEST,
        ]]]);
        $kernel->boot();
        $urls = ['{"a.js": "1.js"}' => '/1.js', '{"a.js": "' => '/1.js', '{"a.js": "2.js"}' => '/2.js'];
        foreach ($urls as $json => $url) {
            $this->write('site/public/manifest.json', $json);
            self::assertSame($url, self::page($kernel));
        }
    }

    public function testANamedManifestIsFoundFromTheProjectAndServesAssetAndTheHelpers(): void
    {
        $template = '{{ asset("logo.svg") }} {{ "logo.svg"|mix }} {{ script_tags("app") }}';
        $cases = [
            [[], '', '/build'],
            [[], '/shop', '/shop/build'],
            [['base_path' => '/static'], '/shop', '/shop/static/build'],
            [['base_urls' => ['https://cdn.example/x']], '/shop', 'https://cdn.example/x/build'],
        ];
        foreach ($cases as $index => [$assets, $basePath, $prefix]) {
            $this->write("$index/public/build/.vite/manifest.json", self::VITE);
            $config = ['framework' => ['assets' => $assets], 'assetmap' => ['manifest' => 'public/build']];
            $html = self::page($this->application($template, $config, "$index"), $basePath);
            self::assertStringStartsWith(str_repeat("$prefix/assets/logo-1.svg ", 2), $html);
            self::assertSame(["$prefix/assets/app-1.js"], self::urls($html));
        }
    }

    public function testJsonManifestPathCanNameVitesManifest(): void
    {
        $this->write('site/public/build/manifest.json', self::VITE);
        $assets = ['json_manifest_path' => '%kernel.project_dir%/public/build/manifest.json'];
        $kernel = $this->application('{{ asset("logo.svg") }}', ['framework' => ['assets' => $assets]]);
        self::assertSame('/shop/build/assets/logo-1.svg', self::page($kernel, '/shop'));
    }

    public function testAFlatManifestsValuesStartAtThePackageAsInSymfony(): void
    {
        $this->write('site/public/build/manifest.json', ['app.js' => 'build/app.1.js']);
        $config = ['assetmap' => ['manifest' => 'public/build/manifest.json']];
        $kernel = $this->application('{{ asset("app.js") }} {{ mix("app.js") }}', $config);
        self::assertSame('/shop/build/app.1.js /shop/build/app.1.js', self::page($kernel, '/shop'));
    }

    public function testStrictModeIsTheFrameworksUnlessItIsGiven(): void
    {
        $cases = [[true, null, true], [false, null, false], [false, true, true], [true, false, false]];
        foreach ($cases as $index => [$frameworks, $given, $isStrict]) {
            $this->write("$index/public/manifest.json", ['a.js' => 'a.1.js']);
            $own = ['manifest' => 'public'] + ($given === null ? [] : ['strict_mode' => $given]);
            $config = ['framework' => ['assets' => ['strict_mode' => $frameworks]], 'assetmap' => $own];
            $page = fn () => self::page($this->application('{{ asset("b.js") }}', $config, "$index"));
            $isStrict
                ? self::assertInstanceOf(AssetNotFoundException::class, self::thrown($page)->getPrevious())
                : self::assertSame('/b.js', $page());
        }
    }

    public function testTheCacheClearsAndPagesRenderBeforeTheFirstBuild(): void
    {
        $config = ['assetmap' => ['manifest' => 'public/build']];
        self::assertCacheClears($this->application('{{ script_tags("app") }}', $config, 'cleared'));
        self::assertSame('/a.js', self::page($this->application('{{ asset("a.js") }}', $config)));
    }

    public function testEachRequestGetsAllOfItsTagsWithItsNonce(): void
    {
        $kernel = $this->application('<head></head>{{ script_tags("app") }}{{ require_entry("form") }}', [
            'assetmap' => ['nonce' => 'nonce', 'options' => ['poll_interval_ms' => 60000]],
            'services' => [
                'nonce' => ['class' => 'Closure', 'factory' => 'Closure::fromCallable', 'arguments' => ['uniqid']],
            ],
        ], debug: true);
        $kernel->boot();
        foreach ([1, 2] as $id) {
            $this->build($id, 'site/public/build');
            $html = self::page($kernel);
            self::assertSame('form.css manifest.js app.js form.js', self::files($html));
            self::assertSame(4, substr_count($html, "?id=$id"));
            self::assertSame(4, preg_match_all('/nonce="(\w+)"/', $html, $found));
            $nonces[] = implode(array_unique($found[1]));
        }
        self::assertSame([13, 13], array_map('strlen', array_unique($nonces)));
    }

    public function testTheManualsSetUpWorks(): void
    {
        self::assertSame([AssetMapBundle::class], array_keys(eval(self::snippets('symfony', 'php')[0])));
        $this->write('site/public/build/manifest.json', self::VITE);
        $this->write('site/config/packages/assetmap.yaml', self::snippets('symfony', 'yaml')[0]);
        self::assertSame('/build/assets/logo-1.svg', self::page($this->application('{{ asset("logo.svg") }}')));
    }

    public function testAMistakeInTheConfigurationIsNamed(): void
    {
        $kernel = $this->application('', ['assetmap' => ['manifest' => 7]]);
        self::assertStringContainsString('assetmap.manifest', self::thrown($kernel->boot(...))->getMessage());
    }

    public function testServicesThatAreWiredByHandNeedNoBundle(): void
    {
        $this->write('site/public/manifest.json', ['a.js' => 'a.1.js']);
        $kernel = $this->application('{{ asset("a.js") }} {{ script_tags("a.js") }}', [
            'framework' => ['assets' => ['version_strategy' => VersionStrategy::class, 'base_path' => '/base']],
            'services' => [
                VersionStrategy::class => ['arguments' => [self::MANIFEST]],
                Resolver::class => ['arguments' => [self::MANIFEST, ['lazy' => true]]],
                AssetMapExtension::class => ['arguments' => ['@' . Resolver::class], 'tags' => ['twig.extension']],
            ],
        ], hasBundle: false);
        self::assertSame('/base/a.1.js <script src="/a.1.js"></script>', self::page($kernel));
    }
}
