"""Where one entry of DJANGO_VITE gets its manifest."""

from collections.abc import Mapping
from typing import Any

from django.core import checks

from assetmap import Error
from assetmap.django._build import Build
from assetmap.django._stock import Watched
from assetmap.django._version import Version

from ._chunks import Chunks, ManifestEntry, is_vites
from ._config import DEFAULT_APP_NAME, DjangoViteConfig, build_of, manifest_path
from ._errors import DjangoViteAssetNotFoundError, DjangoViteManifestError


class ManifestClient(metaclass=Watched):
    """One app's manifest. Override `load_manifest` to fetch it from elsewhere."""

    def __init__(self, config: DjangoViteConfig, app_name: str = DEFAULT_APP_NAME) -> None:
        self._config = config
        self.app_name = app_name
        self.dev_mode = config.dev_mode
        self.manifest_path = manifest_path(config)
        self.legacy_polyfills_motif = config.legacy_polyfills_motif
        self._fetched: Chunks | None = None
        # None for a dev server, and where a subclass fetches the manifest, which is kept for good.
        self._build: Build | None = None
        if type(self).load_manifest is _STOCK_LOAD_MANIFEST and not self.dev_mode:
            self._build = build_of(config)

    def load_manifest(self) -> Any:
        """The manifest's JSON."""
        return build_of(self._config).current().json

    def get(self, path: str) -> ManifestEntry:
        """The chunk with this key or name."""
        return (self._chunks(path) or self._index({})).get(path)

    @property
    def legacy_polyfills_entry(self) -> ManifestEntry | None:
        """The last chunk whose key holds `legacy_polyfills_motif`."""
        chunks = self._chunks(self.legacy_polyfills_motif)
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

    def _version(self) -> Version | None:
        """None without a manifest on disk. `get` then says why."""
        try:
            return self._build.current() if self._build else None
        except Error:
            return None

    def _is_for_core(self) -> bool:
        """Whether the core writes the tags: for another format, or options that change them."""
        try:
            return self._build is not None and self._load() is None
        except DjangoViteManifestError:
            return False  # `get` says why.

    def _chunks(self, wanted: str) -> Chunks | None:
        try:
            return self._load()
        except DjangoViteManifestError as error:
            message = f"Cannot find {wanted} for app={self.app_name}. {error}"
            raise DjangoViteAssetNotFoundError(message) from error

    def _load(self) -> Chunks | None:
        if self.dev_mode:
            return self._index({})
        if self._build is None:
            self._fetched = self._fetched or self._fetch()
            return self._fetched
        try:
            version = self._build.current()
        except Error as error:
            raise self._unreadable(error) from error
        return version.memo.get(self._read_chunks, (self._build,))

    def _read_chunks(self, build: Build) -> Chunks | None:
        manifest = build.current().json
        return self._index(manifest) if is_vites(manifest) else None

    def _fetch(self) -> Chunks:
        try:
            manifest = self.load_manifest()
        except Exception as error:
            raise self._unreadable(error) from error
        if not is_vites(manifest):
            raise self._unreadable('each of its values must have a "file"')
        return self._index(manifest)

    def _index(self, manifest: Mapping[str, Any]) -> Chunks:
        where = f"for app={self.app_name} in Vite manifest at {self.manifest_path}"
        return Chunks(manifest, self.legacy_polyfills_motif, where)

    def _unreadable(self, cause: object) -> Exception:
        return DjangoViteManifestError(
            f"Cannot read Vite manifest file for app {self.app_name}: {cause}"
        )


# As it is before a subclass or a test suite replaces it.
_STOCK_LOAD_MANIFEST = ManifestClient.load_manifest
