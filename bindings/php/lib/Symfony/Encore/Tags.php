<?php

declare(strict_types=1);

namespace AssetMap\Symfony\Encore;

use AssetMap\Symfony\VersionStrategy;
use Symfony\Component\Asset\Packages;

/**
 * Writes an entry's tags in Encore's markup, with what ES modules need besides.
 *
 * @internal
 */
final class Tags
{
    /** @var array<string, list<array<string, mixed>>> the attributes of this request's tags, by element */
    public array $written = [];

    /**
     * @param array<string, mixed> $scriptAttributes
     * @param array<string, mixed> $linkAttributes
     */
    public function __construct(
        private readonly Entries $entries,
        private readonly ?Packages $packages,
        private readonly array $scriptAttributes,
        private readonly array $linkAttributes,
    ) {
    }

    public function reset(): void
    {
        $this->written = [];
    }

    /** @param array<string, mixed> $extra */
    public function scripts(string $entry, ?string $package, string $build, array $extra): string
    {
        $shared = array_merge($this->scriptAttributes, $extra);
        $files = $this->entries->take($entry, $build, 'js');
        $html = '';
        if (array_filter(array_column($files, 'isModule'))) {
            $html = $this->beforeModules($entry, $package, $build, $shared);
        }
        foreach ($files as $file) {
            $own = ['src' => $this->url($file, $package)] + ($file->isModule ? ['type' => 'module'] : []);
            $this->written['script'][] = $attributes = self::merged($file, $own, $shared);
            $html .= self::tag('script', $attributes) . '</script>';
        }
        return $html;
    }

    /** @param array<string, mixed> $extra */
    public function links(string $entry, ?string $package, string $build, array $extra): string
    {
        $html = '';
        foreach ($this->entries->take($entry, $build, 'css') as $file) {
            $own = ['rel' => 'stylesheet', 'href' => $this->url($file, $package)];
            $this->written['link'][] = $attributes = self::merged($file, $own, $this->linkAttributes, $extra);
            $html .= self::tag('link', $attributes);
        }
        return $html;
    }

    /** @param array<string, mixed> $shared */
    private function beforeModules(string $entry, ?string $package, string $build, array $shared): string
    {
        $html = '';
        if ($map = $this->entries->takeImportMap($build)) {
            $attributes = ['type' => 'importmap', 'nonce' => $shared['nonce'] ?? false];
            $html = self::tag('script', $attributes) . "$map</script>";
        }
        $fetching = array_intersect_key($shared, ['crossorigin' => true, 'nonce' => true, 'referrerpolicy' => true]);
        foreach ($this->entries->take($entry, $build, 'preload') as $file) {
            $own = ['rel' => 'modulepreload', 'href' => $this->url($file, $package)];
            $html .= self::tag('link', self::merged($file, $own, $fetching));
        }
        return $html;
    }

    private function url(File $file, ?string $package): string
    {
        $packages = $this->packages ?? throw new \LogicException("Encore's tags need the package symfony/asset.");
        VersionStrategy::$finished = $file->url;
        try {
            return $packages->getUrl($file->url, $package);
        } finally {
            VersionStrategy::$finished = null;
        }
    }

    /**
     * @param array<string, mixed> ...$lists
     * @return array<string, mixed>
     */
    private static function merged(File $file, array ...$lists): array
    {
        return array_merge(...$lists, ...[array_filter(['integrity' => $file->integrity])]);
    }

    /** @param array<string, mixed> $attributes */
    private static function tag(string $element, array $attributes): string
    {
        $tag = "<$element";
        foreach ($attributes as $name => $value) {
            if (preg_match('~[\s"\'<>/=]~', (string) $name)) {
                throw new \InvalidArgumentException("\"$name\" cannot be the name of an attribute");
            }
            $tag .= match ($value) {
                false => '',
                true, null => " $name",
                default => " $name=\"" . htmlentities((string) $value) . '"',
            };
        }
        return "$tag>";
    }
}
