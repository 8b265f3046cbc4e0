<?php

declare(strict_types=1);

namespace AssetMap\Tests;

use AssetMap\Laravel\Documents;
use AssetMap\Twig\AssetMapExtension;
use Illuminate\Foundation\Testing\Concerns\InteractsWithContainer;
use Illuminate\Support\Facades\View;
use Illuminate\Support\Str;
use Illuminate\View\Factory;
use Twig\Environment;
use Twig\Loader\ArrayLoader;

final class BladeTest extends LaravelTestCase
{
    use InteractsWithContainer;

    private const LAYOUT = <<<'BLADE'
        <html><head>@styleTags('app')</head>
        <body>{!! $slot ?? '' !!}@yield('body') @scriptTags('app', ['defer' => true]) @stack('js')</body></html>
        BLADE;
    private const EVERYTHING = 'app.css form.css manifest.js app.js form.js';

    protected function setUp(): void
    {
        parent::setUp();
        $this->build(1);
        $this->views([
            'layout' => self::LAYOUT,
            'components/layout' => self::LAYOUT,
            'form' => "@requireEntry('form')\n<form></form>",
        ]);
    }

    public static function pages(): iterable
    {
        $body = fn ($body) => "@extends('layout') @section('body') $body @endsection";
        $form = "@scriptTags('form')";
        yield 'push' => ["@extends('layout') @push('js') $form @endpush", 'app.css manifest.js app.js form.js'];
        yield 'unprinted' => ["@extends('layout') @section('no') $form @endsection", 'app.css manifest.js app.js'];
        yield 'before the layout' => [$body($form), 'app.css manifest.js form.js app.js'];
        yield 'include' => [$body("@include('form')"), self::EVERYTHING];
        yield 'each' => [$body("@each('form', [1, 2], 'item')"), self::EVERYTHING];
        yield 'a view in an echo' => [$body("{!! view('form') !!}"), self::EVERYTHING];
        yield 'outside any section' => ["@extends('layout') @requireEntry('form')", self::EVERYTHING];
        yield 'component' => ["<x-layout>@include('form')</x-layout>", self::EVERYTHING];
        yield 'objects' => [$body("@requireEntry(collect([" . Str::class . "::of('form')]))"), self::EVERYTHING];
        yield 'print' => [
            $body("@styleTags('app', collect(['media' => " . Str::class . "::of('print')]))"),
            'app.css app.css manifest.js app.js',
        ];
    }

    /** @dataProvider pages */
    public function testEachFileIsLoadedOnceAndInOrder(string $page, string $files): void
    {
        $this->views(['page' => $page]);
        self::assertSame($files, self::files(view('page')->render()));
        $response = $this->request(fn () => view('page'));
        self::assertSame($files, self::files($response->getContent()));
        self::assertSame('page', $response->original->name());
    }

    public function testEachRenderHasItsOwnVersionAndNonceEvenAfterAFailure(): void
    {
        $this->views([
            'page' => "@extends('layout') @section('body') @include('form') @endsection",
            'fails' => "@scriptTags('app') @requireEntry('https://x.example/a.js') @assetUrl('nope')",
        ]);
        foreach ([1, 2] as $id) {
            $this->build($id);
            $this->app->instance('csp-nonce', "n$id");
            self::assertStringContainsString('"nope"', self::thrown(fn () => view('fails')->render())->getMessage());
            $html = view('page')->render();
            self::assertSame(self::EVERYTHING, self::files($html));
            $count = fn ($text) => substr_count($html, $text);
            self::assertSame([5, 5, 3], array_map($count, ["?id=$id", "nonce=\"n$id\"", ' defer']));
        }
    }

