"""What the framework adapters share."""

import os
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any

from ._native import Page, Resolver

StrPath = str | os.PathLike[str]
Source = StrPath | list[StrPath] | tuple[StrPath, ...]


def _require_entry(page: Page, *names: str) -> str:
    page.require(*names)
    return ""


#: The template functions, each as a function of the document's page.
HELPERS: Mapping[str, Callable[..., str]] = {
    "asset_for": Page.url,
    "script_tags": Page.script_tags,
    "style_tags": Page.style_tags,
    "require_entry": _require_entry,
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

    Relative paths start at `root`. A manifest inside one of the static folders, each given with
    its URL, gets the URL of its own folder as the default `base_url`.
    """
    paths = [
        Path(root, path) for path in (source if isinstance(source, list | tuple) else [source])
    ]
    defaults: dict[str, Any] = {"lazy": True}
    builds = {_build_folder(path) for path in paths}
    for folder, url in static_folders:
        if len(builds) == 1 and (build := min(builds)).is_relative_to(folder):
            defaults["base_url"] = "/".join([url.rstrip("/"), *build.relative_to(folder).parts, ""])
    return Resolver(paths, **{**defaults, **options})


def _build_folder(source: Path) -> Path:
    folder = source.parent if source.suffix and not source.is_dir() else source
    return folder.parent if folder.name == ".vite" else folder


def nonce_of(request: object) -> str | None:
    """The nonce where Flask-Talisman and django-csp keep it."""
    nonce = getattr(request, "csp_nonce", None)
    return None if nonce is None else str(nonce)
