<?php

declare(strict_types=1);

namespace AssetMap\Tests;

use AssetMap\AssetNotFound;
use AssetMap\Resolver;
use AssetMap\Twig\AssetMapExtension;
use Twig\Environment;
use Twig\Loader\ArrayLoader;

final class TwigTest extends SiteTestCase
{
    private function twig(array $templates, ?\Closure $nonce = null): Environment
    {
        $twig = new Environment(new ArrayLoader($templates), ['autoescape' => 'html']);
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
            $expected = ["/js/manifest.js?id=$id", "/js/app.js?id=$id", "/js/form.js?id=$id"];
            self::assertSame($expected, self::urls($twig->render('page')));
        }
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
