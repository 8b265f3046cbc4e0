<?php

declare(strict_types=1);

namespace AssetMap\Tests;

use AssetMap\AssetNotFound;
use AssetMap\Resolver;
use AssetMap\Twig\AssetMapExtension;
use Twig\Environment;
use Twig\Loader\ArrayLoader;
use Twig\TwigFunction;

final class TwigTest extends SiteTestCase
{
    private const SHARED = [
        'base' => '<html><head>{{ style_tags("app") }}</head><body>{% block body %}{% endblock %}'
            . '{{ include("scripts", with_context = false) }}'
            . '{% if block("js") is defined and block("js") is not empty %}{{ block("js") }}{% endif %}</body></html>',
        'scripts' => '{{ script_tags("app", {defer: true}) }}',
        'form' => '{% block field %}{{ require_entry("form") }}<form></form>{% endblock %}',
    ];
    private const EVERYTHING = 'app.css form.css manifest.js app.js form.js';

    private function twig(array $templates, ?\Closure $nonce = null, array $options = []): Environment
    {
        $twig = new Environment(new ArrayLoader($templates + self::SHARED), $options + ['autoescape' => 'html']);
        $twig->addExtension(new AssetMapExtension(new Resolver($this->build(1), self::EAGER), $nonce));
        return $twig;
    }

    public function testMixIsAFilterAndAFunctionWhoseResultIsEscaped(): void
    {
        $twig = $this->twig(['page' => '{{ "css/app.css"|mix }} {{ mix("/js/app.js?a=\"<") }}']);
        self::assertSame('/css/app.css?id=1 /js/app.js?id=1&amp;a=&quot;&lt;', $twig->render('page'));
    }

    public function testTagsAreNotEscapedAgainButTheirAttributesAre(): void
    {
        $twig = $this->twig(['page' => '{{ style_tags("app", {media: value}) }}{{ runtime_tag() }}'], fn () => 'n');
        self::assertSame(
            '<link rel="stylesheet" href="/css/app.css?id=1" nonce="n" media="&quot;&gt;">',
            $twig->render('page', ['value' => '">'])
        );
    }

    public function testEachRenderIsOneDocument(): void
    {
        $twig = $this->twig([
            'layout' => '{% block body %}{% endblock %}{{ script_tags("app") }}{{ script_tags(["app"]) }}',
            'macros' => '{% macro form() %}{{ require_entry("form") }}{% endmacro %}',
            'partial' => '{% import "macros" as macros %}{{ macros.form() }}',
            'page' => '{% extends "layout" %}{% block body %}{% include "partial" only %}{% endblock %}',
        ]);
        foreach ([1, 2] as $id) {
            $this->build($id);
            $expected = ["/js/manifest.js?id=$id", "/js/app.js?id=$id", "/js/form.js?id=$id", "/css/form.css?id=$id"];
            self::assertSame($expected, self::urls($twig->render('page')));
        }
    }

    public static function pages(): iterable
    {
        $body = fn ($body) => "{% extends 'base' %}{% block body %}$body{% endblock %}";
        yield 'a tested block' => [
            '{% extends "base" %}{% block js %}{{ script_tags("form") }}{% endblock %}',
            'app.css manifest.js app.js form.js',
        ];
        yield 'unprinted' => [$body('{% set x %}{{ script_tags("form") }}{% endset %}'), 'app.css manifest.js app.js'];
        yield 'include' => [$body('{% include "form" %}'), self::EVERYTHING];
        yield 'include()' => [$body('{{ include("form") }}'), self::EVERYTHING];
        yield 'embed' => [$body('{% embed "form" %}{% endembed %}'), self::EVERYTHING];
        yield 'block()' => [$body('{{ block("field", "form") }}'), self::EVERYTHING];
        yield 'do' => ['{% extends "base" %}{% do require_entry("form") %}', self::EVERYTHING];
        yield 'in an attribute' => [$body('<p title="{{ require_entry("form") }}">'), self::EVERYTHING];
        yield 'a captured name' => [$body('{% set n %}form{% endset %}{{ require_entry([n]) }}'), self::EVERYTHING];
    }

    /** @dataProvider pages */
    public function testEachFileIsLoadedOnceAndInOrder(string $page, string $files): void
    {
        $sorted = fn (string $files) => collect(explode(' ', $files))->sortBy(fn ($file) => $file[-2] === 'j')->all();
        foreach ([false, true] as $yields) {
            $twig = $this->twig(["page $yields" => $page], options: ['use_yield' => $yields]);
            self::assertSame($files, self::files($twig->render("page $yields")));
            ob_start();
            $twig->display("page $yields");
            self::assertSame(array_values($sorted($files)), array_values($sorted(self::files(ob_get_clean()))));
        }
    }

