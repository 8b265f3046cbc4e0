<?php

declare(strict_types=1);

namespace AssetMap\Symfony\Encore;

use Symfony\Component\EventDispatcher\EventSubscriberInterface;
use Symfony\Component\HttpKernel\Event\FinishRequestEvent;
use Symfony\Component\HttpKernel\Event\ResponseEvent;
use Symfony\Component\HttpKernel\KernelEvents;
use Symfony\Component\WebLink\GenericLinkProvider;
use Symfony\Component\WebLink\Link;

/**
 * Lets an error page and the next request have all their files, and adds the preload links.
 *
 * @internal
 */
final class Listener implements EventSubscriberInterface
{
    public function __construct(
        private readonly Entries $entries,
        private readonly Tags $tags,
        private readonly bool $preloads,
    ) {
    }

    public static function getSubscribedEvents(): array
    {
        return [
            KernelEvents::EXCEPTION => 'startAgain',
            // Before Symfony turns the links into a header.
            KernelEvents::RESPONSE => ['addLinks', 50],
            KernelEvents::FINISH_REQUEST => 'end',
        ];
    }

    public function startAgain(): void
    {
        $this->entries->reset();
    }

    public function end(FinishRequestEvent $event): void
    {
        if ($event->isMainRequest()) {
            $this->entries->reset();
            $this->tags->reset();
        }
    }

    public function addLinks(ResponseEvent $event): void
    {
        if (!$this->preloads || !$event->isMainRequest()) {
            return;
        }
        $request = $event->getRequest()->attributes;
        $links = $request->get('_links') ?? new GenericLinkProvider();
        foreach (['script' => 'script', 'link' => 'style'] as $element => $as) {
            foreach ($this->tags->written[$element] ?? [] as $tag) {
                $links = $links->withLink(self::link($tag, $as));
            }
        }
        $request->set('_links', $links);
    }

    /** @param array<string, mixed> $tag */
    private static function link(array $tag, string $as): Link
    {
        $link = (new Link('preload', $tag['src'] ?? $tag['href']))->withAttribute('as', $as);
        // A preload is used only if it is fetched as its tag will be, and a module always is with CORS.
        $fetching = array_filter(array_intersect_key($tag, ['crossorigin' => true, 'integrity' => true]));
        $fetching += ($tag['type'] ?? '') === 'module' ? ['crossorigin' => 'anonymous'] : [];
        foreach ($fetching as $name => $value) {
            $link = $link->withAttribute($name, $value);
        }
        return $link;
    }
}
