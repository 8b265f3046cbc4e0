"""A build's resolver, and the version of it that a request or a render uses."""

import os
from collections.abc import Mapping
from functools import cache
from typing import Any

from django.conf import settings

from assetmap import BuildNotReady
from assetmap._adapter import Source, open_resolver, source_paths, with_paths

from ._arrival import Arrival
from ._folders import locate_manifest, static_folders
from ._overrides import forget_with_settings
from ._state import current_state
from ._version import Version

# With any of these, the bundler's own records no longer tell what to write.
_REWRITING_OPTIONS = ("asset_host", "base_url", "dev_server", "entries", "module", "stub")
_PREFIX_OPTIONS = ("asset_host", "base_url", "static_folders")


class Build:
    """Follows one manifest, or one list of them."""

    def __init__(
        self, source: Source, defaults: Mapping[str, Any], *, is_incumbents: bool = False
    ) -> None:
        given = getattr(settings, "ASSETMAP_OPTIONS", {})
        #: Whether the incumbents' tags are written from the manifest's own records.
        self.keeps_json = is_incumbents and not any(map(given.get, _REWRITING_OPTIONS))
        options = {**defaults, "keep_json": self.keeps_json, **given}
        self.resolver = open_resolver(source, options, os.getcwd(), static_folders().items())
        self.paths = source_paths(source, os.getcwd())
        #: Whether the application has said where the files are served.
        self.has_given_prefix = any(map(given.get, _PREFIX_OPTIONS)) or _has_base_urls(source)
        self._host: str = (given.get("asset_host") or "").rstrip("/")
        self._version: Version | None = None
        self._arrival: Arrival | None = None

    def current(self, refuses_stale: bool = False) -> Version:
        """`refuses_stale` raises BuildNotReady while a build is running or has failed."""
        state = current_state.get()
        version: Version | None = state.get(self) if state else None
        if version:
            return version
        generation = self._finished_generation() if refuses_stale else self.resolver.generation
        version = self._version
        if version is None:
            version = self._version = Version(self.resolver.page(), self._host)
        elif version.generation != generation:
            version = self._newer_if_served(version, generation)
        elif version.is_outdated():
            version = self._version = Version(version.built, self._host, version.storage)
        if state is not None:
            state[self] = version
        return version

    def _finished_generation(self) -> int:
        status = self.resolver.status()
        if isinstance(status.last_error, BuildNotReady):
            raise status.last_error
        return status.generation

    def _newer_if_served(self, served: Version, generation: int) -> Version:
        arrival = self._arrival
        if arrival is None or arrival.page.generation != generation:
            arrival = self._arrival = Arrival(Version(self.resolver.page(), self._host), served)
        if not arrival.is_complete():
            return served
        version = self._version = Version(arrival.page, self._host, arrival.storage)
        self._arrival = None
        return version


def _has_base_urls(source: Source) -> bool:
    return isinstance(source, list) and any(isinstance(each, Mapping) for each in source)


def has_own_build() -> bool:
    return hasattr(settings, "ASSETMAP_MANIFEST")


@cache
def own_build() -> Build:
    """The build that ASSETMAP_MANIFEST names."""
    root = getattr(settings, "BASE_DIR", os.getcwd())
    return Build(with_paths(settings.ASSETMAP_MANIFEST, root, locate_manifest), {})


forget_with_settings(own_build.cache_clear)
