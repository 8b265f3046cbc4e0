"""What a tag needs of its request."""

from contextlib import suppress
from importlib import import_module
from typing import Any

_djangos_nonce: Any = None
with suppress(ImportError):  # Before Django 6.
    _djangos_nonce = import_module("django.middleware.csp").get_nonce


def request_of(context: Any) -> Any:
    """The variable, or else the request that the template is rendered with."""
    request = context.get("request")
    return getattr(context, "request", None) if request is None else request


def host_of(request: Any) -> str | None:
    return request.META.get("HTTP_HOST") if request else None


def lazy_nonce(request: Any) -> Any:
    """Where django-csp or Django keeps it. Making text of it adds it to the response's policy."""
    nonce = getattr(request, "csp_nonce", None)
    return _djangos_nonce(request) if nonce is None and _djangos_nonce else nonce


def nonce_of(request: Any) -> str | None:
    nonce = lazy_nonce(request)
    return None if nonce is None else str(nonce)
