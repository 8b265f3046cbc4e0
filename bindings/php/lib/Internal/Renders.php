<?php

declare(strict_types=1);

namespace AssetMap\Internal;

use AssetMap\Exception;
use Symfony\Component\HttpFoundation\Response;

/**
 * The renders that are under way in one engine, and which of them finishes the text.
 *
 * @internal
 */
final class Renders
{
    public const MARK = '<script type="text/x-assetmap"';

    /** @var \WeakMap<object, Document> the innermost of each fiber */
    private readonly \WeakMap $open;

    private bool $isResponseFinished = false;

    /** The response's last render that had tags. Most responses are just that, and need no second pass. */
    private ?string $lastFinished = null;

    /** @var array<string, list<mixed>> marks that fragments have left for the response */
    private array $marks = [];

    public function __construct(public readonly Host $host)
    {
        $this->open = new \WeakMap();
    }

    public function current(): ?Document
    {
        return $this->open[\Fiber::getCurrent() ?? $this] ?? null;
    }

    /** Renders a page, or a part that was asked for by itself. Parts of a page need not come here. */
    public function render(\Closure $render, bool $isHtml = true): mixed
    {
        $document = new Document($this->host, $isHtml, $this->current());
        $result = $this->within($document, $render);
        return match (true) {
            !$isHtml => $result,
            is_string($result) => $this->finishUnlessLater($document, $result),
            is_array($result) && $document->calls => $this->finishSections($document, $result),
            default => $result,
        };
    }

    /** Renders a component that must remain one element, so its marks follow it and nothing is added. */
    public function renderElement(\Closure $render): mixed
    {
        $document = new Document($this->host, true, $this->current());
        $html = $this->within($document, $render);
        if (!is_string($html)) {
            return $html;
        }
        if (self::isWholeDocument($html)) {
            return $this->finish($document, $html);
        }
        $this->handOver($document);
        $mark = '~' . self::MARK . '[^<>]*></script>~';
        return preg_match_all($mark, $html, $marks) ? preg_replace($mark, '', $html) . implode($marks[0]) : $html;
    }

    public function within(Document $document, \Closure $render): mixed
    {
        $fiber = \Fiber::getCurrent() ?? $this;
        $before = $this->open[$fiber] ?? null;
        $this->open[$fiber] = $document;
        try {
            return $render();
        } finally {
            $this->open[$fiber] = $before;
        }
    }

    /** From now until endResponse, a fragment can leave its marks for the page that it joins. */
    public function beginResponse(): void
    {
        $this->isResponseFinished = true;
    }

    public function finishResponse(Response $response): void
    {
        $html = $response->getContent();
        $isHtml = stripos($response->headers->get('Content-Type') ?? 'html', 'html') !== false;
        if ($html && $isHtml && $html !== $this->lastFinished) {
            $finished = $this->finish(new Document($this->host, true), $html, $this->lastFinished !== null);
            if ($finished !== $html) {
                self::replaceContent($response, $finished);
            }
        }
    }

    public function endResponse(): void
    {
        $this->isResponseFinished = false;
        $this->lastFinished = null;
        $this->marks = [];
    }

    private static function replaceContent(Response $response, string $html): void
    {
        // Laravel's assertions about views read this, and setContent replaces it.
        $original = $response->original ?? null;
        $response->setContent($html);
        if ($original !== null) {
            $response->original = $original;
        }
        if ($response->headers->has('Content-Length')) {
            $response->headers->set('Content-Length', (string) strlen($html));
        }
    }

    private function finishUnlessLater(Document $document, string $html): string
    {
        $isFinishedLater = $document->outer?->isFinished ?? $this->isResponseFinished;
        if ($isFinishedLater && !self::isWholeDocument($html)) {
            $this->handOver($document);
            // One with tags may be a mail, which nothing else will see.
            if ($document->hasOnlyMarks()) {
                return $html;
            }
        }
        $finished = $this->finish($document, $html);
        if ($this->isResponseFinished && $document->calls) {
            $this->lastFinished = $finished;
        }
        return $finished;
    }

    private function handOver(Document $part): void
    {
        if ($part->outer) {
            $part->outer->adopt($part);
        } elseif ($this->isResponseFinished) {
            $this->marks += $part->marks;
        }
    }

    /**
     * @param array<string> $sections
     * @return array<string>
     */
    private function finishSections(Document $document, array $sections): array
    {
        $boundary = '<!--' . bin2hex(random_bytes(8)) . '-->';
        $finished = explode($boundary, $this->finish($document, implode($boundary, $sections)));
        return $sections ? array_combine(array_keys($sections), $finished) : [];
    }

    /** Text that owes nothing to the helpers stays as it is, and needs no manifest. */
    private function finish(Document $document, string $html, bool $mayRepeat = false): string
    {
        $needsFinishing = $mayRepeat || $document->calls || str_contains($html, self::MARK);
        if (!$needsFinishing || !Extension::isUsable()) {
            return $html;
        }
        try {
            $page = $document->page();
        } catch (Exception) {
            return $html;
        }
        // A mark alone can name only what the manifest has, and these may be URLs.
        foreach ($this->marks as $mark => $names) {
            if ($mark !== '' && str_contains($html, $mark)) {
                $page->require(...$names);
            }
        }
        return $page->finish($html);
    }

    private static function isWholeDocument(string $html): bool
    {
        // There is room for a licence or a banner before it.
        return (bool) preg_match('/<(?:!doctype|html|head|body)[\s>]/i', substr($html, 0, 2048));
    }
}
