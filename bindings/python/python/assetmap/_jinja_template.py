"""Makes each render of a Jinja template a document, however it is started."""

from collections.abc import AsyncGenerator, Callable, Iterator
from contextlib import aclosing, contextmanager
from contextvars import ContextVar
from typing import Any, ClassVar

from jinja2 import Environment, Template
from jinja2.environment import TemplateModule
from jinja2.runtime import Context

from ._adapter import HELPERS
from ._document import Call, Document, Host, Variables, is_html_template
from ._native import Page

# Not in Jinja's context, which imported macros do not share and which can outlive a render.
_rendering: ContextVar[Document | None] = ContextVar("assetmap_document", default=None)


def add_helpers(environment: Environment, host: Host) -> None:
    base = environment.template_class
    bases = (base,) if issubclass(base, _DocumentTemplate) else (_DocumentTemplate, base)
    environment.template_class = type("Template", bases, {"_host": host})
    if environment.cache is not None:
        environment.cache.clear()

    def helper(name: str) -> Callable[..., str]:
        return lambda *names, **attributes: current(host).call(Call(name, names, attributes))

    environment.globals.update({name: helper(name) for name in HELPERS})
    environment.globals["asset_for"] = lambda name: current(host).scope.look_up(Page.url, name)


def current(host: Host) -> Document:
    """Outside a render, as in a macro that Python calls, only a response can finish the text."""
    return _enclosing(host) or Document(host, {}, None, is_html=host.response() is not None)


def _enclosing(host: Host) -> Document | None:
    document = _rendering.get()
    return document if document and document.host is host else None


@contextmanager
def _inside(document: Document) -> Iterator[Document]:
    token = _rendering.set(document)
    try:
        yield document
    finally:
        _rendering.reset(token)


def _finished(document: Document, result: Any) -> Any:
    # A native environment can give any object.
    return document.finish(result) if isinstance(result, str) else result


class _DocumentTemplate(Template):
    _host: ClassVar[Host]

    @classmethod
    def from_code(cls, *args: Any, **kwargs: Any) -> Template:
        return _with_finished_blocks(super().from_code(*args, **kwargs))

    @classmethod
    def from_module_dict(cls, *args: Any, **kwargs: Any) -> Template:
        return _with_finished_blocks(super().from_module_dict(*args, **kwargs))

    def _begin(self, variables: Variables) -> Document:
        is_html = is_html_template(self.name)
        return Document(self._host, variables, _enclosing(self._host), is_html=is_html)

    def render(self, *args: Any, **kwargs: Any) -> Any:
        variables = dict(*args, **kwargs)
        if self.environment.is_async:  # Jinja hands over to render_async.
            return super().render(variables)
        with _inside(self._begin(variables)) as document:
            return _finished(document, super().render(variables))

    async def render_async(self, *args: Any, **kwargs: Any) -> Any:
        variables = dict(*args, **kwargs)
        with _inside(self._begin(variables)) as document:
            return _finished(document, await super().render_async(variables))

    def generate(self, *args: Any, **kwargs: Any) -> Iterator[str]:
        variables = dict(*args, **kwargs)
        pieces = super().generate(variables)
        if self.environment.is_async:
            yield from pieces
            return
        document = self._begin(variables)
        while True:
            # Other documents may render on this thread between two pieces.
            with _inside(document):
                piece = next(pieces, None)
            if piece is None:
                break
            yield document.finish_piece(piece)
        if piece := document.last_piece():
            yield piece

    async def generate_async(self, *args: Any, **kwargs: Any) -> AsyncGenerator[str, object]:
        variables = dict(*args, **kwargs)
        document = self._begin(variables)
        async with aclosing(super().generate_async(variables)) as pieces:
            while True:
                with _inside(document):
                    piece = await anext(pieces, None)
                if piece is None:
                    break
                yield document.finish_piece(piece)
        if piece := document.last_piece():
            yield piece

    # Jinja runs an imported file once and keeps it, but each document needs what it requires.

    def make_module(self, *args: Any, **kwargs: Any) -> TemplateModule:
        with _inside(self._begin({})) as document:
            module = super().make_module(*args, **kwargs)
        return self._imported(module, document)

    async def make_module_async(self, *args: Any, **kwargs: Any) -> TemplateModule:
        with _inside(self._begin({})) as document:
            module = await super().make_module_async(*args, **kwargs)
        return self._imported(module, document)

    def _get_default_module(self, ctx: Context | None = None) -> TemplateModule:
        return self._imported(super()._get_default_module(ctx))

    async def _get_default_module_async(self, ctx: Context | None = None) -> TemplateModule:
        return self._imported(await super()._get_default_module_async(ctx))

    def _imported(self, module: TemplateModule, run: Document | None = None) -> TemplateModule:
        requires = vars(module).setdefault("_assetmap_requires", [])
        if run:
            requires.extend(call for call in run.calls if call.helper == "require_entry")
        if document := _enclosing(self._host):
            document.adopt(requires)
        return module


def _with_finished_blocks(template: Template) -> Template:
    assert isinstance(template, _DocumentTemplate)
    template.blocks = _Blocks(template)
    return template


class _Blocks(dict[str, Any]):
    """Jinja only iterates over these. One is looked up to render it alone, as for htmx."""

    def __init__(self, template: _DocumentTemplate) -> None:
        super().__init__(template.blocks)
        self._begin = template._begin

    def __getitem__(self, name: str) -> Callable[[Context], Any]:
        block = super().__getitem__(name)

        def render(context: Context) -> Iterator[Any]:
            with _inside(self._begin(context.get_all())) as document:
                text = _finished(document, context.environment.concat(block(context)))
            yield text

        async def render_async(context: Context) -> AsyncGenerator[Any, None]:
            with _inside(self._begin(context.get_all())) as document:
                pieces = [piece async for piece in block(context)]
                text = _finished(document, context.environment.concat(pieces))
            yield text

        return lambda context: (render_async if context.environment.is_async else render)(context)
