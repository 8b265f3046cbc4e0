"""django-webpack-loader's `utils`, on which its tags rest."""

from collections.abc import Callable, Hashable
from typing import Any, TypeVar

from django.conf import settings

from assetmap.django._request import lazy_nonce
from assetmap.django._values import ANY_NONCE, in_quotes

from ._config import DEFAULT
from ._loader import Chunk, WebpackLoader
from ._loaders import cores_page, files_of, get_loader, memo_of
from ._markup import shared_tags

T = TypeVar("T")


def get_files(bundle_name: str, extension: str | None = None, config: str = DEFAULT) -> list[Chunk]:
    """The `name` and `url` of a bundle's files."""
    return list(map(dict, _kept(get_loader(config), files_of, bundle_name, extension)))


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
    loader = get_loader(config)
    nonce = lazy_nonce(request) if loader.config.get("CSP_NONCE") else None
    tags = shared_tags(loader, request, nonce, call)
    text = in_quotes(nonce) if tags.around_nonces else ""
    return {url: tag.replace(ANY_NONCE, text) for url, tag in tags.by_url.items()}


def get_as_tags(bundle_name: str, *arguments: Any, **keywords: Any) -> list[str]:
    """The values of `get_as_url_to_tag_dict`, which takes the same arguments."""
    return list(get_as_url_to_tag_dict(bundle_name, *arguments, **keywords).values())


def get_static(asset_name: str, config: str = DEFAULT) -> str:
    """The URL of a file in webpack's output folder, which is not checked."""
    return _kept(get_loader(config), _static, asset_name)


def get_asset(source_filename: str, config: str = DEFAULT) -> str | None:
    """The URL of the file that was made from a source, or None."""
    return _kept(get_loader(config), _asset, source_filename)


def get_skip_common_chunks(config_name: str) -> bool:
    """The configuration's `SKIP_COMMON_CHUNKS`."""
    return bool(get_loader(config_name).config.get("SKIP_COMMON_CHUNKS"))


def _kept(loader: WebpackLoader, work_out: Callable[..., T], *arguments: Hashable) -> T:
    if memo := memo_of(loader):
        return memo.get(work_out, (loader, *arguments), loader.config.get("INTEGRITY"))
    return work_out(loader, *arguments)


def _static(loader: WebpackLoader, name: str) -> str:
    if (page := cores_page(loader)) and (url := page.get(name)):
        return url
    prefix = loader.get_assets().get("publicPath") or "auto"
    return f"{settings.STATIC_URL if prefix == 'auto' else prefix}{name}"


def _asset(loader: WebpackLoader, source: str) -> str | None:
    if page := cores_page(loader):
        return page.get(source)
    record = loader.get_asset_by_source_filename(source)
    return _static(loader, record["name"]) if record else None
