<?php

declare(strict_types=1);

namespace AssetMap\Internal;

use AssetMap\Exception;
use AssetMap\Stream;

/**
 * A render that is sent as it goes, so it is finished piece by piece.
 *
 * @internal
 */
final class StreamedDocument
{
    private readonly Document $document;
    private readonly ?Stream $stream;
    private bool $hasPage = false;

    public function __construct(private readonly Renders $renders, bool $isHtml)
    {
        $this->document = new Document($renders->host, $isHtml);
        $this->stream = $isHtml && Extension::isUsable() ? new Stream() : null;
    }

    /** The document is open only while the template runs, since another may render during a pause. */
    public function yield(\Generator $pieces): \Generator
    {
        $this->renders->within($this->document, $pieces->current(...));
        for ($next = $pieces->next(...); $pieces->valid(); $this->renders->within($this->document, $next)) {
            yield $this->finish((string) $pieces->current());
        }
        if ($last = $this->end()) {
            yield $last;
        }
    }

    public function echo(\Closure $display): void
    {
        $level = ob_get_level();
        // With a size of 1, nothing is held back.
        ob_start($this->finish(...), 1);
        try {
            $this->renders->within($this->document, $display);
        } finally {
            while (ob_get_level() > $level) {
                ob_end_flush();
            }
        }
        echo $this->end();
    }

    private function finish(string $piece): string
    {
        if ($this->stream && $this->needsPage($piece)) {
            return $this->stream->finish($this->document->page(), $piece);
        }
        $this->stream?->pass($piece);
        return $piece;
    }

    private function needsPage(string $piece): bool
    {
        if (!$this->hasPage && ($this->document->calls || str_contains($piece, Renders::MARK))) {
            try {
                $this->hasPage = (bool) $this->document->page();
            } catch (Exception) {
                // A mark from a cache stays while there is no manifest.
            }
        }
        return $this->hasPage;
    }

    private function end(): string
    {
        return $this->stream && $this->needsPage('') ? $this->stream->end($this->document->page()) : '';
    }
}
