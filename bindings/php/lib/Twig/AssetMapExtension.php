<?php

declare(strict_types=1);

namespace AssetMap\Twig;

use AssetMap\Page;
use AssetMap\Resolver;
use Twig\Error\RuntimeError;
use Twig\Extension\AbstractExtension;
use Twig\TwigFilter;
use Twig\TwigFunction;

/** Adds mix, script_tags, style_tags, require_entry and the other helpers. Each render has one page. */
final class AssetMapExtension extends AbstractExtension
{
    private const TAG_FUNCTIONS = [
        'script_tags' => 'scriptTags',
        'style_tags' => 'styleTags',
        'prefetch_tags' => 'prefetchTags',
    ];
    private const INLINE_FUNCTIONS = [
        'import_map_tag' => 'importMapTag',
        'runtime_tag' => 'runtimeTag',
        'react_refresh_tag' => 'reactRefreshTag',
    ];

    /** @var \WeakReference<Document>|null */
    private ?\WeakReference $document = null;

    /** @param (\Closure(): ?string)|null $nonce called once for each document */
    public function __construct(private readonly Resolver $resolver, private readonly ?\Closure $nonce = null)
    {
    }

    /** @return list<TwigFilter> */
    public function getFilters(): array
    {
        return [new TwigFilter('mix', $this->mix(...))];
    }

    /** @return list<TwigFunction> */
    public function getFunctions(): array
    {
        $safe = ['is_safe' => ['html']];
        $functions = [
            new TwigFunction('mix', $this->mix(...)),
            new TwigFunction('require_entry', fn (string|array ...$names) => $this->page()->require(...$names)),
        ];
        foreach (self::TAG_FUNCTIONS as $name => $method) {
            $write = fn (string|array $names = [], array $attributes = []): string
                => $this->page()->$method($names, $attributes);
            $functions[] = new TwigFunction($name, $write, $safe);
        }
        foreach (self::INLINE_FUNCTIONS as $name => $method) {
            $write = fn (array $attributes = []): string => $this->page()->$method($attributes);
            $functions[] = new TwigFunction($name, $write, $safe);
        }
        return $functions;
    }

    /** @return list<DocumentVisitor> */
    public function getNodeVisitors(): array
    {
        return [new DocumentVisitor()];
    }

    /**
     * Every compiled template holds the result while it renders, and nothing else does. So a
     * document ends with its outermost template, even if that throws.
     *
     * @internal
     */
    public function document(): Document
    {
        $document = $this->document?->get();
        if ($document === null) {
            $document = new Document();
            $this->document = \WeakReference::create($document);
        }
        return $document;
    }

    private function mix(string $path, ?string $manifest = null): string
    {
        if ($manifest) {
            throw new RuntimeError('mix takes only a path. Give the Resolver a list of manifests instead.');
        }
        return $this->page()->url($path);
    }

    private function page(): Page
    {
        $document = $this->document();
        return $document->page ??= $this->resolver->page($this->nonce ? ($this->nonce)() : null);
    }
}
