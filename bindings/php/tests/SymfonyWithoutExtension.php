<?php

declare(strict_types=1);

namespace AssetMap\Tests;

use AssetMap\Resolver;
use AssetMap\Symfony\VersionStrategy;
use AssetMap\Twig\AssetMapExtension;
use Symfony\Component\Asset\Exception\AssetNotFoundException;

final class SymfonyWithoutExtension extends SymfonyTestCase
{
    public function testEachSetUpClearsItsCacheAndGivesTheStockUrls(): void
    {
        $setUps = [
            'enabled' => ['framework' => ['assets' => ['json_manifest_path' => self::MANIFEST]]],
            'named' => ['assetmap' => ['manifest' => 'public']],
            'by-hand' => [
                'framework' => ['assets' => ['version_strategy' => VersionStrategy::class]],
                'services' => [
                    VersionStrategy::class => ['arguments' => [self::MANIFEST]],
                    Resolver::class => ['arguments' => [self::MANIFEST, ['lazy' => true]]],
                    AssetMapExtension::class => ['arguments' => ['@' . Resolver::class], 'tags' => ['twig.extension']],
                ],
            ],
        ];
        foreach ($setUps as $name => $config) {
            self::assertCacheClears($this->application('', $config, "$name-cleared", $name !== 'by-hand'));
            $this->write("$name/public/manifest.json", ['a.js' => 'a.1.js']);
            $template = '{{ asset("a.js") }} {{ asset("b.js") }}';
            $kernel = $this->application($template, $config, $name, $name !== 'by-hand');
            self::assertSame('/a.1.js /b.js', self::page($kernel), $name);
        }
    }

    public function testTheLogSaysSoOnceAndTheHelpersSayHowToInstall(): void
    {
        $kernel = $this->application('{{ script_tags("app") }}');
        $kernel->boot();
        $kernel->reboot(null);
        self::assertStringContainsString('phpize', self::thrown(fn () => self::page($kernel))->getMessage());
        self::assertSame(1, substr_count(file_get_contents("$this->root/error.log"), 'extension is not loaded'));
    }

    public function testTheStrategyReadsSeveralFlatManifestsAndRefusesOthers(): void
    {
        $sources = [$this->write('1.json', ['a' => '1a', 'b' => '1b']), $this->write('2.json', ['b' => '2b'])];
        $strategy = new VersionStrategy($sources, true);
        self::assertSame(['1a', '2b'], array_map($strategy->applyVersion(...), ['a', 'b']));
        self::assertInstanceOf(AssetNotFoundException::class, self::thrown(fn () => $strategy->applyVersion('c')));

        $vite = new VersionStrategy($this->write('vite.json', ['a.js' => ['file' => 'a-1.js']]));
        self::assertStringContainsString('phpize', self::thrown(fn () => $vite->applyVersion('a.js'))->getMessage());
    }
}