    public function testABlockThatIsRenderedAloneHasItsRequires(): void
    {
        $html = $this->twig([])->load('form')->renderBlock('field');
        self::assertSame('form.css manifest.js form.js', self::files($html));
    }

    public function testAMailInsideAPageIsADocumentOfItsOwn(): void
    {
        $twig = $this->twig([
            'mail' => '<html><head></head><body>{% include "form" %}</body></html>',
            'with mail' => '{% extends "base" %}{% block body %}{{ send() }}{% endblock %}',
        ]);
        $twig->addFunction(new TwigFunction('send', function () use ($twig, &$sent) {
            $sent = self::files($twig->render('mail'));
        }));
        $page = self::files($twig->render('with mail'));
        self::assertSame(['app.css manifest.js app.js', 'form.css manifest.js form.js'], [$page, $sent]);
    }

    public function testPausedRendersDoNotMix(): void
    {
        $twig = $this->twig([
            'slow' => '<head></head>{{ require_entry(name) }}{{ pause() }}<p>{{ script_tags() }}</body>',
        ]);
        $twig->addFunction(new TwigFunction('pause', fn () => \Fiber::getCurrent() ? \Fiber::suspend() : ''));
        $names = ['app', 'form'];
        $fibers = array_map(fn ($name) => new \Fiber(function () use ($twig, $name) {
            // Before 3.9, Twig renders into PHP's one stack of output buffers.
            return method_exists($twig->load('slow'), 'stream') ? $twig->render('slow', ['name' => $name]) : null;
        }), $names);
        array_map(fn ($fiber) => $fiber->start(), $fibers);
        $fibers[0]->isSuspended() or self::markTestSkipped('This Twig cannot pause');
        array_map(fn ($fiber) => $fiber->resume(), array_reverse($fibers));
        self::assertSame(
            ['app.css manifest.js app.js', 'form.css manifest.js form.js'],
            array_map(fn ($fiber) => self::files($fiber->getReturn()), $fibers)
        );

        $streams = array_map(fn ($name) => $twig->load('slow')->stream(['name' => $name]), $names);
        for ($html = ['', '']; $streams[0]->valid() || $streams[1]->valid();) {
            foreach ($streams as $index => $stream) {
                $html[$index] .= $stream->current();
                $stream->next();
            }
            self::assertSame('app.css manifest.js app.js', self::files($twig->render('base')));
        }
        self::assertSame(
            ['manifest.js app.js app.css', 'manifest.js form.js form.css'],
            array_map(self::files(...), $html)
        );
    }

    public function testTextThatIsNotHtmlGetsNoMarkAndNoTag(): void
    {
        $twig = $this->twig(['mail.txt.twig' => '{% include "form" %}']);
        self::assertSame('<form></form>', $twig->render('mail.txt.twig'));
    }

    public function testAPageWithNoTagHelperNeedsNoManifestAndNoNonce(): void
    {
        $twig = $this->twig(['plain' => '{{ mix("js/app.js") }}'], fn () => self::fail('The nonce was read'));
        self::assertSame('/js/app.js?id=1', $twig->render('plain'));
        $twig = new Environment(new ArrayLoader(['text' => '<p>']));
        $twig->addExtension(new AssetMapExtension(new Resolver("$this->root/none", ['lazy' => true])));
        self::assertSame('<p>', $twig->render('text'));
    }

    /** Those begin by holding the result of document(), and finish nothing. */
    public function testTemplatesThatTheFirstReleaseCompiledStillRun(): void
    {
        $twig = $this->twig([]);
        $held = $twig->getExtension(AssetMapExtension::class)->document();
        self::assertSame('', $twig->getFunction('require_entry')->getCallable()('form'));
        $tags = $twig->getFunction('script_tags')->getCallable()('app');
        self::assertSame(['manifest.js app.js form.js', false], [self::files($tags), $held->isFinished]);
    }

    public function testAFailedRenderLeavesNothingForTheErrorPage(): void
    {
        $styles = '{{ style_tags("app") }}';
        $twig = $this->twig(['page' => $styles . '{{ mix("nope") }}', 'error' => $styles]);
        $failure = self::thrown(fn () => $twig->render('page'));
        self::assertInstanceOf(AssetNotFound::class, $failure->getPrevious());
        self::assertSame(['/css/app.css?id=1'], self::urls($twig->render('error')));
    }

    public function testAManifestArgumentIsRefusedRatherThanIgnored(): void
    {
        $this->expectExceptionMessage('mix takes only a path');
        $this->twig(['page' => '{{ mix("js/app.js", "admin") }}'])->render('page');
    }
}
