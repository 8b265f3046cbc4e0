<?php

declare(strict_types=1);

namespace AssetMap\Tests;

use AssetMap\Laravel\Vite;
use Illuminate\Foundation\Testing\Concerns\InteractsWithContainer;
use Illuminate\Foundation\Vite as StockVite;
use Illuminate\Http\Request;
use Illuminate\Support\Facades\Vite as Facade;
use Illuminate\Support\Str;

/** Laravel's own class is the oracle. */
final class ViteTest extends LaravelTestCase
{
    use InteractsWithContainer;

    private const BUILD = [
        '_shared.css' => ['file' => 'assets/shared-1.css', 'integrity' => 'sha256-s', 'custom' => 'c'],
        'app.js' => [
            'file' => 'assets/app-1.js', 'src' => 'app.js', 'isEntry' => true, 'integrity' => 'sha256-a',
            'imports' => ['_shared.js'], 'css' => ['assets/app-1.css'], 'dynamicImports' => ['lazy.js'],
        ],
        '_shared.js' => ['file' => 'assets/shared-1.js', 'imports' => ['_deep.js'], 'css' => ['assets/shared-1.css']],
        '_deep.js' => ['file' => 'assets/deep-1.js', 'imports' => ['_shared.js'], 'css' => ['assets/deep-1.css']],
        'lazy.js' => ['file' => 'assets/lazy-1.js', 'src' => 'lazy.js', 'css' => ['assets/site-1.css']],
        'site.css' => ['file' => 'assets/site-1.css', 'src' => 'site.css', 'isEntry' => true],
        'logo.svg' => ['file' => 'assets/logo-1.svg', 'src' => 'logo.svg'],
    ];

    protected function setUp(): void
    {
        class_exists(StockVite::class) or self::markTestSkipped('This Laravel has no @vite');
        parent::setUp();
    }

    private function deploy(int $id): void
    {
        $this->write('public/build/manifest.json', str_replace('-1.', "-$id.", json_encode(self::BUILD)));
    }

    private static function uses(StockVite $vite, array $entries): array
    {
        $calls = [
            fn () => $vite($entries),
            fn () => $vite(collect($entries), 'build'),
            fn () => $vite($entries[0]),
            fn () => $vite([]),
            fn () => $vite('nope.js'),
            fn () => $vite('/app.js'),
            fn () => $vite($entries, 'elsewhere'),
            fn () => $vite->withEntryPoints($entries)->toHtml(),
            fn () => $vite->asset('logo.svg'),
            fn () => $vite->asset("no\xFFpe.svg"),
            fn () => $vite->content('logo.svg'),
            fn () => $vite->content('site.css'),
            fn () => $vite->manifestHash(),
            fn () => $vite->reactRefresh(),
            fn () => $vite->preloadedAssets(),
        ];
        return array_map(self::outcome(...), $calls);
    }

    public static function settings(): iterable
    {
        $seen = fn ($src, $url, $chunk, $manifest) => ['data-seen' => md5(json_encode(func_get_args()))];
        yield 'none' => [fn () => null];
        yield 'nonce' => [fn ($vite) => $vite->useCspNonce('n')];
        yield 'integrity key' => [fn ($vite) => $vite->useIntegrityKey('custom')];
        yield 'no integrity' => [fn ($vite) => $vite->useIntegrityKey(false)];
        yield 'fixed attributes' => [fn ($vite) => $vite
            ->useScriptTagAttributes(['data-navigate-track' => 'reload', 'async', 'defer' => true, 'no' => null])
            ->useStyleTagAttributes(['crossorigin' => 'anonymous', 'media' => false])];
        yield 'callbacks' => [fn ($vite) => $vite
            ->useScriptTagAttributes($seen)->useStyleTagAttributes($seen)->usePreloadTagAttributes($seen)];
        yield 'no preloads' => [fn ($vite) => $vite->usePreloadTagAttributes(false)];
        yield 'a callback that calls back' => [fn ($vite) => $vite->useScriptTagAttributes(
            fn (...$all) => ['data-logo' => $vite->asset('logo.svg'), 'data-count' => count($all[3] ?? [])]
        )];
        yield 'ASSET_URL' => [fn () => config(['app.asset_url' => 'https://cdn.example'])];
        yield 'own paths' => [fn ($vite) => $vite->createAssetPathsUsing(fn ($path) => "/p/$path")];
        yield 'another file' => [fn ($vite) => $vite->useManifestFilename('other.json')];
    }

    /** @dataProvider settings */
    public function testEveryCallGivesWhatLaravelsOwnGives(\Closure $configure): void
    {
        $this->write('public/build/assets/logo-1.svg', '<svg/>');
        $this->write('public/build/other.json', ['app.js' => ['file' => 'other.js', 'src' => 'app.js']]);
        $states = [fn () => null, fn () => $this->deploy(1), fn () => $this->write('public/hot', "http://[::1]:5\n")];
        foreach ($states as $state) {
            $state();
            $this->boot();
            self::assertInstanceOf(Vite::class, app(StockVite::class));
            $both = [new StockVite(), app(StockVite::class)];
            array_map($configure, $both);
            self::assertSame(...array_map(fn ($vite) => self::uses($vite, ['app.js', 'site.css']), $both));
        }
    }

