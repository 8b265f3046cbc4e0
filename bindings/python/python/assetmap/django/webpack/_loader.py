"""A bundle's files, from webpack-bundle-tracker's own records or else from the core."""

import json
import os
import time
import warnings
from collections.abc import Iterable, Mapping
from copy import deepcopy
from functools import cached_property
from typing import Any
from urllib.parse import urlsplit

from django.conf import settings

from assetmap import EntryNotFound, Error, Page
from assetmap.django._build import Build
from assetmap.django._request import in_quotes, lazy_nonce
from assetmap.django._storage import StaticStorage
from assetmap.django._version import Version

from ._config import build_of, uses_own_build
from ._errors import (
    StatsFileNotFound,
    WebpackBundleLookupError,
    WebpackError,
    WebpackLoaderBadStatsError,
    WebpackLoaderTimeoutError,
)

Stats = dict[str, Any]
Chunk = dict[str, Any]


class WebpackLoader:
    """A subclass can be named as `LOADER_CLASS`. Override `load_assets` to fetch the stats."""

    def __init__(self, name: str, config: dict[str, Any]) -> None:
        self.name = name
        self.config = config

    def load_assets(self) -> Stats:
        """The stats, as a copy that may be changed."""
        return deepcopy(self._stats())

    def get_assets(self) -> Stats:
        """The stats. With `CACHE`, those of a subclass are kept once they are complete."""
        if self._reads_file():
            return self._stats()
        stats: Stats | None = vars(self).get("_fetched") if self.config["CACHE"] else None
        if stats is None:
            stats = self.load_assets()
            if stats and stats.get("status") != "compile":
                self._fetched = stats
        return stats

    def get_bundle(self, bundle_name: str) -> Iterable[Chunk]:
        """The `name` and `url` of each file, and with `INTEGRITY` its `integrity`."""
        if page := self._cores_page():
            return self._bundle_from_core(page, bundle_name)
        stats = self._finished_stats(bundle_name)
        names = stats["chunks"].get(bundle_name)
        if names is None:
            raise WebpackBundleLookupError(f"Cannot resolve bundle {bundle_name}.")
        names = self.filter_chunks(names)
        if absent := [name for name in names if not stats["assets"].get(name)]:
            raise WebpackBundleLookupError(f"Cannot resolve asset {absent[0]}.")
        return self.map_chunk_files_to_url(names, stats)

    def filter_chunks(self, chunks: Iterable[str]) -> list[str]:
        """The names that `IGNORE` leaves."""
        patterns = self.config["ignores"]
        return [name for name in chunks if not any(each.match(name) for each in patterns)]

    def map_chunk_files_to_url(
        self, chunks: Iterable[str], assets: Stats | None = None
    ) -> Iterable[Chunk]:
        """What `get_bundle` gives for these names."""
        records = (assets or self.get_assets())["assets"]
        return [
            self._chunk(name, self.get_chunk_url(records[name]), records[name].get("integrity"))
            for name in chunks
        ]

    def get_chunk_url(self, chunk_file: Mapping[str, Any]) -> str:
        """A record's own public path, or else the static storage's URL for it."""
        if (url := chunk_file.get("publicPath") or "auto") != "auto":
            return url
        name = os.path.normpath(os.path.join(self.config["BUNDLE_DIR_NAME"], chunk_file["name"]))
        version = self._version()
        return version.static(name) if version else StaticStorage().backend.url(name)

    def get_asset_by_source_filename(self, name: str) -> Chunk | None:
        """The first record of a file that was made from this source."""
        records: Iterable[Chunk] = self.get_assets().get("assets", {}).values()
        return next((each for each in records if each.get("sourceFilename") == name), None)

    def get_integrity_attr(self, chunk: Chunk, request: Any, attrs_l: str) -> str | None:
        """The digest, and `crossorigin` for a file that is known to be on another host."""
        if not self.config.get("INTEGRITY"):
            return None
        if not chunk.get("integrity"):
            raise WebpackLoaderBadStatsError(
                f"INTEGRITY is set, but {chunk['name']} has no digest. Have the plugin write them"
            )
        digest = f'integrity="{in_quotes(chunk["integrity"])}"'
        if "crossorigin" in attrs_l:
            return digest
        if not (own_host := host_of(request)):
            warn(f"{chunk['name']} may need crossorigin, but there is no request with a host")
        elif urlsplit(chunk["url"]).netloc not in ("", own_host):
            mode = self.config.get("CROSSORIGIN", "")
            return f'{digest} crossorigin="{in_quotes(mode)}"' if mode else f"{digest} crossorigin"
        return digest

    def get_nonce_attr(self, chunk: Chunk, request: Any, attrs: str) -> str | None:
        """The request's nonce, unless the caller has given one."""
        if not self.config.get("CSP_NONCE") or "nonce=" in attrs.lower():
            return None
        if (nonce := lazy_nonce(request)) is None:
            warn(f"CSP_NONCE is set, but there is no request with a nonce for {chunk['name']}")
            return None
        return f'nonce="{in_quotes(nonce)}"'

    def _chunk(self, name: str, url: str, digest: str | None) -> Chunk:
        extra = {"integrity": digest} if self.config.get("INTEGRITY") else {}
        return {"name": name, "url": url, **extra}

    def _finished_stats(self, bundle_name: str) -> Stats:
        limit = self.config.get("TIMEOUT")
        deadline = time.monotonic() + (limit or float("inf"))
        while (stats := self.get_assets()).get("status") == "compile" and settings.DEBUG:
            if time.monotonic() > deadline:
                raise WebpackLoaderTimeoutError(
                    f"webpack did not finish the bundle {bundle_name} within {limit} seconds"
                )
            if not limit:
                warn("waiting for webpack with no TIMEOUT. If it has stopped, run it again")
            time.sleep(self.config["POLL_INTERVAL"])
        if stats.get("status") == "error":
            cause = f"{stats.get('error', 'Unknown Error')} in {stats.get('file', '')}"
            raise WebpackError(f"{cause}\n{stats.get('message', '')}")
        if stats.get("status") != "done":
            raise WebpackLoaderBadStatsError(
                f"the status of the stats is {stats.get('status')!r}, not 'done'. Run webpack again"
            )
        return stats

    def _bundle_from_core(self, page: Page, bundle_name: str) -> list[Chunk]:
        try:
            files = page._files_in_order(bundle_name)
        except EntryNotFound as error:
            raise WebpackBundleLookupError(*error.args) from error
        chunks = []
        for file, is_script in files:
            name = urlsplit(file.url).path.lstrip("/")
            kind = "module" if file.module else "script" if is_script else "style"
            if self.filter_chunks([name]):
                chunks.append({**self._chunk(name, file.url, file.integrity), "kind": kind})
        return chunks

    def _cores_page(self) -> Page | None:
        """A page, if the manifest is of another format or options change what it says."""
        version = self._version()
        if version is None or _is_trackers(version.json):
            return None
        return version.served()

    def _reads_file(self) -> bool:
        return getattr(self.load_assets, "__func__", None) is LOAD_ASSETS

    @cached_property
    def _build(self) -> Build:
        return build_of(self.name, self.config)

    @cached_property
    def _shows_failures(self) -> bool:
        # A developer wants the build that is under way, or the reason why there is none.
        return settings.DEBUG and not self.config["CACHE"] and not uses_own_build(self.name)

    def _version(self) -> Version | None:
        try:
            return self._current() if self._reads_file() else None
        except Error:
            return None

    def _current(self) -> Version:
        return self._build.current(refuses_stale=self._shows_failures)

    def _stats(self) -> Stats:
        try:
            stats = self._current().json
        except Error as error:
            if uses_own_build(self.name):
                raise
            return self._unfinished_stats(error)
        return stats if _is_trackers(stats) else {}

    def _unfinished_stats(self, refusal: Error) -> Stats:
        """The file that the core has refused, for the state of the build that it records."""
        path = self.config["STATS_FILE"]
        try:
            with open(path, "rb") as file:
                stats = json.load(file)
        except OSError as error:
            raise StatsFileNotFound(f"Error reading {path}. Run webpack, or correct it") from error
        except ValueError:
            stats = None
        if not (isinstance(stats, dict) and "status" in stats):
            raise WebpackLoaderBadStatsError(*refusal.args) from refusal
        return stats


class FakeWebpackLoader(WebpackLoader):
    """For tests with no build: every bundle is one script."""

    def load_assets(self) -> Stats:
        return {}

    def get_bundle(self, bundle_name: str) -> Iterable[Chunk]:
        name = "test.bundle.js"
        return [{"name": name, "url": f"http://localhost/static/webpack_bundles/{name}"}]


# As it is before a subclass or a test suite replaces it.
LOAD_ASSETS = WebpackLoader.load_assets


def host_of(request: Any) -> str | None:
    return request.META.get("HTTP_HOST") if request else None


def warn(message: str) -> None:
    warnings.warn(message, RuntimeWarning, stacklevel=2)


def _is_trackers(stats: Any) -> bool:
    """Since 1.0, when its lists came to hold names."""
    return (
        isinstance(stats, dict)
        and "status" in stats
        and all(isinstance(stats.get(section), dict) for section in ("chunks", "assets"))
    )
