"""A bundle's files, from webpack-bundle-tracker's own records or else from the core."""

import os
import time
import warnings
from collections.abc import Iterable, Mapping
from copy import deepcopy
from functools import cached_property
from typing import Any
from urllib.parse import urlsplit

from django.conf import settings

from assetmap import EntryNotFound, Page
from assetmap.django._request import host_of, lazy_nonce
from assetmap.django._stock import Watched
from assetmap.django._storage import StaticStorage
from assetmap.django._values import in_quotes

from ._errors import (
    WebpackBundleLookupError,
    WebpackError,
    WebpackLoaderBadStatsError,
    WebpackLoaderTimeoutError,
)
from ._stats_file import Stats, StatsFile

Chunk = dict[str, Any]


class WebpackLoader(metaclass=Watched):
    """A subclass can be named as `LOADER_CLASS`. Override `load_assets` to fetch the stats."""

    _fetched: Stats | None = None

    def __init__(self, name: str, config: dict[str, Any]) -> None:
        self.name = name
        self.config = config

    def __setattr__(self, name: str, value: Any) -> None:
        # Tests also patch the loader itself, which they get from `get_loader`.
        if name in WebpackLoader._stock_methods:
            super().__setattr__("_is_stock", False)
        super().__setattr__(name, value)

    def load_assets(self) -> Stats:
        """The stats, as a copy that may be changed."""
        return deepcopy(self._file.stats())

    def get_assets(self) -> Stats:
        """The stats. With `CACHE`, those of a subclass are kept once they are complete."""
        if self._reads_file():
            return self._file.stats()
        if self._fetched and self.config["CACHE"]:
            return self._fetched
        stats = self.load_assets()
        if stats and stats.get("status") != "compile":
            self._fetched = stats
        return stats

    def get_bundle(self, bundle_name: str) -> Iterable[Chunk]:
        """The `name` and `url` of each file, and with `INTEGRITY` its `integrity`."""
        return self._bundle(bundle_name, "")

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
        version = self._file.version() if self._reads_file() else None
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

    def _bundle(self, bundle_name: str, ending: str) -> Iterable[Chunk]:
        if page := self._cores_page():
            return self._bundle_from_core(page, bundle_name)
        stats = self._finished_stats(bundle_name)
        names = stats["chunks"].get(bundle_name)
        if names is None:
            raise WebpackBundleLookupError(f"Cannot resolve bundle {bundle_name}.")
        names = self.filter_chunks(names)
        if absent := [name for name in names if not stats["assets"].get(name)]:
            raise WebpackBundleLookupError(f"Cannot resolve asset {absent[0]}.")
        return self.map_chunk_files_to_url([name for name in names if name.endswith(ending)], stats)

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
            kind = "script" if is_script else "style"
            if file.module:
                kind = "module"
            if self.filter_chunks([name]):
                chunks.append({**self._chunk(name, file.url, file.integrity), "kind": kind})
        return chunks

    def _cores_page(self) -> Page | None:
        return self._file.cores_page() if self._reads_file() else None

    def _reads_file(self) -> bool:
        return getattr(self.load_assets, "__func__", None) is _STOCK_LOAD_ASSETS

    # Not in __init__: a subclass that fetches its stats has no file to open.
    @cached_property
    def _file(self) -> StatsFile:
        return StatsFile(self.name, self.config)


class FakeWebpackLoader(WebpackLoader):
    """For tests with no build: every bundle is one script."""

    def load_assets(self) -> Stats:
        return {}

    def get_bundle(self, bundle_name: str) -> Iterable[Chunk]:
        name = "test.bundle.js"
        return [{"name": name, "url": f"http://localhost/static/webpack_bundles/{name}"}]


# As it is before a subclass or a test suite replaces it.
_STOCK_LOAD_ASSETS = WebpackLoader.load_assets


def warn(message: str) -> None:
    warnings.warn(message, RuntimeWarning, stacklevel=2)
