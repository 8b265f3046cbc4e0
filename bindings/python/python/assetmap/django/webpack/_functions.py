"""django-webpack-loader's `utils`, on which its tags rest."""

from collections.abc import Callable, Hashable, Mapping
from functools import partial
from types import SimpleNamespace
from typing import Any, TypeVar

from django.conf import settings
from django.utils.safestring import SafeString

from assetmap import Error, Page
from assetmap.django._request import ANY_NONCE, in_quotes, lazy_nonce
from assetmap.django._version import Version

from ._config import DEFAULT
from ._loader import Chunk, WebpackLoader, get_loader, host_of

T = TypeVar("T")

_UNKNOWN: Any = object()
_TAGS = {
    # By kind, and by whether it is a preload.
    ("script", False): '<script src="{}"{}></script>',
    ("script", True): '<link rel="preload" as="script" href="{}"{}/>',
    ("module", False): '<script src="{}" type="module"{}></script>',
    ("module", True): '<link rel="modulepreload" href="{}"{}/>',
    ("style", False): '<link href="{}" rel="stylesheet"{}/>',
    ("style", True): '<link href="{}" rel="preload" as="style"{}/>',
}
_KINDS = {".js": "script", ".js.gz": "script", ".css": "style", ".css.gz": "style"}
#: The bundle's name, `extension`, `suffix`, `attrs` and `is_preload`.
Call = tuple[str, str | None, str, str, bool]


def get_files(bundle_name: str, extension: str | None = None, config: str = DEFAULT) -> list[Chunk]:
    """The `name` and `url` of a bundle's files."""
    return list(map(dict, _kept(get_loader(config), _files, bundle_name, extension)))


def get_as_url_to_tag_dict(
    bundle_name: str,
    request: Any = None,
    extension: str | None = None,
    config: str = DEFAULT,
    suffix: str = "",
    attrs: str = "",
    is_preload: bool = False,
) -> dict[str, str]:
    """A bundle's tags by URL. `attrs` is raw HTML, so it must not hold user input."""
    call = (bundle_name, extension, suffix, attrs, is_preload)
    nonce = lazy_nonce(request)
    tags = shared_tags(get_loader(config), request, nonce, call)
    text = in_quotes(nonce) if tags.around_nonces else ""
    return {url: tag.replace(ANY_NONCE, text) for url, tag in tags.by_url.items()}


def get_as_tags(
    bundle_name: str,
    request: Any = None,
    extension: str | None = None,
    config: str = DEFAULT,
    suffix: str = "",
    attrs: str = "",
    is_preload: bool = False,
) -> list[str]:
    """A bundle's tags."""
    arguments = (bundle_name, request, extension, config, suffix, attrs, is_preload)
    return list(get_as_url_to_tag_dict(*arguments).values())


def get_static(asset_name: str, config: str = DEFAULT) -> str:
    """The URL of a file in webpack's output folder, which is not checked."""
    return _kept(get_loader(config), _static, asset_name)


def get_asset(source_filename: str, config: str = DEFAULT) -> str | None:
    """The URL of the file that was made from a source, or None."""
    return _kept(get_loader(config), _asset, source_filename)


def get_skip_common_chunks(config_name: str) -> bool:
    """The configuration's `SKIP_COMMON_CHUNKS`."""
    return bool(get_loader(config_name).config.get("SKIP_COMMON_CHUNKS"))


class Tags:
    """A bundle's tags, for any request. They may hold `ANY_NONCE`."""

    __slots__ = ("around_nonces", "by_url", "joined")

    def __init__(self, by_url: Mapping[str, str]) -> None:
        self.by_url = by_url
        self.joined = SafeString("\n".join(by_url.values()))
        self.around_nonces = self.joined.split(ANY_NONCE) if ANY_NONCE in self.joined else None


def shared_tags(loader: WebpackLoader, request: Any, nonce: Any, call: Call) -> Tags:
    config = loader.config
    has_digests, has_nonces = config.get("INTEGRITY"), config.get("CSP_NONCE")
    host = host_of(request) if has_digests else None
    must_warn = (has_digests and not host) or (has_nonces and nonce is None)
    version, key = _store(loader, (call, has_nonces, host, host and config.get("CROSSORIGIN")))
    if must_warn or version is None:
        return _tags(loader, request, *call)
    return version.kept.get(key) or version.keep(key, partial(_tags_for_host, loader, host, call))


