<?php

declare(strict_types=1);

namespace AssetMap\Tests;

use AssetMap\AssetNotFound;
use AssetMap\InvalidManifest;
use AssetMap\InvalidOption;
use AssetMap\Page;
use AssetMap\Resolver;

final class ExtensionTest extends SiteTestCase
{
    public function testResolversWithTheSamePathAndOptionsShareOneParse(): void
    {
        $path = $this->build(1);
        $first = new Resolver($path, ['poll_interval_ms' => 60000]);
        $this->build(2);
        $second = new Resolver($path, ['poll_interval_ms' => 60000]);
        self::assertSame('/js/app.js?id=1', $second->url('js/app.js'));
        $second->reload();
        self::assertSame('/js/app.js?id=2', $first->url('js/app.js'));
        self::assertSame('/x/js/app.js?id=2', (new Resolver($path, ['asset_host' => '/x']))->url('js/app.js'));
    }

    public function testARelativePathIsNotSharedAcrossWorkingDirectories(): void
    {
        $before = getcwd();
        foreach ([1, 2] as $number) {
            chdir(dirname($this->build($number, "site$number")));
            $urls[] = (new Resolver('mix-manifest.json'))->url('js/app.js');
        }
        chdir($before);
        self::assertSame(['/js/app.js?id=1', '/js/app.js?id=2'], $urls);
    }

    public function testTheRegistryIsBoundedAndShownInPhpinfo(): void
    {
        $path = $this->build(1);
        $evicted = new Resolver($path);
        foreach (range(1, 100) as $number) {
            new Resolver($path, ['asset_host' => "/$number"]);
        }
        ob_start();
        (new \ReflectionExtension('assetmap'))->info();
        self::assertStringContainsString('64 of at most 64', ob_get_clean());
        self::assertSame('/js/app.js?id=1', $evicted->url('js/app.js'));
    }

    public function testTheUrlCacheIsBoundedAndEndsWithItsVersion(): void
    {
        $assets = new Resolver($this->build(1), ['reload' => 'off']);
        $before = memory_get_usage();
        for ($number = 0; $number < 100000; $number++) {
            $assets->url("js/app.js?$number");
        }
        self::assertLessThan(2000000, memory_get_usage() - $before);
        self::assertSame('/js/app.js?id=1', $assets->get('js/app.js'));
        $assets->update('{"js/app.js": "/new.js", "7": "/7.js"}');
        self::assertSame(['/new.js', '/7.js', '/7.js'], array_map($assets->url(...), ['js/app.js', '7', '7']));
    }

    public function testACachedUrlIsGivenToAnyKindOfCallAndFollowsARebuild(): void
    {
        $assets = new Resolver($this->build(1), ['poll_interval_ms' => 20]);
        $urls = array_map($assets->url(...), array_fill(0, 40, 'js/app.js'));
        $name = 'js/app.js';
        $byReference = [&$name];
        $urls[] = $assets->get(name: $name);
        $urls[] = call_user_func_array([$assets, 'url'], $byReference);
        self::assertSame(array_fill(0, 42, '/js/app.js?id=1'), $urls);
        $this->build(2);
        usleep(50000);
        self::assertSame('/js/app.js?id=2', $assets->url($name));
        self::assertSame('/js/app.js?id=1', $urls[39]);
    }

    public function testWhatIsRememberedIsBoundedAndEndsWithItsVersion(): void
    {
        $assets = new Resolver($this->build(1), self::EAGER);
        $assets->page()->remember('key', "\xFF");
        self::assertSame("\xFF", $assets->page()->recall('key'));
        $this->build(2);
        self::assertNull($assets->page()->recall('key'));
        array_map(fn ($key) => $assets->page()->remember("$key", str_repeat('x', 1 << 20)), range(1, 9));
        self::assertSame([false, true], array_map(fn ($key) => (bool) $assets->page()->recall($key), ['1', '9']));
    }

    public function testExceptionsCarryTheirDetails(): void
    {
        $miss = self::thrown(fn () => (new Resolver($this->build(1)))->url('js/ap.js'));
        self::assertInstanceOf(AssetNotFound::class, $miss);
        self::assertSame([['/js/app.js'], __FILE__], [$miss->suggestions, $miss->getFile()]);

        $path = $this->write('bad.json', "{\n\"a\"");
        $broken = self::thrown(fn () => new Resolver($path));
        self::assertSame([$path, 2, 3], [$broken->manifestPath, $broken->manifestLine, $broken->manifestColumn]);
    }

    public function testAFailureReachesTheStatusAndTheLogOnce(): void
    {
        $assets = new Resolver($this->build(1), self::EAGER);
        $path = $this->write('public/mix-manifest.json', '{');
        self::assertSame('/js/app.js?id=1', $assets->url('js/app.js'));
        $status = $assets->status();
        self::assertInstanceOf(InvalidManifest::class, $status->lastError);
        self::assertSame([$path], $status->sources);
        self::assertLessThanOrEqual(microtime(true), $status->loadedAt);
        self::assertSame(1, substr_count(file_get_contents("$this->root/error.log"), 'cut short'));
    }

    public function testAttributesTakeFlagsAndNumbers(): void
    {
        $attributes = ['defer', 'data-n' => 1, 'data-x' => 1.5, 'a' => null];
        self::assertSame(
            '<script src="/js/app.js?id=1" defer data-n="1" data-x="1.5"></script>',
            (new Resolver($this->build(1)))->scriptTags('js/app.js', $attributes)
        );
    }

