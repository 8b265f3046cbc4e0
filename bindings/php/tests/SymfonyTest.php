<?php

declare(strict_types=1);

namespace AssetMap\Tests;

use AssetMap\Symfony\VersionStrategy;
use Symfony\Component\Asset\Exception\AssetNotFoundException;
use Symfony\Component\Asset\Exception\RuntimeException;
use Symfony\Component\Asset\PathPackage;
use Symfony\Component\Asset\UrlPackage;
use Symfony\Component\Asset\VersionStrategy\JsonManifestVersionStrategy;

final class SymfonyTest extends SiteTestCase
{
    public function testPackagesGiveTheSameUrlsAsWithTheStockStrategy(): void
    {
        $manifest = ['a.js' => 'a.1.js', 'b.js' => '/build/b.1.js', 'c.js' => 'https://cdn.example/c.js'];
        $path = $this->write('manifest.json', $manifest);
        $answers = fn ($strategy) => array_map(
            fn ($name) => [
                (new PathPackage('/base', $strategy))->getUrl($name),
                (new UrlPackage(['https://1.example', 'https://2.example/x'], $strategy))->getUrl($name),
                $strategy->getVersion($name),
            ],
            [...array_keys($manifest), 'missing.png', '/missing.png', '//x.example/y.js']
        );
        self::assertSame($answers(new JsonManifestVersionStrategy($path)), $answers(new VersionStrategy($path)));
    }

    public function testAMissingManifestIsNoErrorOutsideStrictMode(): void
    {
        self::assertSame('js/app.js', (new VersionStrategy("$this->root/public"))->applyVersion('js/app.js'));
    }

    public function testAFinishedUrlOfEncoresStaysAsItIs(): void
    {
        $strategy = new VersionStrategy($this->write('manifest.json', ['build/a.js' => '/build/a.js?v=1']));
        self::assertSame('/build/a.js?v=1', $strategy->applyVersion('/build/a.js?v=1'));
    }

    public function testFailuresAreSymfonysOwn(): void
    {
        $strategy = new VersionStrategy("$this->root/public", true);
        self::assertInstanceOf(RuntimeException::class, self::thrown(fn () => $strategy->applyVersion('js/app.js')));
        $this->build(1);
        self::assertSame('/js/app.js?id=1', $strategy->applyVersion('js/app.js'));
        $miss = self::thrown(fn () => $strategy->applyVersion('js/ap.js'));
        self::assertInstanceOf(AssetNotFoundException::class, $miss);
        self::assertSame(['/js/app.js'], $miss->getAlternatives());
    }
}
