"""The records of a Vite manifest, as django-vite finds them."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from ._errors import DjangoViteAssetNotFoundError


class ManifestEntry(NamedTuple):
    """One chunk of a Vite manifest."""

    file: str
    name: str | None = None
    src: str | None = None
    isEntry: bool = False
    isDynamicEntry: bool = False
    css: Sequence[str] = ()
    imports: Sequence[str] = ()
    dynamicImports: Sequence[str] = ()


_FIELDS = frozenset(ManifestEntry._fields)


class Chunks:
    """One manifest's chunks by key and by name. Where those clash, the later one counts."""

    def __init__(self, manifest: Mapping[str, Any], motif: str, where: str) -> None:
        self._records: dict[str, Mapping[str, Any]] = {}
        self._where = where
        self.polyfills: ManifestEntry | None = None
        for key, record in manifest.items():
            self._records[key] = self._records[record.get("name") or key] = record
            if motif in key:
                self.polyfills = self.get(key)

    def get(self, path: str) -> ManifestEntry:
        if (record := self._records.get(path)) is None:
            raise DjangoViteAssetNotFoundError(f"Cannot find {path} {self._where}")
        return ManifestEntry(**{name: record[name] for name in record.keys() & _FIELDS})


def stylesheets(entry: ManifestEntry, get: Callable[[str], ManifestEntry]) -> list[str]:
    """Each once, with those of a chunk's imports before its own."""
    found: list[str] = []
    seen: set[str] = set()
    # Not by recursion, whose depth a chain of imports could exceed.
    trail: list[tuple[ManifestEntry, Iterator[str]]] = [(entry, iter(entry.imports))]
    while trail:
        chunk, imports = trail[-1]
        path = next(imports, None)
        if path is None:
            found += chunk.css
            trail.pop()
        elif path not in seen:
            seen.add(path)
            imported = get(path)
            trail.append((imported, iter(imported.imports)))
    return list(dict.fromkeys(found))


def is_vites(manifest: Any) -> bool:
    return isinstance(manifest, Mapping) and all(
        isinstance(record, Mapping) and isinstance(record.get("file"), str)
        for record in manifest.values()
    )
