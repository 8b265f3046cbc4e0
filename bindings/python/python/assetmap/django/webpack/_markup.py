"""The tags that django-webpack-loader writes, byte for byte."""

from collections.abc import Mapping
from types import SimpleNamespace
from typing import Any

from django.utils.safestring import SafeString

from assetmap.django._request import host_of, nonce_of
from assetmap.django._values import ANY_NONCE, in_quotes

from ._loader import Chunk, WebpackLoader
from ._loaders import cores_page, files_of, memo_of

_TAGS = {
    # By kind, and by whether it is a preload.
    ("script", False): '<script src="{}"{}></script>',
    ("script", True): '<link rel="preload" as="script" href="{}"{}/>',
    ("module", False): '<script src="{}" type="module"{}></script>',
    ("module", True): '<link rel="modulepreload" href="{}"{}/>',
    ("style", False): '<link href="{}" rel="stylesheet"{}/>',
    ("style", True): '<link href="{}" rel="preload" as="style"{}/>',
}
#: The bundle's name, `extension`, `suffix`, `attrs` and `is_preload`.
Call = tuple[str, str | None, str, str, bool]


class Tags:
    """A bundle's tags, for any request. They may hold `ANY_NONCE`."""

    __slots__ = ("around_nonces", "by_url", "joined")

    def __init__(self, by_url: Mapping[str, str]) -> None:
        self.by_url = by_url
        self.joined = SafeString("\n".join(by_url.values()))
        self.around_nonces = self.joined.split(ANY_NONCE) if ANY_NONCE in self.joined else None


def shared_tags(loader: WebpackLoader, request: Any, nonce: Any, call: Call) -> Tags:
    """Those that all requests share, unless the loader must warn of what this one lacks.

    `nonce` is the request's, unread, if CSP_NONCE is on.
    """
    config, host, crossorigin = loader.config, None, None
    must_warn = nonce is None and config.get("CSP_NONCE")
    if config.get("INTEGRITY"):
        host, crossorigin = host_of(request), config.get("CROSSORIGIN", "")
        must_warn = must_warn or not host
    if not must_warn and (memo := memo_of(loader)):
        return memo.get(_tags_for_host, (loader, host, call), (nonce is None, crossorigin))
    return _tags(loader, request, *call)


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
    chunks = files_of(loader, bundle_name, extension)
    if any(chunk.get("kind") == "module" for chunk in chunks):
        tags.update(_before_modules(loader, request, bundle_name))
    for chunk in chunks:
        if kind := _kind_of(chunk):
            digest = loader.get_integrity_attr(chunk, request, given)
            nonce = loader.get_nonce_attr(chunk, request, given)
            spelled = "".join(f" {each}" for each in (digest, nonce, attrs.strip()) if each)
            url = in_quotes(chunk["url"]) + in_quotes(suffix)
            tags[chunk["url"]] = _TAGS[kind, bool(is_preload)].format(url, spelled)
    return Tags(tags)


def _kind_of(chunk: Chunk) -> str | None:
    if "kind" in chunk:
        return str(chunk["kind"])
    if chunk["name"].endswith((".js", ".js.gz")):
        return "script"
    if chunk["name"].endswith((".css", ".css.gz")):
        return "style"
    return None


def _before_modules(loader: WebpackLoader, request: Any, bundle_name: str) -> dict[str, str]:
    """What the core writes besides the entry's files: Vite's nonce, import map and dev client."""
    if (page := cores_page(loader)) is None:
        return {}
    nonce = nonce_of(request) if loader.config.get("CSP_NONCE") else None
    tags = page._begin(nonce, False).script_tags(bundle_name)
    starts = ("<meta ", '<script type="importmap"')
    lines = tags.split("\n")
    return {tag: tag for tag in lines if tag.startswith(starts) or '/@vite/client"' in tag}
