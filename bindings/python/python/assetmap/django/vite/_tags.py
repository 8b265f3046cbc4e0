"""django-vite's template tags. Keywords become attributes."""

from collections.abc import Callable
from typing import Any

from django.template import Library
from django.utils.safestring import SafeString

from assetmap.django._node import add_function

from ._config import DEFAULT_APP_NAME
from ._loader import DjangoViteAssetLoader


def vite_asset(path: str, app: str = DEFAULT_APP_NAME, **attributes: Any) -> SafeString:
    """An entry's stylesheets, its script and the preloads of its direct imports."""
    loader = DjangoViteAssetLoader.instance()
    return SafeString(loader.generate_vite_asset(path, app, **attributes))


def vite_asset_url(path: str, app: str = DEFAULT_APP_NAME) -> str:
    """The URL of one chunk."""
    return DjangoViteAssetLoader.instance().generate_vite_asset_url(path, app)


def vite_preload_asset(path: str, app: str = DEFAULT_APP_NAME) -> SafeString:
    """Preload hints for what `vite_asset` loads. Empty in development."""
    loader = DjangoViteAssetLoader.instance()
    return SafeString(loader.preload_vite_asset(path, app))


def vite_hmr_client(app: str = DEFAULT_APP_NAME, **attributes: Any) -> SafeString:
    """The dev server's client. Empty in production."""
    loader = DjangoViteAssetLoader.instance()
    return SafeString(loader.generate_vite_ws_client(app, **attributes))


def vite_react_refresh(app: str = DEFAULT_APP_NAME, **attributes: Any) -> SafeString:
    """The preamble of Vite's React plugin. Empty in production."""
    loader = DjangoViteAssetLoader.instance()
    return SafeString(loader.generate_vite_react_refresh_url(app, **attributes))


def vite_legacy_polyfills(
    app: str = DEFAULT_APP_NAME, nomodule: bool = True, **attributes: Any
) -> SafeString:
    """plugin-legacy's polyfills. Empty in development."""
    loader = DjangoViteAssetLoader.instance()
    return SafeString(loader.generate_vite_legacy_polyfills(app, nomodule, **attributes))


def vite_legacy_asset(path: str, app: str = DEFAULT_APP_NAME, **attributes: Any) -> SafeString:
    """A chunk from plugin-legacy. Empty in development."""
    loader = DjangoViteAssetLoader.instance()
    return SafeString(loader.generate_vite_legacy_asset(path, app, **attributes))


FUNCTIONS: list[Callable[..., str]] = [
    vite_asset,
    vite_asset_url,
    vite_preload_asset,
    vite_hmr_client,
    vite_react_refresh,
    vite_legacy_polyfills,
    vite_legacy_asset,
]
register = Library()
for _function in FUNCTIONS:
    add_function(register, _function)
