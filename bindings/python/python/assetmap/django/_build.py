"""A build's resolver, and the version of it that a request or a render uses."""

import os
import re
from collections.abc import Callable, Mapping
from contextvars import ContextVar
from functools import cache
from typing import Any

from django.conf import settings
from django.core.signals import setting_changed
from django.dispatch import receiver

from assetmap import BuildNotReady
from assetmap._adapter import Source, open_resolver, source_paths, with_paths

from ._arrival import Arrival
from ._folders import locate_manifest, static_folders
from ._version import Version

# With any of these, the bundler's own records no longer tell what to write.
_REWRITING_OPTIONS = ("asset_host", "base_url", "dev_server", "entries", "module", "stub")
_PREFIX_OPTIONS = ("asset_host", "base_url", "static_folders")
_SETTING = re.compile(
    "ASSETMAP_|BASE_DIR|DEBUG$|DJANGO_VITE|INSTALLED_APPS|STATIC|STORAGES|WEBPACK_LOADER|WHITENOISE_"
)

#: The state of the current request, or else render. It has the version that each build began with.
pinned: ContextVar[dict[Any, Any] | None] = ContextVar("assetmap_pinned", default=None)

#: A key of that state, once one of the incumbents' tags has run.
DROP_IN = "assetmap:drop-in"

_forgetters: list[Callable[[], None]] = []


class Build:
    """Follows one manifest, or one list of them."""

    def __init__(
        self, source: Source, defaults: Mapping[str, Any], *, is_incumbents: bool = False
    ) -> None:
        given = getattr(settings, "ASSETMAP_OPTIONS", {})
        keeps_json = is_incumbents and not any(map(given.get, _REWRITING_OPTIONS))
        self.options = {**defaults, "keep_json": keeps_json, **given}
        folders = static_folders().items()
        self.resolver = open_resolver(source, self.options, os.getcwd(), folders)
        self.paths = source_paths(source, os.getcwd())
        #: Whether the application has said where the files are served.
        self.has_given_prefix = any(map(given.get, _PREFIX_OPTIONS)) or (
            isinstance(source, list) and any(isinstance(each, Mapping) for each in source)
        )
        self._version: Version | None = None
        self._arrival: Arrival | None = None

    def current(self, refuses_stale: bool = False) -> Version:
        """`refuses_stale` raises BuildNotReady while a build is running or has failed."""
        versions = pinned.get()
        version: Version | None = versions.get(self) if versions else None
        if version:
            return version
        if refuses_stale:
            status = self.resolver.status()
            if isinstance(status.last_error, BuildNotReady):
                raise status.last_error
            generation = status.generation
        else:
            generation = self.resolver.generation
        version = self._version
        if version is None or version.generation != generation or version.is_outdated():
            version = self._version = self._successor(version, generation)
        if versions is not None:
            versions[self] = version
        return version

    def _successor(self, served: Version | None, generation: int) -> Version:
        if served is None:
            return Version(self.resolver.page(), self.options)
        if served.generation == generation:
            return Version(served.built, self.options, served.storage)
        arrival = self._arrival
        if arrival is None or arrival.page.generation != generation:
            arrival = self._arrival = Arrival(Version(self.resolver.page(), self.options), served)
        if not arrival.is_complete():
            return served
        self._arrival = None
        return Version(arrival.page, self.options, arrival.storage)


def has_own_build() -> bool:
    return hasattr(settings, "ASSETMAP_MANIFEST")


@cache
def own_build() -> Build:
    """The build that ASSETMAP_MANIFEST names."""
    root = getattr(settings, "BASE_DIR", os.getcwd())
    return Build(with_paths(settings.ASSETMAP_MANIFEST, root, locate_manifest), {})


def forget_with_settings(forget: Callable[[], None]) -> None:
    """Have a cache emptied when a test overrides a setting that builds depend on."""
    _forgetters.append(forget)


@receiver(setting_changed)
def _forget(setting: str, **_: Any) -> None:
    if _SETTING.match(setting):
        for forget in _forgetters:
            forget()


forget_with_settings(own_build.cache_clear)