    public function testAMailInsideAViewIsADocumentOfItsOwn(): void
    {
        $this->views([
            'mail' => "<html><head></head><body>@include('form')</body></html>",
            'snippet' => "@requireEntry('form') @styleTags",
            'page' => "@extends('layout') @section('body') @php(\$send(view(\$mail)->render())) @endsection",
        ]);
        $send = function ($html) use (&$sent) {
            $sent = self::files($html);
        };
        $page = view('page', ['mail' => 'mail', 'send' => $send])->render();
        self::assertSame(['app.css manifest.js app.js', 'form.css manifest.js form.js'], [self::files($page), $sent]);
        view('page', ['mail' => 'snippet', 'send' => $send])->render();
        self::assertStringStartsWith('form.css', $sent);
    }

    public function testACachedFragmentKeepsItsRequires(): void
    {
        $cached = null;
        foreach ([1, 2] as $id) {
            $this->build($id);
            $html = $this->request(function () use (&$cached) {
                return view('layout', ['slot' => $cached ??= view('form')->render()]);
            })->getContent();
            self::assertSame([self::EVERYTHING, 5], [self::files($html), substr_count($html, "?id=$id")]);
        }
    }

    public function testAResponseThatIsPiecedTogetherIsFinished(): void
    {
        $this->views(['url' => "@requireEntry('https://x.example/a.js')", 'tags' => "@scriptTags('form')"]);
        $response = $this->request(function () {
            $html = view('layout')->render() . view('tags')->render() . view('url')->render();
            return response($html, 200, ['Content-Length' => strlen($html)]);
        });
        self::assertSame('app.css manifest.js app.js form.js a.js', self::files($response->getContent()));
        self::assertSame((string) strlen($response->getContent()), $response->headers->get('Content-Length'));
    }

    /** Renders as Livewire does: by itself, before the layout, with the component shared and the pushes moved. */
    public function testALivewirePageKeepsItsRootElementAndLoadsEachFileOnce(): void
    {
        $this->views([
            'live' => "@requireEntry('form')\n<div>@push('js') @scriptTags('form') @endpush</div>",
            'shell' => "@push('js') {!! \$pushed !!} @endpush <x-layout>{!! \$component_html !!}</x-layout>",
        ]);
        View::share('__livewire', new \stdClass());
        $html = view('live')->render(function () use (&$pushed) {
            $pushed = View::yieldPushContent('js');
        });
        View::share('__livewire', null);
        self::assertMatchesRegularExpression('~^\s*<div>\s*</div><script [^>]*></script>$~', $html);
        $page = view('shell', ['component_html' => $html, 'pushed' => $pushed])->render();
        self::assertSame(self::EVERYTHING, self::files($page));
    }

    public function testSectionsAndFragmentsAreFinished(): void
    {
        $this->views(['parts' => "@section('a') @requireEntry('form') @styleTags @endsection "
            . "@section('b') @scriptTags('app') @endsection"]);
        $sections = array_map(self::files(...), view('parts')->renderSections());
        self::assertSame(['a' => 'form.css', 'b' => 'manifest.js app.js form.js'], $sections);
    }

    public function testAPageWithNoDirectiveIsLeftAlone(): void
    {
        $this->views(['page' => str_repeat('<script src="{{ mix("js/app.js") }}"></script>', 2) . '{{ $text }}']);
        $text = '<script type="text/x-assetmap" data-require="form"></script>';
        self::assertSame(
            str_repeat('<script src="/js/app.js?id=1"></script>', 2) . e($text),
            $this->request(fn () => view('page', ['text' => $text]))->getContent()
        );
    }

    public function testTheHostIsEachRequestsAssetUrl(): void
    {
        $this->views(['page' => "@assetUrl('js/app.js')"]);
        $cases = [
            [['app.asset_url' => 'https://a.example/'], 'https://a.example'],
            [['app.asset_url' => '/shop'], '/shop'],
            [['app.asset_url' => 'public'], ''],
            [['app.asset_url' => '/shop', 'app.mix_url' => '//mix.example'], '//mix.example'],
            [['assetmap.options.asset_host' => '/own'], '/own'],
        ];
        foreach ($cases as [$config, $host]) {
            config($config);
            self::assertSame("$host/js/app.js?id=1", view('page')->render());
        }
    }

