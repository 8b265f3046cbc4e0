<?php

declare(strict_types=1);

namespace AssetMap\Tests;

use Illuminate\Contracts\Config\Repository;
use Illuminate\Foundation\Application;
use Illuminate\Foundation\Http\Events\RequestHandled;
use Illuminate\Foundation\Mix as StockMix;
use Illuminate\Routing\Events\RouteMatched;
use Illuminate\Support\Str;

final class MixTest extends LaravelTestCase
{
    private function observed(callable $mix, array $arguments): array
    {
        $this->reported = [];
        // Laravel passes a null on to PHP, which calls that deprecated.
        return [self::outcome(fn () => @$mix(...$arguments)), $this->reported];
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
        self::assertTrue(is_subclass_of(app(StockMix::class), StockMix::class));
        foreach (['js/app.js', '/js/app.js', 'a.css', 'nope.js'] as $path) {
            foreach ([[], [''], ['admin'], ['/admin'], ['admin/'], ['elsewhere']] as $directory) {
                $arguments = [$path, ...$directory];
                self::assertSame($this->observed(new StockMix(), $arguments), $this->observed('mix', $arguments));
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

    public function testAPathThatIsNoStringIsTakenAsLaravelTakesIt(): void
    {
        $this->build(1);
        foreach ([null, '', 7, Str::of('js/app.js')] as $path) {
            self::assertSame($this->observed(new StockMix(), [$path]), $this->observed('mix', [$path]));
        }
    }

    public function testAChangeIsSeenAtOnceUnderTestsAndInDebugMode(): void
    {
        $modes = [[['app.env' => 'testing'], 2], [['app.debug' => true], 2], [[], 1]];
        foreach ($modes as $index => [$config, $seen]) {
            $this->boot();
            config($config + ['assetmap.options.poll_interval_ms' => 60000 + $index]);
            $this->build(1);
            mix('js/app.js');
            $this->build(2);
            self::assertSame("/js/app.js?id=$seen", (string) mix('js/app.js'));
            $hot = $this->write('public/hot', 'http://localhost:81');
            self::assertSame($seen === 2, str_starts_with((string) mix('js/app.js'), '//localhost:81'));
            unlink($hot);
        }
    }

    public function testANameThatIsNewerThanTheLastLookIsFound(): void
    {
        config(['assetmap.options.poll_interval_ms' => 60000]);
        $this->build(1);
        mix('js/app.js');
        $this->write('public/mix-manifest.json', ['/js/app.js' => '/js/app.js', '/new.js' => '/new.js?id=2']);
        self::assertSame(['/new.js?id=2', []], [(string) mix('new.js'), $this->reported]);
    }

    public function testWithReloadingOffNeitherDebugModeNorAMissLooksAgain(): void
    {
        config(['assetmap.options.reload' => 'off', 'app.debug' => true]);
        $this->build(1);
        mix('js/app.js');
        $this->build(2);
        self::thrown(fn () => mix('nope.js'));
        self::assertSame('/js/app.js?id=1', (string) mix('js/app.js'));
    }

    public function testARequestKeepsOneVersion(): void
    {
        $this->build(1);
        $action = fn () => mix('js/manifest.js') . ' ' . ($this->build(2) ? mix('js/app.js') : '');
        self::assertSame('/js/manifest.js?id=1 /js/app.js?id=1', $this->request($action)->getContent());
        self::assertSame('/js/app.js?id=2', (string) mix('js/app.js'));
    }

    public function testAMockedConfigurationGetsOnlyLaravelsOwnCalls(): void
    {
        $this->build(1);
        $config = \Mockery::mock(Repository::class);
        $config->shouldReceive('get')->with('app.mix_url')->once()->andReturn('//cdn.example');
        $this->app->instance('config', $config);
        self::assertSame('//cdn.example/js/app.js?id=1', (string) mix('js/app.js'));
        \Mockery::close();
    }

    public function testOptionsForOneBuildReachNoOther(): void
    {
        $this->build(1);
        $this->build(2, 'public/vendor/pkg');
        config(['assetmap.manifest' => public_path('build'), 'assetmap.options.format' => 'vite']);
        self::assertSame('/js/app.js?id=1', (string) mix('js/app.js'));
        self::assertSame('/vendor/pkg/js/app.js?id=2', (string) mix('js/app.js', 'vendor/pkg'));

        $this->build(3, 'public/own');
        config(['assetmap.manifest' => public_path('own'), 'assetmap.options' => ['stub' => true]]);
        self::assertStringNotContainsString('id=3', (string) mix('js/app.js', 'own'));
    }

    public function testARequestThatEndsWithNoResponseLetsGoOfItsVersion(): void
    {
        $this->build(1);
        event(new RouteMatched(null, request()));
        mix('js/app.js');
        event(new RequestHandled(request(), null));
        $this->build(2);
        self::assertSame('/js/app.js?id=2', (string) mix('js/app.js'));
    }

    public function testAPublicFolderInAnArchiveIsLeftToLaravel(): void
    {
        (new \PharData("$this->root/site.tar"))->addFile($this->build(1), 'public/mix-manifest.json');
        $this->app->setBasePath("phar://$this->root/site.tar");
        self::assertSame('/js/app.js?id=1', (string) mix('js/app.js'));
    }

    public function testAMistakeInTheOptionsIsNamed(): void
    {
        $this->build(1);
        config(['assetmap.options.reload' => 'often']);
        self::assertStringContainsString('option reload', self::thrown(fn () => mix('js/app.js'))->getMessage());
    }

    public function testAnotherPackagesMixStays(): void
    {
        $this->boot(fn () => $this->app->instance(StockMix::class, fn () => 'theirs'));
        self::assertSame('theirs', mix('js/app.js'));
    }
}
