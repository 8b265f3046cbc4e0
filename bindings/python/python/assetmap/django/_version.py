"""One version of a build, as the static storage serves it."""

import json
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any
from urllib.parse import unquote

from django.conf import settings

from assetmap import Asset, Page

from ._memo import Memo, ask_each_time
from ._storage import StaticStorage, is_staticfiles_installed, static_url

# A signing storage never repeats an answer.
_MOST_PAGES = 32


class Version:
    """Keeps what is worked out from it, for all requests.

    Not in cached properties, whose lock all threads share before Python 3.12.
    """

    def __init__(self, page: Page, host: str, storage: StaticStorage | None = None) -> None:
        #: With the URLs that the manifest and the static folders give.
        self.built = page
        self.generation = page.generation
        self.memo = Memo()
        self._host = host
        self._storage = storage
        self._state = storage.state() if storage else None
        self._json: tuple[Any] | None = None
        self._static_files: dict[Asset, str] | None = None
        self._pages: dict[str, Page] = {}

    @property
    def storage(self) -> StaticStorage:
        # Not before it is needed, since it cannot be opened without STATIC_URL.
        if self._storage is None:
            storage = StaticStorage()
            self._state, self._storage = storage.state(), storage
        return self._storage

    def is_outdated(self) -> bool:
        """Whether the storage would now give other URLs than those kept."""
        return self._storage is not None and self._storage.state() != self._state

    def static(self, name: str) -> str:
        """As Django's `static`."""
        ask: Callable[[str], str] = self.storage.backend.url
        return ask(name) if self.storage.is_steady else ask_each_time(ask, name)

    @property
    def json(self) -> Any:
        """The manifest's own JSON. None unless its resolver keeps that."""
        if self._json is None:
            texts = self.built._raw_json()
            self._json = (json.loads(texts[0]) if texts else None,)
        return self._json[0]

    @property
    def static_files(self) -> Mapping[Asset, str]:
        """The files under STATIC_URL, each with its name in the storage."""
        if self._static_files is None:
            self._static_files = self._find_static_files()
        return self._static_files

    def served(self) -> Page:
        """A page whose static files have the URLs that the storage gives for this request."""
        if not self.static_files:
            return self.built
        sample = "" if self.storage.is_steady else self._sample_url()
        page = self._pages.get(sample)
        if page is None:
            if len(self._pages) >= _MOST_PAGES:
                self._pages.clear()
            page = self._pages[sample] = self.built._moved_files(self._moves())
        return page

    def _find_static_files(self) -> dict[Asset, str]:
        if not (is_staticfiles_installed() and settings.STATIC_URL):
            return {}
        prefix = self._with_host(static_url())
        files = filter(is_fetched, self.built._files())
        return {file: name for file in files if (name := _name_under(prefix, file.url))}

    def _sample_url(self) -> str:
        """One file tells whether the others have moved."""
        file, name = next(iter(self.static_files.items()))
        ask = partial(self.storage.served_url, built_url=file.url, keeps_name=False)
        return ask_each_time(ask, name)

    def _moves(self) -> list[tuple[str, str]]:
        has_modules = any(file.module for file in self.static_files)
        moves = []
        for file, name in self.static_files.items():
            # Modules find each other and their stylesheets by the bundler's names. And a storage
            # that hashes a file may rewrite it, after which its digest is wrong.
            is_imported = file.module or (has_modules and name.endswith(".css"))
            keeps_name = is_imported or file.integrity is not None
            url = self.storage.served_url(name, file.url, keeps_name=keeps_name)
            moves.append((file.url, self._with_host(url)))
        return moves

    def _with_host(self, url: str) -> str:
        return self._host + url if is_root_relative(url) else url


def is_root_relative(url: str) -> bool:
    return url.startswith("/") and not url.startswith("//")


def is_fetched(file: Asset) -> bool:
    """Whether a page may need it. Source maps and hot-update patches are often not deployed."""
    path = file.url.partition("?")[0]
    return not path.endswith((".map", ".LICENSE.txt", "/")) and ".hot-update." not in path


def _name_under(prefix: str, url: str) -> str | None:
    name = unquote(url.removeprefix(prefix).partition("#")[0].partition("?")[0])
    is_under = url.startswith(prefix) and not name.startswith("/") and ".." not in name.split("/")
    return name if is_under else None
