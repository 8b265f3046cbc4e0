"""Writes the tags of one entry of DJANGO_VITE."""

from collections.abc import Callable, Hashable
from typing import Any, TypeVar
from urllib.parse import urljoin

from django.utils.safestring import SafeString

from assetmap import AssetNotFound, EntryNotFound, Page
from assetmap.django._memo import Memo
from assetmap.django._stock import Watched
from assetmap.django._storage import StaticStorage, is_staticfiles_installed
from assetmap.django._values import ANY_NONCE, in_quotes, plain_attributes

from . import _markup
from ._chunks import stylesheets
from ._config import DEFAULT_APP_NAME, DjangoViteConfig, build_of, dev_url, folder
from ._errors import DjangoViteAssetNotFoundError
from ._manifest import ManifestClient

T = TypeVar("T")
Pairs = tuple[tuple[str, Any], ...]


class DjangoViteAppClient(metaclass=Watched):
    """A subclass can be named as `app_client_class`. Its results are never kept."""

    ManifestClient = ManifestClient

    def __init__(self, config: DjangoViteConfig, app_name: str = DEFAULT_APP_NAME) -> None:
        self._config = config
        self.app_name = app_name
        self.dev_mode = config.dev_mode
        self.dev_server_protocol = config.dev_server_protocol
        self.dev_server_host = config.dev_server_host
        self.dev_server_port = config.dev_server_port
        self.static_url_prefix = config.static_url_prefix
        self.ws_client_url = config.ws_client_url
        self.react_refresh_url = config.react_refresh_url
        self.manifest = self.ManifestClient(config, app_name)
        self._dev_memo = Memo()

    def get_dev_server_url(self, path: str) -> str:
        """The URL of a source file on the dev server."""
        origin = f"{self.dev_server_protocol}://{self.dev_server_host}:{self.dev_server_port}"
        return dev_url(origin, self.static_url_prefix, path)

    def get_production_server_url(self, path: str) -> str:
        """The URL of a file that the manifest names."""
        name = urljoin(folder(self.static_url_prefix), path)
        if not is_staticfiles_installed():
            return name
        version = self.manifest._version()
        return version.static(name) if version else StaticStorage().backend.url(name)

    def generate_vite_asset(self, path: str, **attributes: Any) -> str:
        """An entry's stylesheets, its script and the preloads of its direct imports."""
        return self._tags(self._dev_script if self.dev_mode else self._asset, path, attributes)

    def preload_vite_asset(self, path: str) -> str:
        """Preload hints for what `generate_vite_asset` loads."""
        return "" if self.dev_mode else self._kept(self._preloads, path)

    def generate_vite_asset_url(self, path: str) -> str:
        """The URL of one chunk."""
        return self._kept(self.get_dev_server_url if self.dev_mode else self._url, path)

    def generate_vite_legacy_asset(self, path: str, **attributes: Any) -> str:
        """The script tag of a chunk from plugin-legacy."""
        return "" if self.dev_mode else self._tags(self._legacy_script, path, attributes)

    def generate_vite_legacy_polyfills(self, nomodule: bool = True, **attributes: Any) -> str:
        """The script tag of plugin-legacy's polyfills."""
        if self.dev_mode:
            return ""
        url = self._kept(self._polyfills_url, self._config.legacy_polyfills_motif)
        if nomodule:
            attributes["nomodule"] = ""
        return _markup.script(url, {"crossorigin": "", **attributes})

    def generate_vite_ws_client(self, **attributes: Any) -> str:
        """The script tag of the dev server's client."""
        if not self.dev_mode:
            return ""
        return self._tags(self._dev_script, self.ws_client_url, attributes)

    def generate_vite_react_refresh_url(self, **attributes: Any) -> str:
        """The inline script that Vite's React plugin needs in development."""
        if self.dev_mode:
            return self._tags(self._react_preamble, self.react_refresh_url, attributes)
        build = self.manifest._build
        # Where the core writes the tags, a `hot` file or an option can name a dev server.
        if build and not build.keeps_json and build.resolver.status().dev_server:
            return self._from_core(Page.react_refresh_tag, **plain_attributes(attributes))
        return ""

    def _tags(self, write: Callable[[str, Pairs], str], path: str, given: dict[str, Any]) -> str:
        if not given:
            return self._kept(write, path, ())
        nonce = given.get("nonce")
        has_nonce = nonce is not None and type(nonce) is not bool
        shared = given | {"nonce": ANY_NONCE} if has_nonce else given
        # Only a template's literals are sure to come again.
        if set(map(type, shared.values())) != {SafeString}:
            return write(path, tuple(given.items()))
        tags = self._kept(write, path, tuple(shared.items()))
        return tags.replace(ANY_NONCE, in_quotes(nonce)) if has_nonce else tags

    def _kept(self, work_out: Callable[..., T], *arguments: Hashable) -> T:
        if type(self)._is_stock and ManifestClient._is_stock:
            if self.dev_mode:
                return self._dev_memo.get(work_out, arguments)
            if version := self.manifest._version():
                return version.memo.get(work_out, arguments)
        return work_out(*arguments)

    def _dev_script(self, path: str, attributes: Pairs) -> str:
        return _markup.script(self.get_dev_server_url(path), {"type": "module", **dict(attributes)})

    def _react_preamble(self, path: str, attributes: Pairs) -> str:
        return _markup.react_preamble(self.get_dev_server_url(path), dict(attributes))

    def _legacy_script(self, path: str, attributes: Pairs) -> str:
        defaults = {"nomodule": "", "crossorigin": ""}
        return _markup.script(self._url(path), defaults | dict(attributes))

    def _asset(self, path: str, attributes: Pairs) -> str:
        if urls := self._kept(self._urls, path):
            return _markup.asset(urls, dict(attributes))
        given = plain_attributes(dict(attributes))
        styles = self._from_core(Page.style_tags, path, **given)
        scripts = self._from_core(Page.script_tags, path, **given)
        return "\n".join(filter(None, [styles, scripts]))

    def _preloads(self, path: str) -> str:
        urls = self._urls(path)
        return _markup.preloads(urls) if urls else self._from_core(Page.preload_tags, path)

    def _urls(self, path: str) -> _markup.Urls | None:
        if self.manifest._is_for_core():
            return None
        get, locate = self.manifest.get, self.get_production_server_url
        entry = get(path)
        styles = [locate(file) for file in stylesheets(entry, get)]
        imports = [locate(get(imported).file) for imported in entry.imports]
        return _markup.Urls(locate(entry.file), styles, imports)

    def _url(self, path: str) -> str:
        if self.manifest._is_for_core():
            return self._from_core(Page.url, path)
        return self.get_production_server_url(self.manifest.get(path).file)

    def _polyfills_url(self, motif: str) -> str:
        if self.manifest._is_for_core():
            if names := [name for name in self._page().names() if motif in name]:
                return self._url(names[-1])
        elif polyfills := self.manifest.legacy_polyfills_entry:
            return self.get_production_server_url(polyfills.file)
        raise DjangoViteAssetNotFoundError(
            f"Vite legacy polyfills not found in manifest at {self.manifest.manifest_path}"
        )

    def _page(self) -> Page:
        return build_of(self._config).current().served()._begin(None, False)

    def _from_core(self, call: Callable[..., str], /, *names: str, **attributes: Any) -> str:
        try:
            return str(call(self._page(), *names, **attributes))
        except (AssetNotFound, EntryNotFound) as error:
            raise DjangoViteAssetNotFoundError(str(error)) from error
