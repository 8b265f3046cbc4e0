<?php

declare(strict_types=1);

namespace AssetMap\Tests;

use Illuminate\Contracts\Foundation\MaintenanceMode;
use Illuminate\Foundation\Console\AboutCommand;
use Illuminate\Foundation\Mix;
use Illuminate\Foundation\Vite;
use Illuminate\View\Factory;
use Symfony\Component\Console\Tester\CommandTester;

final class LaravelWithoutExtension extends LaravelTestCase
{
    public function testMixViteAndViewsAreLaravelsOwn(): void
    {
        $this->build(1);
        $this->views(['page' => '{{ mix("js/app.js") }}']);
        self::assertSame('/js/app.js?id=1', $this->request(fn () => view('page'))->getContent());
        foreach (array_filter([Mix::class, Vite::class], 'class_exists') as $class) {
            self::assertSame($class, app($class)::class);
        }
        self::assertSame(Factory::class, view()::class);
    }

    public function testOnlyAssetMapsOwnDirectivesFailAndTheySayHowToInstall(): void
    {
        $this->views(['page' => '@scriptTags("app")']);
        self::assertStringContainsString('phpize', self::thrown(fn () => view('page')->render())->getMessage());
    }

    public function testTheLogSaysSoOnce(): void
    {
        $this->boot();
        self::assertSame(1, substr_count(file_get_contents("$this->root/error.log"), 'extension is not loaded'));
    }

    public function testArtisanAboutSaysSo(): void
    {
        class_exists(AboutCommand::class) or self::markTestSkipped('This Laravel has no such command');
        $this->app->instance(MaintenanceMode::class, $this->createStub(MaintenanceMode::class));
        $about = $this->app->make(AboutCommand::class);
        $about->setLaravel($this->app);
        $tester = new CommandTester($about);
        $tester->execute(['--json' => true]);
        self::assertStringContainsString('not loaded', json_decode($tester->getDisplay())->assetmap->extension);
    }
}
