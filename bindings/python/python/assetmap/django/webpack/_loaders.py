"""Each configuration's loader, which may be of the application's own class."""

from django.utils.module_loading import import_string

from assetmap import Page
from assetmap.django._memo import Memo
from assetmap.django._overrides import forget_with_settings

from ._config import load_config
from ._loader import Chunk, FakeWebpackLoader, WebpackLoader

_OWN_CLASSES = {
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
        loader_class = _OWN_CLASSES.get(name) or import_string(name)
        loader = _loaders[config_name] = loader_class(config_name, config)
    return loader


def memo_of(loader: WebpackLoader) -> Memo | None:
    """The current version's, if the loader's results follow from that alone."""
    version = loader._file.version() if getattr(loader, "_is_stock", False) else None
    return version.memo if version else None


def cores_page(loader: object) -> Page | None:
    return loader._cores_page() if isinstance(loader, WebpackLoader) else None


def files_of(loader: WebpackLoader, bundle_name: str, extension: str | None) -> list[Chunk]:
    if extension and getattr(loader, "_is_stock", False):
        # Then a storage that is asked on each call is not asked for the bundle's other files.
        chunks = loader._bundle(bundle_name, f".{extension}")
    else:
        chunks = loader.get_bundle(bundle_name)
    return [each for each in chunks if not extension or _has_extension(each, extension)]


def _has_extension(chunk: Chunk, extension: str) -> bool:
    # A dev server has no other extension for a script than its source's.
    by_kind = {"script": "js", "module": "js", "style": "css"}.get(chunk.get("kind", ""))
    return extension == by_kind or chunk["name"].endswith(f".{extension}")


forget_with_settings(_loaders.clear)
