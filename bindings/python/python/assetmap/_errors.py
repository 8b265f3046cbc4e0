"""One exception class for each of the core's error kinds."""

from collections.abc import Sequence


class Error(Exception):
    """The base of assetmap's exceptions."""

    path: str | None = None
    line: int | None = None
    column: int | None = None
    suggestions: Sequence[str] = ()


class AssetNotFound(Error, LookupError):
    """The manifest has no asset of that name."""


class EntryNotFound(Error, LookupError):
    """The manifest has no entry of that name, or cannot tell which files it needs."""


class ManifestNotFound(Error):
    """There is no manifest to read."""


class InvalidManifest(Error):
    """The file is unreadable, or is not a usable manifest."""


class BuildNotReady(Error):
    """The build is still compiling, has failed or is incomplete."""


class InvalidOption(Error, ValueError):
    """An option or a tag attribute is unusable."""


# Tracebacks show the name under which these are imported.
for _class in (Error, *Error.__subclasses__()):
    _class.__module__ = "assetmap"
