"""django-webpack-loader's `render_bundle`, with its arguments, settings and markup."""

import re
from collections.abc import Mapping
from typing import Any
from urllib.parse import urlsplit

from django.template import Context
from django.utils.html import escape
from django.utils.safestring import SafeString, mark_safe

from assetmap import Asset, InvalidManifest, Page
from assetmap._adapter import nonce_of

from ._document import page_of, request_of
from ._settings import DEFAULT, webpack_loader

_TAGS = {
    # (is a script, is a preload)
    (True, False): '<script src="{}"{}></script>',
    (True, True): '<link rel="preload" as="script" href="{}"{}/>',
    (False, False): '<link href="{}" rel="stylesheet"{}/>',
    (False, True): '<link href="{}" rel="preload" as="style"{}/>',
}


def render_bundle(
    context: Context,
    bundle_name: str,
    extension: str | None = None,
    config: str = DEFAULT,
    suffix: str = "",
    attrs: str = "",
    is_preload: bool = False,
    skip_common_chunks: bool | None = None,
) -> SafeString:
    """The tags of a bundle. `attrs` is raw HTML, so it must not hold user input."""
    loader, page, request = webpack_loader(config), page_of(context, config), request_of(context)
    if skip_common_chunks is None:
        skip_common_chunks = loader.get("SKIP_COMMON_CHUNKS", False)
    tags = []
    for asset, is_script in page._files_in_order(bundle_name):
        path = urlsplit(asset.url).path
        if extension and not path.endswith(f".{extension}"):
            continue
        if any(re.match(pattern, path.lstrip("/")) for pattern in loader.get("IGNORE", ())):
            continue
        if _claim(asset.url, page, request) or not skip_common_chunks:
            tag = _TAGS[is_script, bool(is_preload)]
            tags.append(
                tag.format(escape(asset.url + suffix), _attributes(asset, loader, request, attrs))
            )
    return mark_safe("\n".join(tags))


def _claim(url: str, page: Page, request: object) -> bool:
    """Whether the file is new to the document, and to the request as in the original."""
    is_new = page.claim(url)
    if request is None:
        return is_new
    used: set[str] = vars(request).setdefault("_assetmap_used_urls", set())
    is_new = is_new and url not in used
    used.add(url)
    return is_new


def _attributes(asset: Asset, loader: Mapping[str, Any], request: object, attrs: str) -> str:
    written, given = ['type="module"'] if asset.module else [], attrs.lower()
    if loader.get("INTEGRITY"):
        if asset.integrity is None:
            raise InvalidManifest(
                f"INTEGRITY is set, but {asset.url} has no digest. Have the plugin write digests"
            )
        written.append(f'integrity="{escape(asset.integrity)}"')
        own_host = getattr(request, "META", {}).get("HTTP_HOST")
        if "crossorigin" not in given and urlsplit(asset.url).netloc not in ("", own_host):
            mode = loader.get("CROSSORIGIN", "")
            written.append(f'crossorigin="{escape(mode)}"' if mode else "crossorigin")
    if loader.get("CSP_NONCE") and "nonce=" not in given and (nonce := nonce_of(request)):
        written.append(f'nonce="{escape(nonce)}"')
    return "".join(f" {attribute}" for attribute in [*written, attrs.strip()] if attribute)
