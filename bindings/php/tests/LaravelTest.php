<?php

declare(strict_types=1);

namespace AssetMap\Tests;

use AssetMap\Laravel\AssetMapServiceProvider;
use Illuminate\Config\Repository;
use Illuminate\Contracts\Debug\ExceptionHandler;
use Illuminate\Filesystem\FilesystemServiceProvider;
use Illuminate\Foundation\Application;
use Illuminate\Foundation\Mix as StockMix;
use Illuminate\View\ViewServiceProvider;

final class LaravelTest extends SiteTestCase
{
    private Application $app;
    private array $reported = [];

    protected function setUp(): void
    {
        parent::setUp();
        $this->app = new Application($this->root);
        $this->app->instance('config', new Repository([
            'view' => ['paths' => ["$this->root/views"], 'compiled' => $this->root],
            'assetmap' => ['options' => self::EAGER],
        ]));
        $handler = $this->createStub(ExceptionHandler::class);
        $handler->method('report')->willReturnCallback(fn ($error) => $this->reported[] = $error->getMessage());
        $this->app->instance(ExceptionHandler::class, $handler);
        $this->app->register(FilesystemServiceProvider::class);
        $this->app->register(ViewServiceProvider::class);
        $this->app->register(AssetMapServiceProvider::class);
        $this->app->boot();
    }

    /** All that a caller can observe of one call. */
    private function outcome(callable $mix, array $arguments): array
    {
        $this->reported = [];
        try {
            $result = $mix(...$arguments);
            return [get_debug_type($result), (string) $result, $this->reported];
        } catch (\Exception $exception) {
            return [$exception::class, $exception->getMessage(), $this->reported];
        }
    }

    public static function situations(): iterable
    {
        $files = [
            'built' => ['mix-manifest.json' => ['/js/app.js' => '/js/app.js?id=1', '/a.css' => '/a.2.css']],
            'not built' => [],
            'broken' => ['mix-manifest.json' => '{"/js/app.js":'],
            'hot' => ['mix-manifest.json' => ['/js/app.js' => '/js/app.js?id=1'], 'hot' => "https://dev.test:81\n"],
            'hot with no manifest' => ['hot' => 'http://localhost:8081'],
            'hot with no URL' => ['mix-manifest.json' => '{}', 'hot' => ''],
        ];
        $settings = [
            'default' => [],
            'debug' => ['app.debug' => true],
            'mix_url' => ['app.mix_url' => 'https://cdn.example/x', 'app.asset_url' => 'https://ignored.example'],
            'proxy' => ['app.mix_hot_proxy_url' => 'https://proxy.test'],
        ];
        foreach ($files as $state => $contents) {
            foreach ($settings as $name => $config) {
                yield "$state, $name" => [$contents, $config];
            }
        }
    }

    /** @dataProvider situations */
    public function testMixBehavesAsLaravelsOwn(array $files, array $config): void
    {
        foreach ($files as $name => $content) {
            $this->write("public/$name", $content);
            $this->write("public/admin/$name", $content);
        }
        config($config);
        self::assertNotInstanceOf(StockMix::class, app(StockMix::class));
        foreach (['js/app.js', '/js/app.js', 'a.css', 'nope.js'] as $path) {
            foreach ([[], [''], ['admin'], ['/admin'], ['admin/'], ['elsewhere']] as $directory) {
                $arguments = [$path, ...$directory];
                self::assertSame($this->outcome(new StockMix(), $arguments), $this->outcome('mix', $arguments));
            }
        }
    }

    public function testTheDeliberateDifferences(): void
    {
        config(['app.mix_url' => 'https://cdn.example']);
        $manifest = ['/a.svg' => '/a.svg?id=1', '/b.js' => 'https://other.example/b.js', '/c.js' => '/"><c.js'];
        $this->write('public/mix-manifest.json', "\u{FEFF}" . json_encode($manifest));
        self::assertSame('https://cdn.example/a.svg?id=1#cart', (string) mix('a.svg#cart'));
        self::assertSame('https://other.example/b.js', (string) mix('b.js'));
        self::assertSame('https://cdn.example/%22%3E%3Cc.js', (string) mix('c.js'));
        $this->write('public/mix-manifest.json', '{');
        self::assertSame('https://cdn.example/a.svg?id=1', (string) mix('a.svg'));
        $this->write('public/hot', 'http://localhost:9001/');
        self::assertSame('//localhost:9001/a.svg', (string) mix('a.svg'));
    }

    public function testALongLivedWorkerFollowsDeploysAndEachRequestsConfiguration(): void
    {
        $this->write('views/page.blade.php', '{{ mix("js/app.js") }}');
        foreach ([1, 2] as $id) {
            $this->build($id);
            // What Octane does before each request.
            $sandbox = $id === 1 ? $this->app : clone $this->app;
            Application::setInstance($sandbox);
            $sandbox->instance('config', clone $sandbox['config']);
            config(['app.mix_url' => "//cdn$id.example"]);
            self::assertSame("//cdn$id.example/js/app.js?id=$id", view('page')->render());
        }
        $sandbox->instance('path.public', dirname($this->build(3, 'other')));
        self::assertSame('//cdn2.example/js/app.js?id=3', (string) mix('js/app.js'));
    }

    public function testEachRenderIsOneDocument(): void
    {
        $this->write('views/layout.blade.php', "@styleTags\n@yield('body')\n@scriptTags('app', ['defer' => true])");
        $this->write('views/form.blade.php', "@requireEntry('form')");
        $this->write('views/page.blade.php', "@extends('layout')\n@section('body') @include('form') @endsection");
        $this->write('views/fails.blade.php', "@scriptTags('app') @assetUrl('nope')");
        foreach ([1, 2] as $id) {
            $this->build($id);
            $this->app->instance('csp-nonce', "n$id");
            self::assertStringContainsString('"nope"', self::thrown(fn () => view('fails')->render())->getMessage());
            $html = view('page')->render();
            $files = ['css/form.css', 'js/manifest.js', 'js/app.js', 'js/form.js'];
            self::assertSame(array_map(fn ($file) => "/$file?id=$id", $files), self::urls($html));
            self::assertSame([4, 3], [substr_count($html, "nonce=\"n$id\""), substr_count($html, ' defer')]);
        }
    }

    public function testTheDirectivesReadAnyManifest(): void
    {
        $this->write('public/build/manifest.json', ['a.js' => ['file' => 'a&1.js']]);
        config(['assetmap.manifest' => public_path('build'), 'assetmap.options.base_url' => '/build/']);
        $this->write('views/page.blade.php', "@assetUrl('a.js')\n@reactRefreshTag");
        self::assertSame('/build/a&amp;1.js', view('page')->render());
    }
}
