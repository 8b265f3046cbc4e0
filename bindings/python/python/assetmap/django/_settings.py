"""Which build a `config` argument stands for."""

from functools import cache
from pathlib import Path

from django.conf import settings
from django.core.exceptions import ImproperlyConfigured

from assetmap import InvalidOption, Resolver

from ._build import Build, forget_with_settings, has_own_build, own_build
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
    if config in webpack.given_configs() or (config == DEFAULT and has_default_stats_file()):
        return webpack.build_of(config, webpack.load_config(config))
    app = vite.DEFAULT_APP_NAME if config == DEFAULT else config
    if (vite.is_configured() or has_default_vite_manifest()) and app in (
        apps := vite.read_configs()
    ):
        return vite.build_of(apps[app])
    if config == DEFAULT:
        raise NoSuchBuild(NOTHING_IS_SET)
    raise NoSuchBuild(f"Neither WEBPACK_LOADER nor DJANGO_VITE has the name {config!r}")


def has_default_stats_file() -> bool:
    """Both incumbents work with no settings at all."""
    return not has_settings() and Path(webpack.DEFAULT_STATS_FILE).exists()


def has_default_vite_manifest() -> bool:
    is_possible = bool(settings.STATIC_ROOT) and not has_settings()
    return is_possible and vite.manifest_path(vite.DjangoViteConfig()).exists()


def has_settings() -> bool:
    return has_own_build() or hasattr(settings, "WEBPACK_LOADER") or vite.is_configured()


forget_with_settings(build_named.cache_clear)
