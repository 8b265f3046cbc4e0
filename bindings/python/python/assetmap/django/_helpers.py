"""assetmap's own helpers in one render of a Django template."""

from collections.abc import Mapping, Sequence
from itertools import chain
from typing import Any

from assetmap import Page
from assetmap._adapter import HELPERS

from ._exchange import as_spare, current_exchange
from ._part import Part
from ._settings import build_named
from ._state import BUNDLED, DOCUMENT, SERVED, State
from ._values import plain, plain_attributes
from ._writer import Writer

_LOADING_HELPERS = ("style_tags", "script_tags")


def call_helper(
    state: State,
    request: Any,
    is_html: bool,
    config: str,
    helper: str,
    names: Sequence[Any],
    attributes: Mapping[str, Any],
) -> str:
    """`state` belongs to the render."""
    exchange = current_exchange.get()
    names = [plain(name) for name in names]
    if helper == "asset_for":
        if exchange:
            return str(exchange.part(config).scope.look_up(Page.url, *names, **attributes))
        return _served(state, config).url(*names, **attributes)
    key = (DOCUMENT, config)
    if key not in state:
        if exchange and is_html:
            state[key] = _FinishedLater(exchange.part(config))
        else:
            request = exchange.request if exchange else request
            state[key] = Writer(_served(state, config), request, is_whole=False)
    document: Writer | _FinishedLater = state[key]
    if isinstance(document, Writer):
        for url in chain.from_iterable(state.get(BUNDLED, ())):
            document.page.claim(url)
    return document.call(helper, names, plain_attributes(attributes))


def _served(state: State, config: str) -> Page:
    key = (SERVED, config)
    if key not in state:
        state[key] = build_named(config).current().served()
    page: Page = state[key]
    return page


class _FinishedLater:
    """A render under the middleware, which may be the response, a part of it, or a mail.

    Django does not tell which. So it writes whole and leaves marks, for the response, and adds
    spare tags for the required entries, for text that the middleware never sees.
    """

    def __init__(self, part: Part) -> None:
        self._part = part
        self._in_order = part.scope.version._begin(None, False)
        #: The attributes of the last call of each kind.
        self._loading: dict[str, Mapping[str, Any]] = {}
        self._has_required = False

    def call(self, helper: str, names: Sequence[str], attributes: Mapping[str, Any]) -> str:
        if helper == "prefetch_tags":  # It must know what this render has required.
            self._part.writer.read_nonce()
            return self._in_order_tags(helper, names, attributes)
        tags = self._part.call(helper, names, attributes)
        if helper == "require_entry":
            self._in_order.require(*names)
            self._has_required = True
            late = (self._in_order_tags(each, (), given) for each, given in self._loading.items())
            return tags + as_spare("".join(late))
        if helper == "style_tags" and attributes.keys() & {"media", "rel"}:
            return tags  # A required entry's styles must apply everywhere.
        in_order = self._in_order_tags(helper, names, attributes)
        if helper not in _LOADING_HELPERS:
            return tags
        self._loading[helper] = attributes
        return tags + as_spare("".join(tag for tag in in_order.split("\n") if tag not in tags))

    def _in_order_tags(
        self, helper: str, names: Sequence[str], attributes: Mapping[str, Any]
    ) -> str:
        writer = self._part.writer
        if self._has_required:
            writer.read_nonce()
        self._in_order._set_nonce(writer.nonce or "")
        return HELPERS[helper](self._in_order, *names, **attributes)
