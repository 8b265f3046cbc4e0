"""`{% load assetmap %}`."""

from collections.abc import Callable
from typing import Any

from django.template import Context, Library
from django.utils.safestring import mark_safe

from assetmap import Html
from assetmap._adapter import HELPERS
from assetmap.django._document import page_of
from assetmap.django._render_bundle import render_bundle
from assetmap.django._settings import DEFAULT

register = Library()


def _on_current_page(helper: Callable[..., str]) -> Callable[..., str]:
    def tag(context: Context, *names: str, config: str = DEFAULT, **attributes: Any) -> str:
        result = helper(page_of(context, config), *names, **attributes)
        return mark_safe(str(result)) if isinstance(result, Html) else result

    return tag


for _name, _helper in HELPERS.items():
    register.simple_tag(_on_current_page(_helper), takes_context=True, name=_name)
register.simple_tag(render_bundle, takes_context=True)
