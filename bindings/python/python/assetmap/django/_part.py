"""One build's share of a request under the middleware."""

from collections.abc import Mapping, Sequence
from typing import Any
from urllib.parse import quote

from assetmap import Error
from assetmap._document import MARK, Host, Scope
from assetmap._native import _Stream

from ._settings import DEFAULT
from ._writer import Writer


class Part:
    """Its marks name the build unless that is the default, so that caches keep them apart."""

    def __init__(self, config: str, host: Host, request: Any) -> None:
        self.scope = Scope(host, {}, is_response=True)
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
        return html if self.scope.has_finished(html) else self.scope.tidy(html)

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
