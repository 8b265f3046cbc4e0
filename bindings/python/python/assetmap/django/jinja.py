"""Extensions for Django's Jinja2 backend and for django-jinja."""

from collections.abc import Callable
from typing import Any

from jinja2 import Environment, pass_context
from jinja2.ext import Extension
from jinja2.runtime import Context
from markupsafe import Markup

from assetmap._adapter import HELPERS
from assetmap._jinja_template import add_helpers, current

from ._exchange import DjangoHost
from ._helpers import call_helper
from ._settings import DEFAULT
from ._state import DROP_IN, current_state
from ._values import plain, plain_attributes
from .vite import _tags as vite_tags
from .webpack import _tags as webpack_tags

__all__ = ["AssetMapExtension", "WebpackExtension"]

_HOST = DjangoHost(DEFAULT)


def _with_context(tag: Callable[..., Any]) -> Callable[..., Any]:
    @pass_context
    def function(context: Context, *args: Any, **kwargs: Any) -> Any:
        if (state := current_state.get()) is not None:
            state[DROP_IN] = True
        return tag(context, *args, **kwargs)

    return function


class WebpackExtension(Extension):
    """As django-webpack-loader's: adds `render_bundle` and `webpack_get_files`."""

    def __init__(self, environment: Environment) -> None:
        super().__init__(environment)
        environment.globals["render_bundle"] = _with_context(webpack_tags.render_bundle)
        environment.globals["webpack_get_files"] = _with_context(webpack_tags.get_files)


class AssetMapExtension(Extension):
    """Adds all that `{% load assetmap %}` does, and makes each render a document."""

    def __init__(self, environment: Environment) -> None:
        super().__init__(environment)
        add_helpers(environment, _HOST)
        functions: dict[str, Any] = environment.globals
        for name in HELPERS:
            functions[name] = _own_helper(name, functions[name])
        for tag in (*vite_tags.FUNCTIONS, *webpack_tags.FUNCTIONS):
            functions[tag.__name__] = _drop_in(tag)
        functions["render_bundle"] = _with_context(_drop_in(webpack_tags.render_bundle))
        functions["webpack_get_files"] = _with_context(_drop_in(webpack_tags.get_files))


def _own_helper(name: str, for_default: Callable[..., str]) -> Callable[..., str]:
    @pass_context
    def helper(context: Context, *names: Any, config: str = DEFAULT, **attributes: Any) -> str:
        if config == DEFAULT:
            return for_default(*map(plain, names), **plain_attributes(attributes))
        # A document is of one build, so another's helpers work as in a Django template.
        document = current(_HOST)
        request, state = context.get("request"), document.state
        result = call_helper(state, request, document.is_html, config, name, names, attributes)
        return result if name == "asset_for" else Markup(result)

    return helper


def _drop_in(tag: Callable[..., Any]) -> Callable[..., Any]:
    def function(*args: Any, **kwargs: Any) -> Any:
        document = current(_HOST)
        document.scope.has_tags_by_hand = True
        state = current_state.get()
        token = current_state.set(document.state if state is None else state)
        try:
            return tag(*args, **kwargs)
        finally:
            current_state.reset(token)

    return function
