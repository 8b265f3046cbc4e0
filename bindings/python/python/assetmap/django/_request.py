"""What a tag takes from its template: the request, its nonce, and lazy or untrusted values."""

import secrets
from collections.abc import Mapping
from contextlib import suppress
from importlib import import_module
from typing import Any

from django.utils.functional import LazyObject, Promise
from django.utils.safestring import SafeData

_djangos_nonce: Any = None
with suppress(ImportError):  # Before Django 6.
    _djangos_nonce = import_module("django.middleware.csp").get_nonce

#: Takes the nonce's place in tags that are kept for all requests.
ANY_NONCE = f"nonce-{secrets.token_hex(8)}"


def request_of(context: Any) -> Any:
    request = context.get("request")
    return getattr(context, "request", None) if request is None else request


def lazy_nonce(request: Any) -> Any:
    """Where django-csp or Django keeps it. Making text of it adds it to the response's policy."""
    nonce = getattr(request, "csp_nonce", None)
    return _djangos_nonce(request) if nonce is None and _djangos_nonce else nonce


def nonce_of(request: Any) -> str | None:
    nonce = lazy_nonce(request)
    return None if nonce is None else str(nonce)


def plain(value: Any) -> Any:
    # Not isinstance, which a lazy object answers for the value that it wraps.
    return str(value) if issubclass(type(value), LazyObject | Promise) else value


def plain_attributes(attributes: Mapping[str, Any]) -> dict[str, Any]:
    return {name: plain(value) for name, value in attributes.items()}


def in_quotes(value: Any) -> str:
    """The value as the incumbents write it into an attribute, except that it cannot end that."""
    text = f"{value}"
    return text.replace('"', "&quot;") if '"' in text and not isinstance(value, SafeData) else text
