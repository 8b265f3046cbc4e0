"""The static folders, and where among them a build's manifest is."""

import os
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

from django.apps import apps
from django.conf import settings
from django.contrib.staticfiles import finders

from assetmap import Error, Resolver

from ._storage import is_staticfiles_installed, local_storage, static_url

# A folder search stops at staticfiles.json before it comes to these.
_BEHIND_DJANGOS_OWN = ("manifest.json", "rev-manifest.json", "loadable-stats.json", "metafile.json")


def static_folders() -> dict[Path, str]:
    """Each folder, with its URL."""
    folders = {**source_folders(), **({root: ""} if (root := static_root()) else {})}
    return {folder: static_url() + prefix for folder, prefix in folders.items()}


def static_root() -> Path | None:
    return _absolute(settings.STATIC_ROOT) if settings.STATIC_ROOT else None


def source_folders() -> dict[Path, str]:
    """The folders that collectstatic reads, each with the prefix of its files' names."""
    folders = {}
    for item in settings.STATICFILES_DIRS:
        prefix, folder = item if isinstance(item, list | tuple) else ("", item)
        folders[_absolute(folder)] = prefix
    for finder in finders.get_finders() if is_staticfiles_installed() else ():
        if isinstance(finder, finders.AppDirectoriesFinder):
            # The finder leaves out a folder that the first build has yet to create.
            for app in apps.get_app_configs():
                folders.setdefault(_absolute(Path(app.path, finder.source_dir)), "")
        for storage in _storages(finder):
            if location := getattr(storage, "location", None):
                folders.setdefault(_absolute(location), getattr(storage, "prefix", None) or "")
    return folders


def _storages(finder: Any) -> Iterable[Any]:
    if isinstance(getattr(finder, "storages", None), dict):
        return list(finder.storages.values())
    if getattr(finder, "storage", None) is not None:
        return [finder.storage]
    with suppress(NotImplementedError, OSError):
        return {storage for _, storage in finder.list([])}
    return []


def locate_manifest(path: Path) -> Path:
    """The path, or its twin on the other side of collectstatic if only that has a manifest."""
    path, root = _absolute(path), static_root()
    if root and path.is_relative_to(root):
        # In development it is the source folders that are served.
        sources = list(_sources_of(path.relative_to(root)))
        places = [*sources, path] if settings.DEBUG else [path, *sources]
    elif root and not settings.DEBUG and not path.exists():
        places = list(_copies_of(path, root))
    else:
        places = []
    return next(filter(None, map(_bundlers_manifest, places)), path)


def _sources_of(name: Path) -> Iterator[Path]:
    for folder, prefix in source_folders().items():
        if name.is_relative_to(prefix):
            yield folder / name.relative_to(prefix)


def _copies_of(path: Path, root: Path) -> Iterator[Path]:
    for folder, prefix in source_folders().items():
        if path.is_relative_to(folder):
            yield root / prefix / path.relative_to(folder)


def _bundlers_manifest(place: Path) -> Path | None:
    for path in (place, *(place / name for name in _BEHIND_DJANGOS_OWN)):
        for copy in (path, _hashed_copy(path)):
            if copy and copy.exists() and _is_bundlers(copy):
                return copy
    return None


def _hashed_copy(path: Path) -> Path | None:
    """All that is left of a collected manifest where only hashed files are kept."""
    root = static_root()
    if not (root and path.is_relative_to(root) and (storage := local_storage())):
        return None
    name = storage.hashed_names().get(path.relative_to(root).as_posix())
    return root / name if name else None


def _is_bundlers(path: Path) -> bool:
    with suppress(Error):
        return Resolver(path, reload="off", hot=False).status().format != "django"
    return False


def _absolute(path: str | os.PathLike[str]) -> Path:
    # As Django does it: from the working directory, and without following symlinks.
    return Path(os.path.abspath(path))
