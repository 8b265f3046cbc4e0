"""What the framework adapters share."""

import inspect
import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from ._errors import InvalidOption
from ._native import Page, Resolver

StrPath = str | os.PathLike[str]
Build = StrPath | Mapping[str, Any]
Source = Build | list[Build] | tuple[Build, ...]
NonceFunction = Callable[[], str | None] | Callable[[Any], str | None]

#: Those that are wrong once a response's body has been finished.
DIGEST_HEADERS = ("Content-MD5", "Content-Digest", "Digest", "Repr-Digest")


def _require_entry(page: Page, *names: str) -> str:
    page.require(*names)
    return ""


#: The template functions, each as a function of the document's page.
HELPERS: Mapping[str, Callable[..., str]] = {
    "asset_for": Page.url,
    "script_tags": Page.script_tags,
    "style_tags": Page.style_tags,
    "require_entry": _require_entry,
    "preload_tags": Page.preload_tags,
    "prefetch_tags": Page.prefetch_tags,
    "import_map_tag": Page.import_map_tag,
    "runtime_tag": Page.runtime_tag,
    "react_refresh_tag": Page.react_refresh_tag,
}


def open_resolver(
    source: Source,
    options: Mapping[str, Any],
    root: StrPath,
    static_folders: Iterable[tuple[StrPath, str]] = (),
) -> Resolver:
    """Open a resolver that lets the app start before its first build.

    Relative paths start at `root`. Each static folder comes with its URL.
    """
    folders = {**dict(static_folders), **(options.get("static_folders") or {})}
    settings: dict[str, Any] = {"lazy": True, **options, "static_folders": folders}
    return Resolver(with_paths(source, root), **settings)


def with_paths(source: Source, root: StrPath, locate: Callable[[Path], Path] = Path) -> list[Any]:
    """The source's builds, each with the path that `locate` gives for its own."""
    paths = map(locate, source_paths(source, root))
    return [
        {**build, "path": path} if isinstance(build, Mapping) else path
        for build, path in zip(_builds(source), paths, strict=True)
    ]


def source_paths(source: Source, root: StrPath) -> list[Path]:
    paths = []
    for build in _builds(source):
        path = build.get("path") if isinstance(build, Mapping) else build
        if path is None:
            raise InvalidOption("a source has no path. Give it a path and a base_url")
        paths.append(Path(root, path))
    return paths


def _builds(source: Source) -> Sequence[Build]:
    return source if isinstance(source, list | tuple) else [source]


def nonce_from(function: Callable[..., str | None] | None) -> Callable[[Any], str | None]:
    """The function as one of the request, which it is given only if it needs an argument."""
    if function is None:
        return lambda _: None
    try:
        inspect.signature(function).bind()
    except TypeError:
        return lambda request: None if request is None else function(request)
    except ValueError:
        pass  # A built-in may have no signature.
    return lambda _: function()
