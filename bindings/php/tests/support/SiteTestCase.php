<?php

declare(strict_types=1);

namespace AssetMap\Tests;

use Illuminate\Filesystem\Filesystem;
use PHPUnit\Framework\TestCase;

/** Gives each test a folder to build in. */
abstract class SiteTestCase extends TestCase
{
    protected const EAGER = ['poll_interval_ms' => 0];

    protected string $root;

    protected function setUp(): void
    {
        $this->root = sys_get_temp_dir() . '/assetmap-' . bin2hex(random_bytes(8));
        mkdir($this->root);
        ini_set('error_log', "$this->root/error.log");
    }

    protected function tearDown(): void
    {
        (new Filesystem())->deleteDirectory($this->root);
    }

    protected function write(string $name, string|array $content): string
    {
        $path = "$this->root/$name";
        (new Filesystem())->ensureDirectoryExists(dirname($path));
        file_put_contents($path, is_array($content) ? json_encode($content) : $content);
        return $path;
    }

    /** Writes a Mix build whose URLs all carry one number. */
    protected function build(int $number, string $folder = 'public'): string
    {
        $names = ['/js/manifest.js', '/js/app.js', '/js/form.js', '/css/app.css', '/css/form.css'];
        $urls = array_map(fn ($name) => "$name?id=$number", $names);
        return $this->write("$folder/mix-manifest.json", array_combine($names, $urls));
    }

    /** @return list<string> */
    protected static function urls(string $html): array
    {
        preg_match_all('/(?:src|href)="(.*?)"/', $html, $matches);
        return $matches[1];
    }

    /** The files that a page loads, as in `manifest.js app.js`. */
    protected static function files(string $html): string
    {
        self::assertStringNotContainsString('x-assetmap', $html);
        return implode(' ', array_map(fn ($url) => basename(parse_url($url, PHP_URL_PATH)), self::urls($html)));
    }

    /** @return non-empty-list<string> the code blocks of one language in a page of the manual */
    protected static function snippets(string $page, string $language): array
    {
        preg_match_all("/```$language\n(.*?)```/s", file_get_contents(__DIR__ . "/../../../../docs/$page.md"), $found);
        self::assertNotEmpty($found[1]);
        return $found[1];
    }

    /** All that a caller can observe of a call. */
    protected static function outcome(callable $call): array
    {
        try {
            $result = $call();
            return [get_debug_type($result), is_object($result) ? (string) $result : $result];
        } catch (\Exception $exception) {
            return [$exception::class, $exception->getMessage()];
        }
    }

    protected static function thrown(callable $call): \Throwable
    {
        try {
            $call();
        } catch (\Throwable $thrown) {
            return $thrown;
        }
        self::fail('Nothing was thrown');
    }

    /** Runs another PHP process and gives its output. */
    protected static function php(string ...$arguments): string
    {
        return (string) shell_exec(implode(' ', array_map('escapeshellarg', [PHP_BINARY, ...$arguments])) . ' 2>&1');
    }
}
