"""The types that the native module returns."""

from dataclasses import dataclass
from datetime import datetime

from ._errors import Error


class Html(str):
    """Tags that are already escaped. Jinja, Django and MarkupSafe leave them as they are."""

    __slots__ = ()

    def __html__(self) -> "Html":
        return self

    def __add__(self, other: str) -> str:
        # Joined with anything else the result is plain text, which a template escapes.
        joined = str.__add__(self, other)
        return Html(joined) if hasattr(other, "__html__") else joined


@dataclass(frozen=True, slots=True)
class Asset:
    """One file, with its final URL."""

    url: str
    integrity: str | None
    module: bool


@dataclass(frozen=True, slots=True)
class Entry:
    """The files that one entry point needs, in load order."""

    scripts: list[Asset]
    styles: list[Asset]
    preloads: list[Asset]
    inferred: bool


@dataclass(frozen=True, slots=True)
class Status:
    """A resolver's state at one moment."""

    generation: int
    format: str | None
    sources: list[str]
    loaded_at: datetime | None
    last_error: Error | None
    warnings: list[str]
    reload: str
    dev_server: str | None
