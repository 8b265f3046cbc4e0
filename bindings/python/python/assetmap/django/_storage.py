"""What the static storage makes of a file's name."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any
from urllib.parse import unquote, urlsplit

from django.apps import apps
from django.conf import settings
from django.contrib.staticfiles import finders
from django.contrib.staticfiles.storage import HashedFilesMixin
from django.core.exceptions import ImproperlyConfigured, SuspiciousOperation
from django.core.files.storage import FileSystemStorage, storages
from django.utils.module_loading import import_string

_ALIAS = "staticfiles"


def is_staticfiles_installed() -> bool:
    return apps.is_installed("django.contrib.staticfiles")


def local_storage() -> "StaticStorage | None":
    """The static storage if it is on this machine. To open another may take credentials."""
    parameters: Any = storages.backends[_ALIAS]
    backend = import_string(parameters["BACKEND"])
    is_local = isinstance(backend, type) and issubclass(backend, FileSystemStorage)
    try:
        return StaticStorage() if is_local and is_staticfiles_installed() else None
    except (ImproperlyConfigured, ValueError):
        return None  # Django reports a missing STATIC_URL and a broken staticfiles.json itself.


def static_url() -> str:
    return settings.STATIC_URL or "/"


def whitenoise_uses_finders() -> bool:
    return _uses_whitenoise() and getattr(settings, "WHITENOISE_USE_FINDERS", settings.DEBUG)


def whitenoise_has_fixed_files() -> bool:
    return _uses_whitenoise() and not getattr(settings, "WHITENOISE_AUTOREFRESH", settings.DEBUG)


def _uses_whitenoise() -> bool:
    return any("whitenoise" in name.lower() for name in settings.MIDDLEWARE)


class StaticStorage:
    """The application's static storage, or another instance of it."""

    def __init__(self, backend: Any = None) -> None:
        self.backend: Any = storages[_ALIAS] if backend is None else backend
        self.is_local = isinstance(self.backend, FileSystemStorage)
        self.is_hashed = isinstance(self.backend, HashedFilesMixin)
        #: Whether its URLs follow from `state` alone. Another may sign them, or vary by tenant.
        self.is_steady = self.is_local and not _makes_own_urls(type(self.backend))

    @classmethod
    def reopened(cls) -> "StaticStorage":
        """One that has read staticfiles.json just now. Django's own reads it only once."""
        parameters: Any = storages.backends[_ALIAS]
        return cls(storages.create_storage(parameters))

    def state(self) -> object:
        if not self.is_steady:
            return None
        if not self.is_hashed:
            return self.backend.base_url
        return self.backend.base_url, settings.DEBUG, getattr(self.backend, "manifest_hash", None)

    def hashed_names(self) -> Mapping[str, str]:
        return self.backend.hashed_files if self.is_hashed else {}

    def has(self, name: str) -> bool:
        """Whether the file has been collected."""
        if self.is_hashed:
            return name in self.hashed_names()
        try:
            return bool(self.backend.exists(name))
        except (ImproperlyConfigured, NotImplementedError, SuspiciousOperation):
            return False

    def has_outdated(self, name: str) -> bool:
        """Whether the file has been built again, with other content, since it was collected."""
        found = finders.find(name)
        if not (isinstance(found, str) and self.has(name)):
            return False
        source, stored = Path(found), self.hashed_names().get(name, name)
        # collectstatic's own test comes first, since a storage may rewrite what it collects.
        if self.backend.get_modified_time(stored).timestamp() >= source.stat().st_mtime:
            return False
        with self.backend.open(stored) as collected:
            return bool(collected.read() != source.read_bytes())

    def keeps_original(self, name: str) -> bool:
        """Whether a file that it has renamed is served under its own name too."""
        if getattr(self.backend, "keep_only_hashed_files", False):
            return False
        hashed = self.hashed_names().get(name)
        if not (self.is_local and self.backend.location and hashed):
            return True
        return bool(self.backend.exists(name) or not self.backend.exists(hashed))

    def served_url(self, name: str, built_url: str, *, keeps_name: bool) -> str:
        """The URL for a file of a build. `keeps_name` declines a hash where that is possible."""
        try:
            url: str = self.backend.url(name)
        except ValueError:
            if not self.is_hashed:
                raise
            # Not collected, which the system check reports.
            url = super(HashedFilesMixin, self.backend).url(name)  # type: ignore[misc]
        if "?" in url:
            return url  # A signature covers the whole URL.
        built = urlsplit(built_url)
        own_name = built.path.removeprefix(_folder(built.path))
        is_same_name = unquote(url).endswith("/" + unquote(own_name))
        # Even another spelling of its name would make a module run twice.
        if is_same_name or (keeps_name and self.is_hashed and self.keeps_original(name)):
            url = _folder(url) + own_name
        if built.query:
            url += f"?{built.query}"
        if built.fragment:
            url += f"#{built.fragment}"
        return url


def _makes_own_urls(backend: type) -> bool:
    own_classes = [each for each in backend.__mro__ if not each.__module__.startswith("django.")]
    return any({"url", "_url", "base_url"} & vars(each).keys() for each in own_classes)


def _folder(url: str) -> str:
    return url[: url.rfind("/") + 1]
