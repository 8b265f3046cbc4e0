"""Ties a page to the template that is being rendered."""

from typing import Any

from django.template import Context

from assetmap import Page
from assetmap._adapter import nonce_of

from ._settings import get_resolver


def request_of(context: Context) -> object:
    return context.get("request") or getattr(context, "request", None)


def page_of(context: Context, config: str) -> Page:
    # Includes and inclusion tags push their own layers; the second belongs to the whole render.
    layers = context.render_context.dicts
    document: dict[Any, Any] = layers[min(1, len(layers) - 1)]
    key = f"assetmap:{config}"
    if key not in document:
        document[key] = get_resolver(config).page(nonce_of(request_of(context)))
    page: Page = document[key]
    return page
