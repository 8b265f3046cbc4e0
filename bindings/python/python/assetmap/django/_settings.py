"""Which build a `config` argument stands for."""

from collections.abc import Collection
from functools import cache
from pathlib import Path

from django.conf import settings
from django.core.exceptions import ImproperlyConfigured

from assetmap import InvalidOption, Resolver

from ._build import Build, has_own_build, own_build
from ._overrides import forget_with_settings
from .vite import _config as vite
from .webpack import _config as webpack

DEFAULT = webpack.DEFAULT
NOTHING_IS_SET = "Set ASSETMAP_MANIFEST to the manifest's path"


class NoSuchBuild(ImproperlyConfigured, InvalidOption):
    """Also one of assetmap's errors, which finishing passes over on a page that has no tags."""


def get_resolver(config: str = DEFAULT) -> Resolver:
    """The resolver for ASSETMAP_MANIFEST, or for a name in WEBPACK_LOADER or DJANGO_VITE.

    Its URLs have not been through the static storage.
    """
    return build_named(config).resolver


@cache
def build_named(config: str) -> Build:
    if config == DEFAULT and has_own_build():
        return own_build()
    if config in webpack_configs():
        return webpack.build_of(config, webpack.load_config(config))
    if uses_vite():
        apps = vite.read_configs()
        app = vite.DEFAULT_APP_NAME if config == DEFAULT else config
        if app in apps:
            return vite.build_of(apps[app])
    if config == DEFAULT:
        raise NoSuchBuild(NOTHING_IS_SET)
    raise NoSuchBuild(f"Neither WEBPACK_LOADER nor DJANGO_VITE has the name {config!r}")


def webpack_configs() -> Collection[str]:
    """Both incumbents also work with no settings at all, if their default file is there."""
    if not _has_settings() and Path(webpack.DEFAULT_STATS_FILE).exists():
        return [DEFAULT]
    return webpack.given_configs()


def uses_vite() -> bool:
    if _has_settings():
        return vite.is_configured()
    return bool(settings.STATIC_ROOT) and vite.manifest_path(vite.DjangoViteConfig()).exists()


def names_a_manifest() -> bool:
    return _has_settings() or bool(webpack_configs()) or uses_vite()


def _has_settings() -> bool:
    return has_own_build() or hasattr(settings, "WEBPACK_LOADER") or vite.is_configured()


forget_with_settings(build_named.cache_clear)
