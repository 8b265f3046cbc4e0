"""django-vite's settings."""

import warnings
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import urljoin

from django.conf import settings
from django.core.exceptions import ImproperlyConfigured

from assetmap.django._build import Build, has_own_build, own_build
from assetmap.django._overrides import forget_with_settings
from assetmap.django._storage import static_url

DEFAULT_APP_NAME = "default"
STOCK_CLIENT = "django_vite.core.asset_loader.DjangoViteAppClient"


class DjangoViteConfig(NamedTuple):
    """One value of the DJANGO_VITE setting."""

    dev_mode: bool = False
    dev_server_protocol: str = "http"
    dev_server_host: str = "localhost"
    dev_server_port: int = 5173
    static_url_prefix: str = ""
    manifest_path: Path | str | None = None
    legacy_polyfills_motif: str = "legacy-polyfills"
    ws_client_url: str = "@vite/client"
    react_refresh_url: str = "@react-refresh"
    app_client_class: str = STOCK_CLIENT


_FLAT = {
    f"DJANGO_VITE_{field.upper()}": field
    for field in DjangoViteConfig._fields
    if field != "app_client_class"
}


def is_configured() -> bool:
    return bool(getattr(settings, "DJANGO_VITE", None) or _flat_settings())


def read_configs() -> dict[str, DjangoViteConfig]:
    given, flat = getattr(settings, "DJANGO_VITE", None), _flat_settings()
    if flat:
        fate = "are deprecated" if given is None else "have no effect beside DJANGO_VITE"
        message = f"{', '.join(flat)} {fate}. Move them into DJANGO_VITE['default']"
        warnings.warn(message, DeprecationWarning, stacklevel=2)
    if given is None:
        fields = {_FLAT[name]: getattr(settings, name) for name in flat if name in _FLAT}
        given = {DEFAULT_APP_NAME: fields}
    if not isinstance(given, Mapping):
        raise ImproperlyConfigured("DJANGO_VITE must map names to configurations")
    return {app: _config(app, each) for app, each in (given or {DEFAULT_APP_NAME: {}}).items()}


def _flat_settings() -> list[str]:
    return [name for name in (*_FLAT, "DJANGO_VITE_ASSETS_PATH") if hasattr(settings, name)]


def _config(app: str, given: Any) -> DjangoViteConfig:
    try:
        # The installed package's own class is another named tuple with these fields.
        return DjangoViteConfig(**(given._asdict() if hasattr(given, "_asdict") else given))
    except (AttributeError, TypeError) as error:
        raise ImproperlyConfigured(f"DJANGO_VITE[{app!r}] is unusable: {error}") from error


def manifest_path(config: DjangoViteConfig) -> Path:
    if config.manifest_path:
        return Path(config.manifest_path)
    return Path(settings.STATIC_ROOT or "", config.static_url_prefix, "manifest.json")


@cache
def build_of(config: DjangoViteConfig) -> Build:
    if has_own_build() and not is_configured():
        return own_build()
    defaults = {"hot": False, "base_url": urljoin(static_url(), folder(config.static_url_prefix))}
    if config.dev_mode:
        origin = f"{config.dev_server_protocol}://{config.dev_server_host}:{config.dev_server_port}"
        return Build([], {**defaults, "dev_server": dev_url(origin, config.static_url_prefix, "")})
    return Build(manifest_path(config), defaults, is_incumbents=True)


def dev_url(origin: str, prefix: str, path: str) -> str:
    base = folder(urljoin(settings.STATIC_URL or "", prefix)) or "/"
    return urljoin(origin, urljoin(base, path))


def folder(prefix: str) -> str:
    return prefix if not prefix or prefix.endswith("/") else f"{prefix}/"


forget_with_settings(build_of.cache_clear)
