"""Template tags that take a simple tag's arguments, and keep one version for a whole render."""

from collections.abc import Callable
from functools import lru_cache, wraps
from typing import Any

from django.template import Context, Library, Node
from django.template.base import FilterExpression, Parser, Token
from django.template.library import SimpleNode
from django.utils.html import conditional_escape
from django.utils.safestring import SafeString

from ._state import DROP_IN, State, current_state

# Escaping a URL takes longer than finding it.
_escaped = lru_cache(4096)(conditional_escape)

#: Takes a tag's arguments, and gives the tag as a function of the template's context.
Prepare = Callable[..., Callable[[Any], Any]]


def add_tag(library: Library, prepare: Prepare, name: str, *, is_drop_in: bool = True) -> None:
    library.simple_tag(prepare, name=name)
    parse = library.tags[name]

    def compile_tag(parser: Parser, token: Token) -> Node:
        return _TagNode(parse(parser, token), is_drop_in)

    compile_tag.__doc__ = prepare.__doc__
    library.tag(name, compile_tag)


def add_function(library: Library, function: Callable[..., Any]) -> None:
    """As a tag that needs no context."""

    @wraps(function)
    def prepare(*args: Any, **kwargs: Any) -> Callable[[Any], Any]:
        return lambda _: function(*args, **kwargs)

    add_tag(library, prepare, function.__name__)


def render_state(context: Context) -> State:
    """Includes and inclusion tags push their own layers; the second belongs to the whole render."""
    layers = context.render_context.dicts
    return layers[1] if len(layers) > 1 else layers[0]


class _TagNode(SimpleNode):
    """Literal arguments are resolved once, since that would take longer than the tag's work."""

    def __init__(self, node: SimpleNode, is_drop_in: bool) -> None:
        super().__init__(node.func, node.takes_context, node.args, node.kwargs, node.target_var)
        self._is_drop_in = is_drop_in
        is_literal = all(map(_is_literal, [*node.args, *node.kwargs.values()]))
        self._prepared = self._prepare(Context()) if is_literal else None

    def _prepare(self, context: Context) -> Callable[[Context], Any]:
        args, kwargs = self.get_resolved_arguments(context)
        tag: Callable[[Context], Any] = self.func(*args, **kwargs)
        return tag

    def render(self, context: Context) -> Any:
        tag = self._prepared or self._prepare(context)
        token = None
        if (state := current_state.get()) is None:
            token = current_state.set(render_state(context))
        elif self._is_drop_in:
            state[DROP_IN] = True
        try:
            output = tag(context)
        finally:
            if token:
                current_state.reset(token)
        if self.target_var is not None:
            context[self.target_var] = output
            return ""
        if type(output) is SafeString:
            return output
        if not context.autoescape:
            return str(output)
        return _escaped(output) if type(output) is str else conditional_escape(output)


def _is_literal(argument: FilterExpression) -> bool:
    is_constant = type(argument.var) is SafeString or argument.token in ("True", "False", "None")
    return is_constant and not argument.filters