    public function testBadArgumentsAreExceptions(): void
    {
        $path = $this->build(1);
        $assets = new Resolver($path);
        $loop = [];
        $loop['a'] = &$loop;
        $cases = [
            [\TypeError::class, fn () => $assets->scriptTags([1])],
            [\TypeError::class, fn () => $assets->scriptTags("\xFF")],
            [\TypeError::class, fn () => new Resolver(1)],
            [\TypeError::class, fn () => $assets->url([])],
            [\TypeError::class, fn () => $assets->url(null)],
            [\ArgumentCountError::class, fn () => $assets->url()],
            [\ArgumentCountError::class, fn () => $assets->get('a', 'b')],
            [\TypeError::class, fn () => $assets->styleTags('app', 'defer')],
            [\TypeError::class, fn () => $assets->page(7)],
            [\Throwable::class, fn () => $assets->url("\xFF")],
            [\Throwable::class, fn () => $assets->page("\xFF")],
            [InvalidOption::class, fn () => $assets->scriptTags('app', ["\xFF" => 'x'])],
            [InvalidOption::class, fn () => new Resolver($path, ["\xFF" => 'x'])],
            [InvalidOption::class, fn () => $assets->scriptTags('app', ['id' => "\xFF"])],
            [InvalidOption::class, fn () => $assets->scriptTags('app', ['id' => new \stdClass()])],
            [InvalidOption::class, fn () => new Resolver($path, ['entries' => $loop])],
            [InvalidOption::class, fn () => new Resolver($path, ['nope' => true])],
            [InvalidOption::class, fn () => new Resolver("a\0b")],
            [InvalidOption::class, fn () => $assets->page()->linkHeader(-1)],
            [InvalidManifest::class, fn () => $assets->update("{\"\xFF\"}")],
            [AssetNotFound::class, fn () => $assets->url("a\0b")],
            [\Throwable::class, fn () => new Page()],
            [\Throwable::class, fn () => clone $assets],
            [\Throwable::class, fn () => serialize($assets)],
            [\Throwable::class, fn () => (new \ReflectionClass($assets))->newInstanceWithoutConstructor()->url('a')],
        ];
        foreach ($cases as $index => [$class, $call]) {
            $thrown = self::thrown($call);
            self::assertInstanceOf($class, $thrown, "case $index: {$thrown->getMessage()}");
        }
    }

    public function testAProcessWithAWatcherExitsCleanly(): void
    {
        $code = '$r = new AssetMap\Resolver($argv[1], ["reload" => "watch"]); echo $r->status()->reload;';
        $extension = 'extension=' . getenv('ASSETMAP_EXTENSION');
        self::assertSame('watch', self::php('-d', $extension, '-r', $code, $this->build(1)));
    }

    public function testNothingOutsideOpenBasedirIsRead(): void
    {
        $outside = $this->build(1, 'other');
        symlink(dirname($outside), dirname($this->build(2, 'site')) . '/link');
        $code = <<<'PHP'
            $url = function (string $source) {
                try {
                    return (new AssetMap\Resolver($source))->url('js/app.js');
                } catch (AssetMap\Exception $error) {
                    return str_contains($error->getMessage(), 'open_basedir') ? 'refused' : $error->getMessage();
                }
            };
            echo $url("$argv[1]/other"), ' ';
            ini_set('open_basedir', "/nowhere:$argv[1]/site");
            foreach (['other', 'site/../other', 'site/link', 'site-2', 'site'] as $folder) {
                echo $url("$argv[1]/$folder"), ' ';
            }
            PHP;
        self::assertSame(
            '/js/app.js?id=1 refused refused refused refused /js/app.js?id=2 ',
            self::php('-d', 'extension=' . getenv('ASSETMAP_EXTENSION'), '-r', $code, $this->root)
        );
    }

    public function testWithoutTheExtensionTheMessageSaysSo(): void
    {
        $code = 'require $argv[1]; new AssetMap\Resolver("x");';
        $output = self::php('-n', '-r', $code, __DIR__ . '/../../../.cache/vendor/autoload.php');
        self::assertStringContainsString('The assetmap PHP extension is not loaded', $output);
    }

    public function testTheStubsMatchTheExtension(): void
    {
        $describe = <<<'PHP'
            array_map(fn ($file) => require $file, array_slice($argv, 1));
            foreach (preg_grep('/^AssetMap/', get_declared_classes()) as $name) {
                $class = new ReflectionClass($name);
                $lines[] = "$name extends " . get_parent_class($name);
                foreach ($class->getProperties(ReflectionProperty::IS_PUBLIC) as $property) {
                    $lines[] = "$name $property->name";
                }
                foreach ($class->getMethods(ReflectionMethod::IS_PUBLIC) as $method) {
                    $show = fn ($parameter) => $parameter->name . ($parameter->isOptional() ? '?' : '');
                    $parameters = array_map($show, $method->getParameters());
                    $lines[] = "$name $method->name " . implode(',', $parameters);
                }
            }
            sort($lines);
            echo implode("\n", array_diff($lines, ['AssetMap\Page __construct ']));
            PHP;
        $real = self::php('-n', '-d', 'extension=' . getenv('ASSETMAP_EXTENSION'), '-r', $describe);
        self::assertStringContainsString('AssetMap\Resolver url name', $real);
        self::assertSame($real, self::php('-n', '-r', $describe, __DIR__ . '/../stubs/assetmap.php'));
    }

    public function testTheManualsSnippetsRun(): void
    {
        $checkout = dirname(__DIR__, 3);
        $snippets = [...self::snippets('php', 'php'), ...self::snippets('symfony', 'php')];
        $before = getcwd();
        chdir($checkout);
        try {
            foreach ($snippets as $snippet) {
                preg_match_all('/echo .*; \/\/ (.*)/', $snippet, $shown);
                ob_start();
                eval($snippet);
                self::assertSame(implode('', $shown[1]), ob_get_clean());
            }
        } finally {
            chdir($before);
        }
    }
}
