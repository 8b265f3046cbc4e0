"""`{% load assetmap %}`: assetmap's own tags, and those of the packages that it stands in for."""

from collections.abc import Callable
from typing import Any

from django.template import Context, Library
from django.utils.safestring import SafeString

from assetmap._adapter import HELPERS
from assetmap._document import is_html_template
from assetmap.django._helpers import call_helper
from assetmap.django._node import Prepare, add_tag, render_state
from assetmap.django._request import request_of
from assetmap.django._settings import DEFAULT
from assetmap.django.vite import _tags as vite_tags
from assetmap.django.webpack import _tags as webpack_tags

register = Library()


def _tag(helper: str) -> Prepare:
    def prepare(*names: str, config: str = DEFAULT, **attributes: Any) -> Callable[[Context], str]:
        def tag(context: Context) -> str:
            is_html = is_html_template(getattr(context.template, "name", None))
            state, request = render_state(context), request_of(context)
            result = call_helper(state, request, is_html, config, helper, names, attributes)
            return result if helper == "asset_for" else SafeString(result)

        return tag

    return prepare


for _helper in HELPERS:
    add_tag(register, _tag(_helper), _helper, is_drop_in=False)
register.tags.update(vite_tags.register.tags | webpack_tags.register.tags)
