<?php

declare(strict_types=1);

namespace AssetMap\Twig;

use AssetMap\Internal\Document;
use AssetMap\Internal\Renders;
use AssetMap\Resolver;
use Twig\Error\RuntimeError;
use Twig\Extension\AbstractExtension;
use Twig\TwigFilter;
use Twig\TwigFunction;

/** Adds mix, script_tags, style_tags, require_entry and the other helpers. Each render is one document. */
final class AssetMapExtension extends AbstractExtension
{
    private const TAG_FUNCTIONS = [
        'script_tags' => 'scriptTags',
        'style_tags' => 'styleTags',
        'preload_tags' => 'preloadTags',
        'prefetch_tags' => 'prefetchTags',
    ];
    private const INLINE_FUNCTIONS = [
        'import_map_tag' => 'importMapTag',
        'runtime_tag' => 'runtimeTag',
        'react_refresh_tag' => 'reactRefreshTag',
    ];

    /** @internal */
    public readonly Renders $renders;

    /** @var \WeakReference<Document>|null */
    private ?\WeakReference $inOrder = null;

    /**
     * @param Resolver $resolver the other type is for the Laravel provider and the Symfony bundle
     * @param (\Closure(): ?string)|null $nonce called once for each document that has tags
     */
    public function __construct(Resolver|Renders $resolver, ?\Closure $nonce = null)
    {
        $this->renders = $resolver instanceof Renders ? $resolver : new Renders(new Host($resolver, $nonce));
    }

    /** @return list<TwigFilter> */
    public function getFilters(): array
    {
        return [new TwigFilter('mix', $this->mix(...))];
    }

    /** @return list<TwigFunction> */
    public function getFunctions(): array
    {
        $require = fn (mixed ...$names): string => $this->document()->require(...$names);
        $functions = [
            new TwigFunction('mix', $this->mix(...)),
            // A mark is removed from any place, if nothing has escaped it.
            new TwigFunction('require_entry', $require, ['is_safe' => ['all']]),
        ];
        foreach (self::TAG_FUNCTIONS as $name => $method) {
            $write = fn (mixed $names = [], iterable $attributes = []): string
                => $this->document()->$method($names, $attributes);
            $functions[] = new TwigFunction($name, $write, ['is_safe' => ['html']]);
        }
        foreach (self::INLINE_FUNCTIONS as $name => $method) {
            $write = fn (iterable $attributes = []): string => $this->document()->$method($attributes);
            $functions[] = new TwigFunction($name, $write, ['is_safe' => ['html']]);
        }
        return $functions;
    }

    /** @return list<DocumentVisitor> */
    public function getNodeVisitors(): array
    {
        return [new DocumentVisitor()];
    }

    /**
     * A template in a cache from before an upgrade does not finish its text. It calls this and holds
     * the result while it renders.
     *
     * @internal
     */
    public function document(): Document
    {
        $document = $this->renders->current() ?? $this->inOrder?->get();
        if ($document === null) {
            $document = new Document($this->renders->host, isFinished: false);
            $this->inOrder = \WeakReference::create($document);
        }
        return $document;
    }

    private function mix(string $path, ?string $manifest = null): string
    {
        if ($manifest) {
            throw new RuntimeError('mix takes only a path. Give the Resolver a list of manifests instead.');
        }
        return $this->document()->url($path);
    }
}