def _kept(loader: WebpackLoader, work_out: Callable[..., T], *arguments: Hashable) -> T:
    version, key = _store(loader, (work_out, arguments, loader.config.get("INTEGRITY")))
    if version is None:
        return work_out(loader, *arguments)
    result: T = version.kept.get(key, _UNKNOWN)
    return (
        version.keep(key, partial(work_out, loader, *arguments)) if result is _UNKNOWN else result
    )


def _store(loader: WebpackLoader, key: Hashable) -> tuple[Version | None, Hashable]:
    """Where a result can be kept, if anywhere, and under what."""
    own = type(loader)
    try:
        version = loader._build.current(loader._shows_failures) if own is WebpackLoader else None
    except Error:
        return None, None  # The loader then waits, or raises the original's error.
    # Test suites patch these methods.
    return version, version and (key, loader, own.get_bundle, own.get_assets, own.load_assets)


def _files(loader: WebpackLoader, bundle_name: str, extension: str | None) -> list[Chunk]:
    chunks = loader.get_bundle(bundle_name)
    return [each for each in chunks if not extension or _has_extension(each, extension)]


def _has_extension(chunk: Chunk, extension: str) -> bool:
    # A dev server has no other extension for a script than its source's.
    by_kind = {"script": "js", "module": "js", "style": "css"}.get(chunk.get("kind", ""))
    return extension == by_kind or chunk["name"].endswith(f".{extension}")


def _tags_for_host(loader: WebpackLoader, host: str | None, call: Call) -> Tags:
    return _tags(loader, SimpleNamespace(META={"HTTP_HOST": host}, csp_nonce=ANY_NONCE), *call)


def _tags(
    loader: WebpackLoader,
    request: Any,
    bundle_name: str,
    extension: str | None,
    suffix: str,
    attrs: str,
    is_preload: bool,
) -> Tags:
    tags: dict[str, str] = {}
    given = attrs.lower()
    chunks = _files(loader, bundle_name, extension)
    if any(chunk.get("kind") == "module" for chunk in chunks):
        tags.update(_before_modules(loader, request, bundle_name))
    for chunk in chunks:
        by_name = (kind for end, kind in _KINDS.items() if chunk["name"].endswith(end))
        if kind := chunk.get("kind") or next(by_name, None):
            digest = loader.get_integrity_attr(chunk, request, given)
            nonce = loader.get_nonce_attr(chunk, request, given)
            spelled = "".join(f" {each}" for each in (digest, nonce, attrs.strip()) if each)
            url = in_quotes(chunk["url"]) + in_quotes(suffix)
            tags[chunk["url"]] = _TAGS[kind, bool(is_preload)].format(url, spelled)
    return Tags(tags)


def _before_modules(loader: WebpackLoader, request: Any, bundle_name: str) -> dict[str, str]:
    """What the core writes besides the entry's files: Vite's nonce, import map and dev client."""
    if (page := _cores_page(loader)) is None:
        return {}
    nonce = lazy_nonce(request) if loader.config.get("CSP_NONCE") else None
    tags = page._begin(None if nonce is None else str(nonce), False).script_tags(bundle_name)
    starts = ("<meta ", '<script type="importmap"')
    lines = tags.split("\n")
    return {tag: tag for tag in lines if tag.startswith(starts) or '/@vite/client"' in tag}


def _static(loader: WebpackLoader, name: str) -> str:
    if (page := _cores_page(loader)) and (url := page.get(name)):
        return url
    prefix = loader.get_assets().get("publicPath") or "auto"
    return f"{settings.STATIC_URL if prefix == 'auto' else prefix}{name}"


def _asset(loader: WebpackLoader, source: str) -> str | None:
    if page := _cores_page(loader):
        return page.get(source)
    record = loader.get_asset_by_source_filename(source)
    return _static(loader, record["name"]) if record else None


def _cores_page(loader: object) -> Page | None:
    return loader._cores_page() if isinstance(loader, WebpackLoader) else None
