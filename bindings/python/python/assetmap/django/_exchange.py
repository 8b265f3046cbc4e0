"""One request under the middleware: what its templates have written, and its finishing."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any
from urllib.parse import quote, unquote

from assetmap import Error, Page
from assetmap._document import MARK, Scope, Variables
from assetmap._native import _Stream

from ._build import DROP_IN, pinned
from ._request import nonce_of
from ._settings import DEFAULT, build_named
from ._writer import Writer

_OPEN, _CLOSE = (f'<script type="{MARK}" data-{end}></script>' for end in ("spare", "spare-end"))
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
        self._state: dict[Any, Any] = {}
        self._parts: dict[str, Part] = {}

    @contextmanager
    def entered(self) -> Iterator[None]:
        own, state = current_exchange.set(self), pinned.set(self._state)
        try:
            yield
        finally:
            pinned.reset(state)
            current_exchange.reset(own)

    @property
    def has_tag_calls(self) -> bool:
        return any(part.scope.has_tag_calls for part in self._parts.values())

    def part(self, config: str) -> "Part":
        if config not in self._parts:
            self._parts[config] = Part(config, self.request)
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
        for config in {DEFAULT, *(unquote(each) for each in _OTHER_CONFIG.findall(html))}:
            self.part(config)
        return _SPARE.sub(b"", html)

    def _in_order(self) -> list["Part"]:
        # The others give their marks the default's type when their turn comes.
        return [self._parts[config] for config in sorted(self._parts, key=DEFAULT.__ne__)]


class Part:
    """One build's share. Its marks name it unless it is the default, so caches keep them apart."""

    def __init__(self, config: str, request: Any) -> None:
        self.scope = Scope(DjangoHost(config), {}, is_response=True)
        self._request = request
        self._plain = f'<script type="{MARK}"'
        self._own = self._plain if config == DEFAULT else f'<script type="{MARK};{quote(config)}"'
        self._writer: Writer | None = None
        self._marks: dict[str, str] = {}
        self._stream = _Stream()

    @property
    def writer(self) -> Writer:
        if self._writer is None:
            self._writer = Writer(self.scope.version, self._request, is_whole=True)
        return self._writer

    def call(self, helper: str, names: Sequence[str], attributes: Mapping[str, Any]) -> str:
        self.scope.has_tag_calls = True
        if helper == "require_entry":
            tags = "".join(map(self._mark, names))
        else:
            tags = self.writer.call(helper, names, attributes)
        return tags.replace(self._plain, self._own)

    def _mark(self, name: str) -> str:
        # From another page, since the entry is not required of the response if it is a mail's.
        if name not in self._marks:
            self._marks[name] = self.scope.version._begin(None, True).mark(name)
        return self._marks[name]

    def finish(self, html: bytes) -> bytes:
        if self._writer or (self._own.encode() in html and self._has_version()):
            return self.writer.page.finish(self._with_own_marks(html))
        is_finished = html == self.scope.text.encode(errors="replace")
        return html if is_finished else self.scope.tidy(html)

    def finish_piece(self, piece: bytes) -> bytes:
        if self._own.encode() in piece and self._has_version():
            piece = self._with_own_marks(piece)
        return self._stream.finish(self._writer.page if self._writer else None, piece)

    def last_piece(self) -> bytes:
        return self._stream.end(self._writer.page).encode() if self._writer else b""

    def _has_version(self) -> bool:
        """Marks can come from a cache while there is no build. They then stay, inert."""
        try:
            return self.scope.version is not None
        except Error:
            return False

    def _with_own_marks(self, html: bytes) -> bytes:
        """A page removes its own marks from any place, such as a formset's inline template."""
        page = self.writer.page
        html = html.replace(self._own.encode(), self._plain.encode())
        if b'" data-require="' in html:
            self.writer.read_nonce()
        for name, mark in self._marks.items():
            if mark and mark.encode() in html:
                html = html.replace(mark.encode(), page.mark(name).encode())
        return html
