"""A tag's arguments, which may be lazy or untrusted."""

import secrets
from collections.abc import Mapping
from typing import Any

from django.utils.functional import LazyObject, Promise
from django.utils.safestring import SafeData, SafeString

#: Takes the nonce's place in tags that are kept for all requests.
ANY_NONCE = SafeString(f"nonce-{secrets.token_hex(8)}")


def plain(value: Any) -> Any:
    # Not isinstance, which a lazy object answers for the value that it wraps.
    return str(value) if issubclass(type(value), LazyObject | Promise) else value


def plain_attributes(attributes: Mapping[str, Any]) -> dict[str, Any]:
    return {name: plain(value) for name, value in attributes.items()}


def in_quotes(value: Any) -> str:
    """The value as the incumbents write it into an attribute, except that it cannot end that."""
    text = f"{value}"
    if '"' in text and not isinstance(value, SafeData):
        return text.replace('"', "&quot;")
    return text
