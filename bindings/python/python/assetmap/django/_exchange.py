"""One request under the middleware: what its templates have written, and its finishing."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any
from urllib.parse import unquote

from assetmap import Page
from assetmap._document import MARK, Scope, Variables

from ._part import Part
from ._request import nonce_of
from ._settings import DEFAULT, build_named
from ._state import DROP_IN, State, current_state

_OPEN = f'<script type="{MARK}" data-spare></script>'
_CLOSE = f'<script type="{MARK}" data-spare-end></script>'
_SPARE = re.compile(f"{_OPEN}(?:(?!{_OPEN}).)*?{_CLOSE}".encode(), re.DOTALL)
_OTHER_CONFIG = re.compile(f'<script type="{MARK};([^"]+)"'.encode())

current_exchange: ContextVar["Exchange | None"] = ContextVar("assetmap_exchange", default=None)


def as_spare(tags: str) -> str:
    """Tags for text that is never finished, such as a mail. Finishing removes them."""
    return f"{_OPEN}{tags}{_CLOSE}" if tags else ""


class DjangoHost:
    """What the shared documents ask of Django."""

    def __init__(self, config: str) -> None:
        self._config = config

    def version(self, variables: Variables) -> Page:
        return build_named(self._config).current().served()

    def nonce(self, variables: Variables) -> str | None:
        exchange = current_exchange.get()
        return nonce_of(exchange.request if exchange else variables.get("request"))

    def response(self) -> Scope | None:
        exchange = current_exchange.get()
        return exchange.part(self._config).scope if exchange else None


class Exchange:
    def __init__(self, request: Any) -> None:
        self.request = request
        self._state: State = {}
        self._parts: dict[str, Part] = {}

    @contextmanager
    def entered(self) -> Iterator[None]:
        own, state = current_exchange.set(self), current_state.set(self._state)
        try:
            yield
        finally:
            current_state.reset(state)
            current_exchange.reset(own)

    @property
    def has_tag_calls(self) -> bool:
        return any(part.scope.has_tag_calls for part in self._parts.values())

    def part(self, config: str) -> Part:
        if config not in self._parts:
            self._parts[config] = Part(config, DjangoHost(config), self.request)
        return self._parts[config]

    def finish(self, html: bytes) -> bytes:
        if MARK.encode() in html:
            html = self._prepare(html)
        elif DROP_IN in self._state and not self.has_tag_calls:
            return html  # The incumbents' bytes, repeats and all.
        elif not self._parts:
            self.part(DEFAULT)  # No helper has run, but a cache may have given the tags.
        for part in self._in_order():
            html = part.finish(html)
        return html

    def finish_piece(self, piece: bytes) -> bytes:
        self.part(DEFAULT)  # It must see the stream from its start.
        if MARK.encode() in piece:
            piece = self._prepare(piece)
        for part in self._in_order():
            piece = part.finish_piece(piece)
        return piece

    def last_piece(self) -> bytes:
        return b"".join(part.last_piece() for part in self._in_order())

    def _prepare(self, html: bytes) -> bytes:
        """Remove the spare tags, and begin a part for each build that marks may be of."""
        self.part(DEFAULT)
        for config in _OTHER_CONFIG.findall(html):
            self.part(unquote(config))
        return _SPARE.sub(b"", html)

    def _in_order(self) -> list[Part]:
        # The default first, since the others give their marks its type when their turn comes.
        configs = sorted(self._parts, key=lambda config: config != DEFAULT)
        return [self._parts[config] for config in configs]