    public function testRandomBuildsGiveLaravelsTags(): void
    {
        mt_srand(16);
        $some = fn (string $format) => array_map(fn () => sprintf($format, mt_rand(0, 11)), range(0, mt_rand(0, 2)));
        foreach (range(1, 40) as $round) {
            $build = [];
            foreach (range(0, 11) as $index) {
                $build["s$index.css"] = ['file' => sprintf('%d.css', mt_rand(0, 11)), 'integrity' => "sha256-$index"];
                $build["c$index.js"] = ['file' => "$index.js", 'src' => "c$index.js"] + array_filter(
                    ['imports' => $some('c%d.js'), 'dynamicImports' => $some('c%d.js'), 'css' => $some('%d.css')],
                    fn () => mt_rand(0, 2) > 0
                );
            }
            $this->write("public/b$round/manifest.json", $build);
            $entries = $some('c%d.js');
            $tags = function (StockVite $vite) use ($entries, $round): string {
                $round % 2 && method_exists($vite, 'prefetch') && $vite->prefetch(3);
                return $vite($entries, "b$round")->toHtml();
            };
            self::assertSame($tags(new StockVite()), $tags(new Vite()));
        }
    }

    public function testLaterRequestsGetTheirOwnNonceHostAndSettings(): void
    {
        $this->deploy(1);
        mt_srand(16);
        $pick = fn (...$choices) => $choices[mt_rand(0, count($choices) - 1)];
        foreach (range(1, 150) as $round) {
            url()->setRequest(Request::create($pick('https://a.example/', 'http://b.example/')));
            $nonce = $pick(null, "n$round", "a+/$round=", '', Str::of("o$round"));
            $attributes = $pick([], ['crossorigin' => 'anonymous'], ['id' => Str::of("i$round")]);
            $paths = $pick(null, fn ($path) => "/$path", fn ($path) => "/$path?" . $round % 2);
            $prefetches = $pick(false, true) && method_exists(StockVite::class, 'prefetch');
            $entries = $pick(['app.js', 'site.css'], ['site.css', 'app.js'], ['lazy.js', 'app.js']);
            $request = function (StockVite $vite) use ($nonce, $attributes, $paths, $prefetches, $entries): array {
                $nonce === null || $vite->useCspNonce($nonce);
                $prefetches && $vite->prefetch(2);
                $vite->useScriptTagAttributes($attributes)->createAssetPathsUsing($paths);
                return [...array_map(fn ($entry) => $vite($entry)->toHtml(), $entries), $vite->preloadedAssets()];
            };
            self::assertSame($request(new StockVite()), $request(new Vite()));
        }
    }

    public function testTheLastGoodBuildIsServedUntilTheNextIsWhole(): void
    {
        $this->views(['page' => '@vite("site.css") <img src="{{ ' . Facade::class . '::asset("logo.svg") }}">']);
        $files = fn () => self::files(view('page')->render());
        $this->deploy(1);
        self::assertSame('site-1.css site-1.css logo-1.svg', $files());
        unlink("$this->root/public/build/manifest.json");
        self::assertSame('site-1.css site-1.css logo-1.svg', $files());
        $this->write('public/build/manifest.json', '{"site.css": {"fi');
        self::assertSame('site-1.css site-1.css logo-1.svg', $files());
        $this->deploy(2);
        self::assertSame('site-2.css site-2.css logo-2.svg', $files());
    }

    public function testARequestKeepsOneVersionUnlessItLacksAName(): void
    {
        $this->deploy(1);
        $response = $this->request(function () {
            $urls = [Facade::asset('logo.svg')];
            $this->deploy(2);
            $urls[] = Facade::asset('logo.svg');
            $this->write('public/build/manifest.json', self::BUILD + ['new.svg' => ['file' => 'new.svg']]);
            return array_map('basename', [...$urls, Facade::asset('new.svg')]);
        });
        self::assertSame('["logo-1.svg","logo-1.svg","new.svg"]', $response->getContent());
    }

    public function testAMacroGetsTheWholeManifest(): void
    {
        $this->deploy(1);
        Facade::macro('everything', fn () => $this->manifest('build'));
        Facade::asset('logo.svg');
        self::assertSame(self::BUILD, Facade::everything());
    }

    public function testWhatAnEarlierPackageSetIsKept(): void
    {
        $this->deploy(1);
        $this->boot(fn () => Facade::useCspNonce('early'));
        self::assertInstanceOf(Vite::class, Facade::getFacadeRoot());
        self::assertSame('early', Facade::cspNonce());

        $theirs = new class extends StockVite {
        };
        $this->boot(fn () => $this->app->singleton(StockVite::class, fn () => $theirs));
        self::assertSame($theirs, app(StockVite::class));
    }

    public function testTheTestSwitchesWork(): void
    {
        config(['app.env' => 'testing']);
        $this->views(['page' => '@vite("app.js")@scriptTags("app")']);
        $this->withoutVite();
        self::assertSame('', view('page')->render());
        $this->withVite();
        self::assertStringContainsString('manifest not found', self::thrown(view('page')->render(...))->getMessage());

        Facade::shouldReceive('asset')->andReturn('mocked');
        self::assertSame('mocked', Facade::asset('logo.svg'));
        \Mockery::close();
    }

    public function testTheDirectivesTakeVitesNonce(): void
    {
        $this->build(1);
        $this->views(['page' => '@styleTags("app")']);
        Facade::useCspNonce('n');
        self::assertSame('<link rel="stylesheet" href="/css/app.css?id=1" nonce="n">', view('page')->render());
    }
}
