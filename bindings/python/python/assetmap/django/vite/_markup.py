"""The tags that django-vite writes, byte for byte."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from assetmap.django._values import in_quotes

Attributes = Mapping[str, Any]

_MODULE = {"type": "module", "crossorigin": ""}
_PRELOAD = {
    "type": "text/javascript",
    "crossorigin": "anonymous",
    "rel": "modulepreload",
    "as": "script",
}


class Urls(NamedTuple):
    """What a chunk loads."""

    own: str
    styles: Sequence[str]
    imports: Sequence[str]


def asset(urls: Urls, attributes: Attributes) -> str:
    given = _spelled(attributes)
    styles = [f'<link {given} rel="stylesheet" href="{in_quotes(url)}" />' for url in urls.styles]
    own = script(urls.own, {**_MODULE, **attributes})
    return "\n".join([*styles, own, *_module_preloads(urls.imports, attributes)])


def preloads(urls: Urls) -> str:
    own, *imports = _module_preloads([urls.own, *urls.imports], {})
    styles = [f'<link  rel="preload" href="{in_quotes(url)}" as="style" />' for url in urls.styles]
    return "\n".join([own, *styles, *imports])


def script(url: str, attributes: Attributes) -> str:
    return f'<script {_spelled(attributes)} src="{in_quotes(url)}"></script>'


def react_preamble(url: str, attributes: Attributes) -> str:
    """With the original's indentation, which a policy may have hashed."""
    statements = [
        f"import RefreshRuntime from '{url}'",
        "RefreshRuntime.injectIntoGlobalHook(window)",
        "window.$RefreshReg$ = () => {}",
        "window.$RefreshSig$ = () => (type) => type",
        "window.__vite_plugin_react_preamble_installed__ = true",
    ]
    code = "".join(f"\n{' ' * 12}{statement}" for statement in statements)
    return f'<script type="module" {_spelled(attributes)}>{code}\n{" " * 8}</script>'


def _module_preloads(urls: Sequence[str], attributes: Attributes) -> list[str]:
    spelled = _spelled({**_PRELOAD, **attributes}) if urls else ""
    return [f'<link href="{in_quotes(url)}" {spelled} />' for url in urls]


def _spelled(attributes: Attributes) -> str:
    pairs = attributes.items()
    return " ".join([f'{name.replace("_", "-")}="{in_quotes(value)}"' for name, value in pairs])
