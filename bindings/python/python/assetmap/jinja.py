"""Template functions for any Jinja environment, such as FastAPI's or Starlette's."""

from collections.abc import AsyncGenerator, Callable, Iterator
from contextlib import aclosing, contextmanager
from contextvars import ContextVar
from typing import Any

from jinja2 import Environment, Template

from ._adapter import HELPERS
from ._native import Page, Resolver

__all__ = ["install"]

_PageFactory = Callable[[], Page]
_Document = dict[_PageFactory, Page]

# Not in Jinja's context, which imported macros do not share and which can outlive a render.
_document: ContextVar[_Document | None] = ContextVar("assetmap_document", default=None)


def install(
    environment: Environment, resolver: Resolver, *, nonce: Callable[[], str | None] | None = None
) -> None:
    """Add `asset_for`, `script_tags`, `style_tags`, `require_entry` and the other helpers.

    Each render is one document with its own page. `nonce` is called once for each.
    """
    _install(environment, lambda: resolver.page(nonce() if nonce else None))


def _install(environment: Environment, begin_page: _PageFactory) -> None:
    if not issubclass(environment.template_class, _DocumentTemplate):
        environment.template_class = type(
            "Template", (_DocumentTemplate, environment.template_class), {}
        )
        if environment.cache is not None:
            environment.cache.clear()

    def on_current_page(helper: Callable[..., str]) -> Callable[..., str]:
        return lambda *names, **attributes: helper(_current_page(begin_page), *names, **attributes)

    environment.globals.update({name: on_current_page(helper) for name, helper in HELPERS.items()})


def _current_page(begin_page: _PageFactory) -> Page:
    document = _document.get()
    if document is None:
        return begin_page()
    if begin_page not in document:
        document[begin_page] = begin_page()
    return document[begin_page]


def _enclosing_or_new_document() -> _Document:
    """A template that is rendered from inside another is part of its document."""
    document = _document.get()
    return {} if document is None else document


@contextmanager
def _rendering(document: _Document) -> Iterator[None]:
    token = _document.set(document)
    try:
        yield
    finally:
        _document.reset(token)


class _DocumentTemplate(Template):
    """Marks where each document begins and ends, however it is rendered."""

    def render(self, *args: Any, **kwargs: Any) -> str:
        with _rendering(_enclosing_or_new_document()):
            return super().render(*args, **kwargs)

    async def render_async(self, *args: Any, **kwargs: Any) -> str:
        with _rendering(_enclosing_or_new_document()):
            return await super().render_async(*args, **kwargs)

    def generate(self, *args: Any, **kwargs: Any) -> Iterator[str]:
        document, pieces = _enclosing_or_new_document(), super().generate(*args, **kwargs)
        while True:
            # Other documents may render on this thread between two pieces.
            with _rendering(document):
                piece = next(pieces, None)
            if piece is None:
                return
            yield piece

    async def generate_async(self, *args: Any, **kwargs: Any) -> AsyncGenerator[str, object]:
        document = _enclosing_or_new_document()
        async with aclosing(super().generate_async(*args, **kwargs)) as pieces:
            while True:
                with _rendering(document):
                    piece = await anext(pieces, None)
                if piece is None:
                    return
                yield piece
