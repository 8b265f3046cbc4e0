"""django-webpack-loader's settings."""

import re
from collections.abc import Mapping
from functools import cache
from typing import Any

from django.conf import settings
from django.core.exceptions import ImproperlyConfigured

from assetmap.django._build import Build, has_own_build, own_build
from assetmap.django._overrides import forget_with_settings
from assetmap.django._storage import static_url

from ._errors import UnknownConfig

DEFAULT = "DEFAULT"
DEFAULT_STATS_FILE = "webpack-stats.json"

_DEFAULTS = {
    "STATS_FILE": DEFAULT_STATS_FILE,
    "BUNDLE_DIR_NAME": "webpack_bundles/",
    "LOADER_CLASS": "webpack_loader.loaders.WebpackLoader",
    "IGNORE": [r".+\.hot-update.js", r".+\.map"],
    "POLL_INTERVAL": 0.1,
    "TIMEOUT": None,
    "INTEGRITY": False,
    "CROSSORIGIN": "",
    "CSP_NONCE": False,
    "SKIP_COMMON_CHUNKS": False,
}


def given_configs() -> Mapping[str, Mapping[str, Any]]:
    configs = getattr(settings, "WEBPACK_LOADER", {})
    is_usable = isinstance(configs, Mapping)
    if not (is_usable and all(isinstance(each, Mapping) for each in configs.values())):
        raise ImproperlyConfigured("WEBPACK_LOADER must map names, such as DEFAULT, to dicts")
    return configs


def load_config(name: str) -> dict[str, Any]:
    configs = given_configs()
    has_default = has_own_build() or not configs
    if name not in configs and not (name == DEFAULT and has_default):
        raise UnknownConfig(f"WEBPACK_LOADER has no configuration {name!r}")
    config: dict[str, Any] = {**_DEFAULTS, "CACHE": not settings.DEBUG, **configs.get(name, {})}
    # Subclasses of django-webpack-loader's own loader read this key.
    config["ignores"] = [re.compile(pattern) for pattern in config["IGNORE"]]
    return config


def uses_own_build(name: str) -> bool:
    names_file = "STATS_FILE" in given_configs().get(name, {})
    return name == DEFAULT and has_own_build() and not names_file


def build_of(name: str, config: Mapping[str, Any]) -> Build:
    if uses_own_build(name):
        return own_build()
    return _open(config["STATS_FILE"], config["BUNDLE_DIR_NAME"], bool(config["CACHE"]))


@cache
def _open(stats_file: str, folder: str, may_lag: bool) -> Build:
    defaults: dict[str, Any] = {"base_url": static_url() + folder}
    if not may_lag:
        defaults["poll_interval_ms"] = 0
    return Build(stats_file, defaults, is_incumbents=True)


forget_with_settings(_open.cache_clear)
