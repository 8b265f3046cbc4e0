<?php

declare(strict_types=1);

namespace AssetMap\Symfony;

use AssetMap\Internal\Renders;
use AssetMap\Internal\Versions;
use Symfony\Component\EventDispatcher\EventSubscriberInterface;
use Symfony\Component\HttpKernel\Event\FinishRequestEvent;
use Symfony\Component\HttpKernel\Event\RequestEvent;
use Symfony\Component\HttpKernel\Event\ResponseEvent;
use Symfony\Component\HttpKernel\KernelEvents;

/**
 * Keeps a request on one version, and finishes its response.
 *
 * @internal
 */
final class RequestListener implements EventSubscriberInterface
{
    public function __construct(private readonly Renders $renders, private readonly Versions $versions)
    {
    }

    public static function getSubscribedEvents(): array
    {
        return [
            KernelEvents::REQUEST => ['begin', 1024],
            // Before the listeners that measure, cache or add to the content.
            KernelEvents::RESPONSE => ['finish', 128],
            KernelEvents::FINISH_REQUEST => 'end',
        ];
    }

    public function begin(RequestEvent $event): void
    {
        if ($event->isMainRequest()) {
            $this->versions->hold();
            $this->renders->beginResponse();
        }
    }

    public function finish(ResponseEvent $event): void
    {
        if ($event->isMainRequest()) {
            $this->renders->finishResponse($event->getResponse());
        }
    }

    public function end(FinishRequestEvent $event): void
    {
        if ($event->isMainRequest()) {
            $this->renders->endResponse();
            $this->versions->release();
        }
    }
}
