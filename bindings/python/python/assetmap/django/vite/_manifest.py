"""The records of a Vite manifest, as django-vite finds them."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from django.core import checks

from assetmap import Error
from assetmap.django._build import Build

from ._config import DEFAULT_APP_NAME, DjangoViteConfig, build_of, manifest_path
from ._errors import DjangoViteAssetNotFoundError, DjangoViteManifestError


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

    def imports(self, entry: ManifestEntry) -> list[str]:
        return [self.get(path).file for path in entry.imports]

    def stylesheets(self, entry: ManifestEntry) -> list[str]:
        """Each once, with those of a chunk's imports before its own."""
        found: list[str] = []
        seen: set[str] = set()
        trail: list[tuple[ManifestEntry, Iterator[str]]] = [(entry, iter(entry.imports))]
        while trail:
            chunk, imports = trail[-1]
            if (path := next((each for each in imports if each not in seen), None)) is None:
                found += chunk.css
                trail.pop()
            else:
                seen.add(path)
                imported = self.get(path)
                trail.append((imported, iter(imported.imports)))
        return list(dict.fromkeys(found))


_FIELDS = frozenset(ManifestEntry._fields)


def _is_vites(manifest: Any) -> bool:
    return isinstance(manifest, Mapping) and all(
        isinstance(record, Mapping) and isinstance(record.get("file"), str)
        for record in manifest.values()
    )


class ManifestClient:
    """One app's manifest. Override `load_manifest` to fetch it from elsewhere."""

    def __init__(self, config: DjangoViteConfig, app_name: str = DEFAULT_APP_NAME) -> None:
        self._config = config
        self.app_name = app_name
        self.dev_mode = config.dev_mode
        self.manifest_path = manifest_path(config)
        self.legacy_polyfills_motif = config.legacy_polyfills_motif
        self._fetched: Chunks | None = None
        #: None for a dev server, and where a subclass fetches the manifest, which is kept for good.
        self.build: Build | None = None
        if type(self).load_manifest is ManifestClient.load_manifest and not self.dev_mode:
            self.build = build_of(config)

    def load_manifest(self) -> Any:
        """The manifest's JSON."""
        return build_of(self._config).current().json

    def get(self, path: str) -> ManifestEntry:
        """The chunk with this key or name."""
        return (self.chunks(path) or self._index({})).get(path)

    @property
    def legacy_polyfills_entry(self) -> ManifestEntry | None:
        """The last chunk whose key holds `legacy_polyfills_motif`."""
        chunks = self.chunks(self.legacy_polyfills_motif)
        return chunks.polyfills if chunks else None

    def check(self) -> list[checks.CheckMessage]:
        """A warning if the manifest is needed and unusable."""
        try:
            self._load()
        except DjangoViteManifestError as error:
            setting = f'DJANGO_VITE["{self.app_name}"]["manifest_path"]'
            hint = f"Make sure you have generated a manifest file, at {setting}."
            return [checks.Warning(str(error), hint=hint, id="django_vite.W001")]
        return []

    def chunks(self, wanted: str) -> Chunks | None:
        """None where the core writes the tags: for another format, or options that change them."""
        try:
            return self._load()
        except DjangoViteManifestError as error:
            message = f"Cannot find {wanted} for app={self.app_name}. {error}"
            raise DjangoViteAssetNotFoundError(message) from error

    def _load(self) -> Chunks | None:
        if self.dev_mode:
            return self._index({})
        if self.build is None:
            self._fetched = self._fetched or self._fetch()
            return self._fetched
        try:
            version = self.build.current()
        except Error as error:
            raise self._unreadable(error) from error
        if (key := ("chunks", self)) in version.kept:
            chunks: Chunks | None = version.kept[key]
            return chunks
        manifest = version.json
        return version.keep(key, lambda: self._index(manifest) if _is_vites(manifest) else None)

    def _fetch(self) -> Chunks:
        try:
            manifest = self.load_manifest()
        except Exception as error:
            raise self._unreadable(error) from error
        if not _is_vites(manifest):
            raise self._unreadable('each of its values must have a "file"')
        return self._index(manifest)

    def _index(self, manifest: Mapping[str, Any]) -> Chunks:
        where = f"for app={self.app_name} in Vite manifest at {self.manifest_path}"
        return Chunks(manifest, self.legacy_polyfills_motif, where)

    def _unreadable(self, cause: object) -> Exception:
        return DjangoViteManifestError(
            f"Cannot read Vite manifest file for app {self.app_name}: {cause}"
        )
