"""Each configuration's loader, which may be of the application's own class."""

from django.utils.module_loading import import_string

from assetmap import Error, Page
from assetmap.django._build import forget_with_settings
from assetmap.django._version import Version

from ._config import load_config
from ._loader import LOAD_ASSETS, Chunk, FakeWebpackLoader, WebpackLoader

# Test suites patch these.
_GET_ASSETS = WebpackLoader.get_assets
_GET_BUNDLE = WebpackLoader.get_bundle
_STOCK_LOADERS = {
    f"webpack_loader.{module}.{each.__name__}": each
    for module in ("loader", "loaders")
    for each in (WebpackLoader, FakeWebpackLoader)
}
_loaders: dict[str, WebpackLoader] = {}


def get_loader(config_name: str) -> WebpackLoader:
    """The loader of a configuration in WEBPACK_LOADER."""
    if (loader := _loaders.get(config_name)) is None:
        config = load_config(config_name)
        name = config["LOADER_CLASS"]
        loader_class = _STOCK_LOADERS.get(name) or import_string(name)
        loader = _loaders[config_name] = loader_class(config_name, config)
    return loader


def version_to_keep_in(loader: WebpackLoader) -> Version | None:
    """The current version, if the loader's results follow from that alone."""
    if (
        type(loader) is not WebpackLoader
        or WebpackLoader.load_assets is not LOAD_ASSETS
        or WebpackLoader.get_assets is not _GET_ASSETS
        or WebpackLoader.get_bundle is not _GET_BUNDLE
    ):
        return None
    try:
        return loader._build.current(loader._shows_failures)
    except Error:
        return None  # The loader then waits, or raises the original's error.


def cores_page(loader: object) -> Page | None:
    return loader._cores_page() if isinstance(loader, WebpackLoader) else None


def files_of(loader: WebpackLoader, bundle_name: str, extension: str | None) -> list[Chunk]:
    chunks = loader.get_bundle(bundle_name)
    return [each for each in chunks if not extension or _has_extension(each, extension)]


def _has_extension(chunk: Chunk, extension: str) -> bool:
    # A dev server has no other extension for a script than its source's.
    by_kind = {"script": "js", "module": "js", "style": "css"}.get(chunk.get("kind", ""))
    return extension == by_kind or chunk["name"].endswith(f".{extension}")


forget_with_settings(_loaders.clear)
