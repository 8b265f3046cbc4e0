<?php

declare(strict_types=1);

namespace AssetMap\Tests;

use AssetMap\Asset;
use AssetMap\Page;
use AssetMap\Resolver;

/** tests/corpus and the table of calls: see tests/calls/README.md. */
final class CallsTest extends SiteTestCase
{
    private Resolver $resolver;
    private Page $page;

    /**
     * @testWith ["corpus"]
     *           ["table"]
     */
    public function testEveryCallGivesItsAnswer(string $calls): void
    {
        $script = escapeshellarg(__DIR__ . '/../../../tests/calls/script.py');
        $lines = explode("\n", shell_exec("python3 $script $calls"), -1);
        self::assertGreaterThan(50, count($lines));
        foreach ($lines as $line) {
            $arguments = array_map('rawurldecode', explode("\t", $line));
            [$operation, $expected] = array_splice($arguments, 0, 2);
            $answer = $this->answer($operation, $arguments);
            if (str_starts_with($expected, '~')) {
                self::assertMatchesRegularExpression('~^(' . substr($expected, 1) . ')~', $answer, $line);
            } else {
                self::assertSame($expected, $answer, $line);
            }
        }
    }

    private function answer(string $operation, array $arguments): string
    {
        try {
            $result = $this->call($operation, $arguments);
        } catch (\AssetMap\Exception $error) {
            return '!' . (new \ReflectionClass($error))->getShortName() . ': ' . $error->getMessage();
        }
        return match (true) {
            $result instanceof Asset => self::describe($result),
            is_bool($result) => json_encode($result),
            is_array($result) => implode("\n", $result),
            default => $result ?? '(none)',
        };
    }

    private function call(string $operation, array $arguments): mixed
    {
        if ($operation === 'open') {
            $this->resolver = new Resolver($arguments[0] ?: null, json_decode($arguments[1], true));
            return '';
        }
        if ($operation === 'open_sources') {
            $source = fn ($pair) => array_combine(['path', 'base_url'], $pair);
            $this->resolver = new Resolver(array_map($source, array_chunk($arguments, 2)));
            return '';
        }
        $target = str_starts_with($operation, 'page.') ? $this->page : $this->resolver;
        $method = \Illuminate\Support\Str::camel(str_replace('page.', '', $operation));
        switch ($method) {
            case 'page':
                $this->page = $target->page($arguments[0] ?: null, $arguments[1] ?? null, isset($arguments[2]));
                return '';
            case 'update':
            case 'reload':
            case 'require':
                return $target->$method(...$arguments) ?? '';
            case 'entry':
                $entry = $target->entry(...$arguments);
                $list = fn ($role) => array_map(fn ($file) => "$role " . self::describe($file), $entry->{"{$role}s"});
                return [...$list('script'), ...$list('style'), ...$list('preload')];
            case 'inferred':
                return $target->entry(...$arguments)->inferred;
            case 'status':
                $status = $target->status();
                return "$status->generation $status->format $status->reload " . count($status->warnings);
            case 'linkHeader':
                return $target->linkHeader((int) $arguments[0]);
        }
        if (!str_contains($method, 'Tag')) {
            return $target->$method(...$arguments);
        }
        $names = $attributes = [];
        foreach ($arguments as $argument) {
            [$name, $value] = explode('=', substr($argument, 1), 2) + [1 => $argument[0] === '+'];
            str_contains('+-=', $argument[0]) ? $attributes[$name] = $value : $names[] = $argument;
        }
        return str_ends_with($method, 'Tags') ? $target->$method($names, $attributes) : $target->$method($attributes);
    }

    private static function describe(Asset $asset): string
    {
        return implode(' ', array_filter([$asset->url, $asset->integrity, $asset->module ? 'module' : null]));
    }
}
