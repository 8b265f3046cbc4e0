"""One render of a template, and when its text is finished."""

import re
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from typing import Any, AnyStr, NamedTuple, Protocol

from ._adapter import HELPERS, StrPath
from ._errors import Error
from ._native import Page, _Stream

Variables = Mapping[str, Any]

MARK = "text/x-assetmap"
_WHOLE_DOCUMENT = re.compile(r"<(?:!doctype|html|head|body)[\s>]", re.IGNORECASE)
_NOT_HTML = re.compile(r"\.(?:css|csv|ics|js|json|md|svg|te?xt|xml|ya?ml)(?:\.j2|\.jinja2?)?$")
_SCRIPT_OR_STYLE = re.compile(r"\.(?:[cm]?js|css)\b")


class Host(Protocol):
    """What a framework knows of the request that a template is rendered for."""

    def version(self, variables: Variables) -> Page:
        """A page on the current version, with this request's prefixes."""

    def nonce(self, variables: Variables) -> str | None: ...

    def response(self) -> "Scope | None":
        """The request's scope, if its response will be finished."""


class Scope:
    """What the documents of one request, or of one outermost render, share."""

    def __init__(self, host: Host, variables: Variables, *, is_response: bool = False) -> None:
        self._host = host
        self._variables = variables
        self._version: Page | None = None
        self.is_response = is_response
        self.has_tag_calls = False
        self.has_tags_by_hand = False
        # Those of the last outermost document that had tags. An earlier one may be an e-mail.
        self.page: Page | None = None
        self.nonce: str | None = None
        #: The text that was finished last.
        self.text = ""

    # Not a cached_property, whose lock all threads share before Python 3.12: this may reload.
    @property
    def version(self) -> Page:
        if self._version is None:
            self._version = self._host.version(self._variables)
        return self._version

    def look_up(self, find: Callable[[Page, str], Any], name: str) -> Any:
        url = find(self.version, name)
        if url and _SCRIPT_OR_STYLE.search(url):
            self.has_tags_by_hand = True
        return url

    def has_finished(self, body: bytes) -> bool:
        return body == self.text.encode(errors="replace")

    def tidy(self, html: AnyStr) -> AnyStr:
        """Finish text that has no marks, whose tags may all have come from caches."""
        # A template that writes all its tags by hand means its repeats.
        if self.has_tag_calls or not self.has_tags_by_hand:
            # Such a page needs no manifest.
            with suppress(Error):
                return self.version._begin(self.nonce, True).finish(html)
        return html


class Call(NamedTuple):
    helper: str
    names: tuple[str, ...]
    attributes: Mapping[str, Any]


class Document:
    """Has a page of its own, so that a mail takes nothing from the view that renders it."""

    def __init__(
        self, host: Host, variables: Variables, outer: "Document | None", *, is_html: bool
    ) -> None:
        self.host = host
        self.outer = outer
        self.scope: Scope = outer.scope if outer else host.response() or Scope(host, variables)
        self.calls: list[Call] = []
        #: For what else a host keeps for one render.
        self.state: dict[Any, Any] = {}
        self._variables = variables
        self.is_html = is_html
        self._page: Page | None = None
        self._nonce: tuple[str | None] | None = None
        self._stream = _Stream()

    @property
    def nonce(self) -> str | None:
        if self._nonce is None:
            self._nonce = (self.outer.nonce if self.outer else self.host.nonce(self._variables),)
        return self._nonce[0]

    @property
    def page(self) -> Page:
        if self._page is None:
            self._page = self.scope.version._begin(self.nonce, self.is_html)
            if self.outer is None:
                self.scope.page, self.scope.nonce = self._page, self.nonce
        return self._page

    def call(self, call: Call) -> str:
        is_mark = call.helper == "require_entry" and self.is_html
        helper: Callable[..., str] = Page.mark if is_mark else HELPERS[call.helper]
        tags = helper(self.page, *call.names, **call.attributes)
        self.calls.append(call)
        self.scope.has_tag_calls = True
        return tags

    def adopt(self, calls: Iterable[Call]) -> None:
        """Count the calls of a part that was rendered by itself."""
        for call in calls:
            self.call(call)

    def finish(self, text: str) -> str:
        if not self.is_html:
            return text
        is_finished_later = self.outer is not None or self.scope.is_response
        if is_finished_later and not _is_whole_document(text):
            if self.outer:
                self.outer.adopt(self.calls)
            # A part with no tags of its own leaves its marks for the page that it joins.
            if all(call.helper == "require_entry" for call in self.calls):
                return text
        if self.calls or MARK in text:
            self.scope.text = self.page.finish(text)
            return self.scope.text
        return text if is_finished_later else self.scope.tidy(text)

    def finish_piece(self, piece: str) -> str:
        if not self.is_html or not isinstance(piece, str):
            return piece
        return self._stream.finish(self.page if MARK in piece else self._page, piece)

    def last_piece(self) -> str:
        return self._stream.end(self._page) if self.is_html and self._page else ""


def is_html_template(name: StrPath | None) -> bool:
    return name is None or not _NOT_HTML.search(str(name))


def _is_whole_document(text: str) -> bool:
    # There is room for a licence or a banner before it.
    return _WHOLE_DOCUMENT.search(text, 0, 2048) is not None
