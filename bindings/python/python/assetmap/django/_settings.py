"""Resolvers from Django's settings, including django-webpack-loader's."""

import os
from collections.abc import Iterator, Mapping
from functools import cache
from typing import Any

from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.core.signals import setting_changed
from django.dispatch import receiver

from assetmap import Resolver
from assetmap._adapter import StrPath, open_resolver

DEFAULT = "DEFAULT"


def get_resolver(config: str = DEFAULT) -> Resolver:
    """The resolver for ASSETMAP_MANIFEST, or for a configuration in WEBPACK_LOADER."""
    return _open(config)


def config_names() -> list[str]:
    names = list(getattr(settings, "WEBPACK_LOADER", {}))
    wants_default = hasattr(settings, "ASSETMAP_MANIFEST") or not names
    return sorted({*names, DEFAULT}) if wants_default else names


def webpack_loader(config: str) -> Mapping[str, Any]:
    configs: Mapping[str, Mapping[str, Any]] = getattr(settings, "WEBPACK_LOADER", {})
    return configs.get(config, {})


@cache
def _open(config: str) -> Resolver:
    options = getattr(settings, "ASSETMAP_OPTIONS", {})
    if config == DEFAULT and hasattr(settings, "ASSETMAP_MANIFEST"):
        root = getattr(settings, "BASE_DIR", os.getcwd())
        return open_resolver(settings.ASSETMAP_MANIFEST, options, root, _static_folders())
    if config not in getattr(settings, "WEBPACK_LOADER", {}):
        raise ImproperlyConfigured(
            "Set ASSETMAP_MANIFEST to the manifest's path"
            if config == DEFAULT
            else f"WEBPACK_LOADER has no configuration {config!r}"
        )
    loader = webpack_loader(config)
    base_url = (settings.STATIC_URL or "/") + loader.get("BUNDLE_DIR_NAME", "webpack_bundles/")
    stats_file = loader.get("STATS_FILE", "webpack-stats.json")
    return open_resolver(stats_file, {"base_url": base_url, **options}, os.getcwd())


def _static_folders() -> Iterator[tuple[StrPath, str]]:
    url = settings.STATIC_URL or "/"
    if settings.STATIC_ROOT:
        yield settings.STATIC_ROOT, url
    for item in settings.STATICFILES_DIRS:
        prefix, folder = item if isinstance(item, list | tuple) else ("", item)
        yield folder, url + prefix


@receiver(setting_changed)
def _forget_resolvers(setting: str, **_: Any) -> None:
    if setting.startswith(("ASSETMAP_", "STATIC", "WEBPACK_LOADER")):
        _open.cache_clear()
