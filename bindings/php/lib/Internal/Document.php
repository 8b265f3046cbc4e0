<?php

declare(strict_types=1);

namespace AssetMap\Internal;

use AssetMap\Page;

/**
 * The helpers of one render. It has a page of its own, so that a mail takes nothing from the view
 * that renders it.
 *
 * @internal
 */
final class Document
{
    /** @var list<array{string, list<mixed>}> each method of Page that was called, with its arguments */
    public array $calls = [];

    /** @var array<string, list<mixed>> the marks that were printed, with the names that they require */
    public array $marks = [];

    private ?Page $version = null;
    private ?Page $page = null;

    /** @var array{?string}|null */
    private ?array $nonce = null;

    /** @param bool $isFinished false where the text is never seen, so that tags are written in order */
    public function __construct(
        private readonly Host $host,
        public readonly bool $isFinished,
        public readonly ?Document $outer = null,
    ) {
    }

    public function url(string|\Stringable $name): string
    {
        return $this->version()->url((string) $name);
    }

    public function require(mixed ...$names): string
    {
        $names = array_values(Arguments::plain($names));
        $mark = $this->call($this->isFinished ? 'mark' : 'require', ...$names);
        $this->marks[$mark] = $names;
        return $mark;
    }

    public function scriptTags(mixed $names = null, ?iterable $attributes = null): string
    {
        return $this->call('scriptTags', $names, $attributes);
    }

    public function styleTags(mixed $names = null, ?iterable $attributes = null): string
    {
        return $this->call('styleTags', $names, $attributes);
    }

    public function preloadTags(mixed $names = null, ?iterable $attributes = null): string
    {
        return $this->call('preloadTags', $names, $attributes);
    }

    public function prefetchTags(mixed $names = null, ?iterable $attributes = null): string
    {
        return $this->call('prefetchTags', $names, $attributes);
    }

    public function importMapTag(?iterable $attributes = null): string
    {
        return $this->call('importMapTag', $attributes);
    }

    public function runtimeTag(?iterable $attributes = null): string
    {
        return $this->call('runtimeTag', $attributes);
    }

    public function reactRefreshTag(?iterable $attributes = null): string
    {
        return $this->call('reactRefreshTag', $attributes);
    }

    /** Counts the calls of a part that was rendered by itself. */
    public function adopt(self $part): void
    {
        foreach ($part->calls as [$method, $arguments]) {
            $this->call($method, ...$arguments);
        }
        $this->marks += $part->marks;
    }

    public function hasOnlyMarks(): bool
    {
        return array_diff(array_column($this->calls, 0), ['mark']) === [];
    }

    public function page(): Page
    {
        return $this->page ??= $this->version()->begin($this->nonce(), $this->isFinished);
    }

    private function call(string $method, mixed ...$arguments): string
    {
        $arguments = Arguments::plain($arguments);
        $tags = $this->page()->$method(...$arguments);
        $this->calls[] = [$method, $arguments];
        return (string) $tags;
    }

    private function version(): Page
    {
        return $this->version ??= $this->outer?->version() ?? $this->host->version();
    }

    /** Only for tags, since reading a nonce can change the response's policy. */
    private function nonce(): ?string
    {
        return ($this->nonce ??= [$this->outer ? $this->outer->nonce() : $this->host->nonce()])[0];
    }
}
