<?php

declare(strict_types=1);

namespace AssetMap\Tests;

use AssetMap\Symfony\AssetMapBundle;
use Symfony\Component\DependencyInjection\ContainerBuilder;
use Symfony\Component\DependencyInjection\Extension\Extension;
use Symfony\Component\HttpFoundation\Request;

/** The expected text is what the Encore bundle gives for the same files and settings. */
final class EncoreTest extends SymfonyTestCase
{
    private const BUILD = [
        'entrypoints' => [
            'app' => ['js' => ['/build/runtime.js?v=1', '/build/app.js?v=1'], 'css' => ['/build/app.css?v=1']],
            'form' => ['js' => ['/build/runtime.js?v=1', '/build/form.js?v=1']],
        ],
        'integrity' => ['/build/app.css?v=1' => 'sha256-47DEQpj8HBSa+/TImW+5JCeuQeRkm5NMpJWZG3hSuFU='],
    ];

    protected function setUp(): void
    {
        parent::setUp();
        $this->write('site/public/build/entrypoints.json', self::BUILD);
        $this->write('site/public/build/manifest.json', [
            'build/runtime.js' => '/build/runtime.js?v=1',
            'build/app.js' => '/build/app.js?v=1',
        ]);
    }

    public function testTheTagsHaveEncoresMarkupAndEachFileOnceInARequest(): void
    {
        $template = '{{ encore_entry_link_tags("app", attributes = {media: "a&b", "data-x": null}) }}'
            . '{{ encore_entry_script_tags("app") }}{{ encore_entry_script_tags("form", "cdn", "", {defer: false}) }}';
        $kernel = $this->application($template, [
            'framework' => ['assets' => [
                'json_manifest_path' => '%kernel.project_dir%/public/build/manifest.json',
                'packages' => ['cdn' => ['base_urls' => ['https://cdn.example']]],
            ]],
            'webpack_encore' => [
                'output_path' => '%kernel.project_dir%/public/build',
                'crossorigin' => 'anonymous',
                'script_attributes' => ['defer' => true],
                'link_attributes' => ['data-turbo-track' => 'reload'],
            ],
        ]);
        $expected = '<link rel="stylesheet" href="/build/app.css?v=1" crossorigin="anonymous" data-turbo-track="reload"'
            . ' media="a&amp;b" data-x integrity="' . self::BUILD['integrity']['/build/app.css?v=1'] . '">'
            . '<script src="/build/runtime.js?v=1" crossorigin="anonymous" defer></script>'
            . '<script src="/build/app.js?v=1" crossorigin="anonymous" defer></script>'
            . '<script src="https://cdn.example/build/form.js?v=1" crossorigin="anonymous"></script>';
        self::assertSame([$expected, $expected], [self::page($kernel), self::page($kernel)]);
    }

    public function testFilesAreListedOnceAndEachBuildKeepsItsOwnCount(): void
    {
        $this->write('site/public/admin/entrypoints.json', self::BUILD);
        $calls = [
            'encore_entry_js_files("app")', 'encore_entry_js_files("form")', 'encore_entry_js_files("form", "admin")',
            'encore_entry_css_files("form")', 'encore_entry_css_files(entrypoint_name = "admin", entry_name = "app")',
            'encore_entry_exists("app")', 'encore_entry_exists("app.js")', 'encore_entry_exists("no", "admin")',
        ];
        $config = ['webpack_encore' => ['builds' => ['admin' => 'public/admin']]];
        $kernel = $this->application('{{ [' . implode(',', $calls) . ']|json_encode|raw }}', $config);
        ['app' => $app, 'form' => $form] = self::BUILD['entrypoints'];
        self::assertSame(
            [$app['js'], [$form['js'][1]], $form['js'], [], $app['css'], true, false, false],
            json_decode(self::page($kernel))
        );
    }

