"""django-webpack-loader's template tags."""

from collections.abc import Callable
from typing import Any

from django.template import Library
from django.utils.safestring import SafeString

from assetmap.django._node import add_function, add_tag
from assetmap.django._request import lazy_nonce
from assetmap.django._state import BUNDLED, DOCUMENT, current_state
from assetmap.django._values import in_quotes
from assetmap.django._writer import Writer

from . import _functions
from ._config import DEFAULT
from ._loader import Chunk, warn
from ._loaders import get_loader
from ._markup import Tags, shared_tags

# Under django-webpack-loader's own name for it, in case its Jinja extension is still in use.
_USED_URLS = "_webpack_loader_used_urls"


def render_bundle(context: Any, *arguments: Any, **keywords: Any) -> SafeString:
    """The tag as a function, for Jinja."""
    return _render_bundle(*arguments, **keywords)(context)


def get_files(context: Any, *arguments: Any, **keywords: Any) -> list[Chunk]:
    """The tag as a function, for Jinja."""
    return _get_files(*arguments, **keywords)(context)


def _render_bundle(
    bundle_name: str,
    extension: str | None = None,
    config: str = DEFAULT,
    suffix: str = "",
    attrs: str = "",
    is_preload: bool = False,
    skip_common_chunks: bool | None = None,
) -> Callable[[Any], SafeString]:
    """The tags of a bundle. `attrs` is raw HTML, so it must not hold user input."""
    call = (bundle_name, extension, suffix, attrs, is_preload)

    def tag(context: Any) -> SafeString:
        loader, state = get_loader(config), current_state.get()
        # As in the original, only the variable counts for skipping.
        variable = context.get("request")
        request = getattr(context, "request", None) if variable is None else variable
        nonce = lazy_nonce(request) if loader.config.get("CSP_NONCE") else None
        tags = shared_tags(loader, request, nonce, call)
        skips = skip_common_chunks
        if skips is None:
            skips = loader.config.get("SKIP_COMMON_CHUNKS")
        used = _used_urls(variable, skips)
        if skips:
            tags = _without_repeats(tags, used, state.get((DOCUMENT, config)) if state else None)
        used.update(tags.by_url)
        if state is not None and not is_preload:
            state.setdefault(BUNDLED, []).append(tags.by_url)
        if tags.around_nonces:
            return SafeString(in_quotes(nonce).join(tags.around_nonces))
        return tags.joined

    return tag


def _get_files(
    bundle_name: str,
    extension: str | None = None,
    config: str = DEFAULT,
    skip_common_chunks: bool | None = None,
) -> Callable[[Any], list[Chunk]]:
    """The `name` and `url` of a bundle's files, which then count as used."""

    def tag(context: Any) -> list[Chunk]:
        files = _functions.get_files(bundle_name, extension, config)
        skips = skip_common_chunks
        if skips is None:
            skips = _functions.get_skip_common_chunks(config)
        used = _used_urls(context.get("request"), skips)
        if skips:
            files = [file for file in files if file["url"] not in used]
        used.update([file["url"] for file in files])
        return files

    return tag


def webpack_static(asset_name: str, config: str = DEFAULT) -> str:
    """The URL of a file in webpack's output folder, which is not checked."""
    return _functions.get_static(asset_name, config)


def webpack_asset(asset_name: str, config: str = DEFAULT) -> str | None:
    """The URL of the file that was made from a source, or None."""
    return _functions.get_asset(asset_name, config)


def _without_repeats(tags: Tags, used: set[str], own_tags: Writer | None) -> Tags:
    """Without the middleware, these and assetmap's own tags leave out what the other wrote."""
    new = [url for url in tags.by_url if url not in used]
    if own_tags:
        new = [url for url in new if own_tags.page.claim(url)]
    return tags if len(new) == len(tags.by_url) else Tags({url: tags.by_url[url] for url in new})


def _used_urls(request: Any, wants_to_skip: bool | None) -> set[str]:
    used: set[str] | None = getattr(request, _USED_URLS, None)
    if used is not None:
        return used
    used = set()
    if request is not None:
        setattr(request, _USED_URLS, used)
    elif wants_to_skip:
        warn("skip_common_chunks skips nothing, because the template has no `request`")
    return used


FUNCTIONS: list[Callable[..., Any]] = [webpack_static, webpack_asset]

register = Library()
add_tag(register, _render_bundle, "render_bundle")
add_tag(register, _get_files, "get_files")
for _function in FUNCTIONS:
    add_function(register, _function)
