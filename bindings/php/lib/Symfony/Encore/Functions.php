<?php

declare(strict_types=1);

namespace AssetMap\Symfony\Encore;

use Twig\Extension\AbstractExtension;
use Twig\TwigFunction;

/**
 * Encore's five Twig functions. Templates pass arguments by name, so the parameters keep Encore's.
 *
 * @internal
 */
final class Functions extends AbstractExtension
{
    public function __construct(private readonly Entries $entries, private readonly Tags $tags)
    {
    }

    /** @return list<TwigFunction> */
    public function getFunctions(): array
    {
        $functions = [];
        foreach (['js', 'css'] as $kind) {
            $list = fn (string $entryName, string $entrypointName = Entries::DEFAULT_BUILD): array
                => array_column($this->entries->take($entryName, $entrypointName, $kind), 'url');
            $functions[] = new TwigFunction("encore_entry_{$kind}_files", $list);
        }
        foreach (['script' => $this->tags->scripts(...), 'link' => $this->tags->links(...)] as $element => $write) {
            $tags = fn (
                string $entryName,
                ?string $packageName = null,
                string $entrypointName = Entries::DEFAULT_BUILD,
                array $attributes = [],
            ): string => $write($entryName, $packageName, $entrypointName ?: Entries::DEFAULT_BUILD, $attributes);
            $functions[] = new TwigFunction("encore_entry_{$element}_tags", $tags, ['is_safe' => ['html']]);
        }
        $exists = fn (string $entryName, string $entrypointName = Entries::DEFAULT_BUILD): bool
            => $this->entries->exists($entryName, $entrypointName);
        return [...$functions, new TwigFunction('encore_entry_exists', $exists)];
    }
}