    public function testWhatIsMissingThrowsInStrictModeOnly(): void
    {
        $cases = [
            ['"no"', 'public/build', false], ['"app"', 'public/none', false],
            ['"app", null, "no"', 'public/build', true],
        ];
        foreach ($cases as $index => [$arguments, $path, $alwaysThrows]) {
            foreach ([true, false] as $isStrict) {
                $config = ['webpack_encore' => ['output_path' => "$this->root/site/$path", 'strict_mode' => $isStrict]];
                $kernel = $this->application("{{ encore_entry_script_tags($arguments) }}", $config, "$index-$isStrict");
                $page = fn () => self::page($kernel);
                $isStrict || $alwaysThrows
                    ? self::assertInstanceOf(\InvalidArgumentException::class, self::thrown($page)->getPrevious())
                    : self::assertSame('', $page());
            }
        }
    }

    public function testPreloadFillsTheLinkHeader(): void
    {
        $kernel = $this->application('{{ encore_entry_script_tags("form") }}', [
            'framework' => ['web_link' => true],
            'webpack_encore' => ['preload' => true, 'crossorigin' => 'anonymous'],
        ]);
        $link = fn ($file) => "</build/$file.js?v=1>; rel=\"preload\"; as=\"script\"; crossorigin=\"anonymous\"";
        foreach ([1, 2] as $again) {
            self::assertSame($link('runtime') . ',' . $link('form'), self::response($kernel)->headers->get('Link'));
        }
    }

    public function testAnErrorPageHasTheFilesThatTheFailedPageTook(): void
    {
        $tags = '{{ encore_entry_script_tags("app") }}';
        $errors = dirname($this->write('errors/Exception/error.html.twig', $tags), 2);
        $kernel = $this->application("$tags{{ source('none') }}", ['twig' => ['paths' => [$errors => 'Twig']]]);
        $response = $kernel->handle(Request::create('/'));
        self::assertSame(500, $response->getStatusCode());
        self::assertSame('runtime.js app.js', self::files($response->getContent()));
    }

    public function testTheSameTemplateWorksWithVite(): void
    {
        extension_loaded('assetmap') or self::markTestSkipped("Only the extension reads Vite's builds");
        $this->write('vite/public/build/.vite/manifest.json', [
            'src/app.js' => ['file' => 'a-1.js', 'name' => 'app', 'isEntry' => true, 'imports' => ['_s.js']],
            '_s.js' => ['file' => 's-1.js', 'css' => ['s-1.css']],
        ]);
        $template = '{{ encore_entry_link_tags("app") }}'
            . '{{ encore_entry_script_tags("app", attributes = {nonce: "n"}) }}';
        $config = ['assetmap' => ['manifest' => 'public/build', 'strict_mode' => true]];
        $kernel = $this->application($template, $config, 'vite');
        $tags = '<link rel="modulepreload" href="/shop/build/s-1.js" nonce="n">'
            . '<script src="/shop/build/a-1.js" type="module" nonce="n"></script>';
        self::assertSame('<link rel="stylesheet" href="/shop/build/s-1.css">' . $tags, self::page($kernel, '/shop'));

        $this->write('vite/public/build/importmap.json', ['imports' => ['/build/s.js' => '/build/s-1.js']]);
        self::assertMatchesRegularExpression(
            '~<script type="importmap" nonce="n">.*s-1\.js.*</script>' . preg_quote($tags) . '$~',
            self::page($kernel, '/shop')
        );
        $this->write('vite/public/hot', 'http://localhost:5173');
        self::assertSame(
            ['http://localhost:5173/@vite/client', 'http://localhost:5173/src/app.js'],
            self::urls(self::page($kernel))
        );
    }

    public function testWhereTheEncoreBundleIsItsFunctionsAreItsOwn(): void
    {
        $container = new ContainerBuilder();
        $theirs = $this->createStub(Extension::class);
        $theirs->method('getAlias')->willReturn('webpack_encore');
        $container->registerExtension($theirs);
        (new AssetMapBundle())->build($container);
        self::assertSame($theirs, $container->getExtension('webpack_encore'));
    }
}