    public function testAUrlDoesNotReadTheNonce(): void
    {
        $this->app->bind('csp-nonce', fn () => self::fail('The nonce was read'));
        $this->views(['page' => "@assetUrl('js/app.js')"]);
        self::assertSame('/js/app.js?id=1', $this->request(fn () => view('page'))->getContent());
    }

    public function testWithoutMixSwitchesTheDirectivesOffUnderTests(): void
    {
        config(['assetmap.manifest' => public_path('not-built'), 'app.env' => 'testing']);
        $this->views(['page' => "<x-layout>@include('form')</x-layout>"]);
        $this->withoutMix();
        self::assertSame('', self::files(view('page')->render()));
        config(['app.env' => 'production']);
        self::assertStringContainsString('not-built', self::thrown(fn () => view('page')->render())->getMessage());
    }

    public function testTheDirectivesReadAnyManifest(): void
    {
        $this->write('public/build/manifest.json', ['a.js' => ['file' => 'a&1.js'], 'f.ttf' => ['file' => 'f.ttf']]);
        config(['assetmap.manifest' => public_path('build'), 'assetmap.options.base_url' => '/build/']);
        $this->views(['page' => "@assetUrl('a.js')\n@reactRefreshTag\n@preloadTags('f.ttf')"]);
        self::assertStringStartsWith('/build/a&amp;1.js<link rel="preload"', view('page')->render());
    }

    public function testWhatAnEarlierPackageSetOnTheViewsIsKept(): void
    {
        $this->boot(fn () => View::share('slot', 'shared'));
        $this->views(['page' => "@extends('layout') @push('js') @scriptTags('form') @endpush"]);
        $html = View::make('page')->render();
        self::assertSame('app.css manifest.js app.js form.js', self::files($html));
        self::assertStringContainsString('<body>shared', $html);
    }

    public function testAnotherViewFactoryGetsTagsInOrder(): void
    {
        $this->boot(fn () => $this->app->extend('view', function (Factory $stock) {
            $parts = [$stock->getEngineResolver(), $stock->getFinder(), $stock->getDispatcher()];
            return new class (...$parts) extends Factory {
            };
        }));
        $this->views(['page' => "@extends('layout') @section('body') @include('form') @endsection"]);
        foreach ([1, 2] as $again) {
            self::assertSame(self::EVERYTHING, self::files(view('page')->render()));
        }
    }

    public function testViewsThatTheFirstReleaseCompiledStillRun(): void
    {
        $call = '<?php echo \\' . Documents::class . '::page($__env)';
        $this->write('views/old.php', "{$call}->require('form') ?>{$call}->scriptTags('app', ['defer']) ?>");
        self::assertSame('manifest.js app.js form.js form.css', self::files(view('old')->render()));
    }

    public function testTheManualsSetUpWorks(): void
    {
        $entry = fn ($name) => ['file' => "$name.js", 'name' => $name, 'isEntry' => true, 'css' => ["$name.css"]];
        $build = ['a.js' => $entry('app'), 'f.js' => $entry('form'), 'images/logo.svg' => ['file' => 'logo.svg']];
        $this->write('public/build/manifest.json', $build);
        $config = $this->write('config/assetmap.php', self::snippets('laravel', 'php')[0]);
        config(['assetmap' => require $config]);
        $this->views(['page' => self::snippets('laravel', 'blade')[0]]);
        $files = array_map(fn ($file) => "/build/$file", ['app.css', 'form.css', 'logo.svg', 'app.js', 'form.js']);
        self::assertSame($files, self::urls($this->request(fn () => view('page'))->getContent()));
    }

    public function testTwigFollowsLaravelsSettings(): void
    {
        config(['app.asset_url' => '//cdn.example']);
        $this->app->instance('csp-nonce', 'n');
        $twig = new Environment(new ArrayLoader(['page' => '{{ style_tags("app") }}']));
        $twig->addExtension(app(AssetMapExtension::class));
        $tag = '<link rel="stylesheet" href="//cdn.example/css/app.css?id=1" nonce="n">';
        self::assertSame($tag, $twig->render('page'));
    }
}
