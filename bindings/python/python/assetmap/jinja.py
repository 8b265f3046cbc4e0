"""Template functions for any Jinja environment, such as FastAPI's or Starlette's."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any
from urllib.parse import quote

from jinja2 import Environment

from ._adapter import NonceFunction, nonce_from
from ._document import Variables
from ._jinja_template import add_helpers
from ._native import Page, Resolver

__all__ = ["install"]


def install(
    environment: Environment,
    resolver: Resolver,
    *,
    nonce: NonceFunction | None = None,
    follow_root_path: bool = True,
) -> None:
    """Add `asset_for`, `script_tags`, `style_tags`, `require_entry` and the other helpers.

    Each render is one document. `nonce` is called once for each, with the template's `request`
    if it takes an argument. URLs get that request's ASGI `root_path`.
    """
    add_helpers(environment, _Host(resolver, nonce_from(nonce), follow_root_path))


@dataclass(frozen=True)
class _Host:
    resolver: Resolver
    nonce_for: Callable[[Any], str | None]
    follows_root_path: bool

    def version(self, variables: Variables) -> Page:
        page = self.resolver.page()
        root = quote(_root_path(variables.get("request"))) if self.follows_root_path else ""
        # A URL that has the prefix already, from the build or an option, keeps just the one.
        return page._moved([(root, root), ("", root)]) if root else page

    def nonce(self, variables: Variables) -> str | None:
        return self.nonce_for(variables.get("request"))

    def response(self) -> None:
        return None


def _root_path(request: Any) -> str:
    scope = getattr(request, "scope", None)
    if not isinstance(scope, dict):
        return ""
    own: str = scope.get("root_path", "").rstrip("/")
    outermost: str = scope.get("app_root_path", own).rstrip("/")
    if own == outermost:
        return own
    # Under a Mount, the files may be the mounted application's or the outer one's.
    with suppress(Exception):
        return own if request.url_for("static", path="").path.startswith(own + "/") else outermost
    is_same_app = getattr(scope.get("app"), "router", None) is scope.get("router")
    return outermost if is_same_app else own
