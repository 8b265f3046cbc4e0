"""The Flask extension, which also stands in for Flask-Webpack."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from flask import Flask, Response, current_app, g, has_request_context, request
from markupsafe import Markup

from ._adapter import Source, nonce_of, open_resolver
from ._errors import InvalidOption
from ._native import Page, Resolver
from .jinja import _current_page, _install

__all__ = ["AssetMap"]


@dataclass(frozen=True)
class _State:
    resolver: Resolver
    nonce: Callable[[], str | None] | None

    def begin_page(self) -> Page:
        if not has_request_context():
            return self.resolver.page()
        # The last document of a request is the response; an earlier one may be an e-mail.
        page = self.resolver.page(self.nonce() if self.nonce else nonce_of(request))
        g._assetmap_page = page
        return page


class AssetMap:
    """Adds `asset_for`, `script_tags`, `style_tags` and `require_entry` to an app's templates.

    The manifest is `ASSETMAP_MANIFEST`, else `WEBPACK_MANIFEST_PATH`, else the one in the static
    folder. Keywords are resolver options, which `ASSETMAP_OPTIONS` overrides.
    """

    def __init__(
        self,
        app: Flask | None = None,
        *,
        nonce: Callable[[], str | None] | None = None,
        **options: Any,
    ) -> None:
        self._app = app
        self._nonce = nonce
        self._options = options
        if app is not None:
            self.init_app(app)

    def init_app(self, app: Flask) -> None:
        """Set up an app, which may start before its first build."""
        state = app.extensions["assetmap"] = _State(self._open(app), self._nonce)
        _install(app.jinja_env, state.begin_page)
        for helper in (self.asset_url_for, self.javascript_tag, self.stylesheet_tag):
            app.add_template_global(helper)
        app.after_request(_add_link_header)
        self._app = self._app or app

    @property
    def resolver(self) -> Resolver:
        """The current app's resolver."""
        return self._state().resolver

    def asset_url_for(self, asset: str) -> str | None:
        """As in Flask-Webpack: the URL, or None for an unknown name."""
        return asset if "//" in asset else _current_page(self._state().begin_page).get(asset)

    def javascript_tag(self, *names: str) -> Markup:
        """As in Flask-Webpack: a tag for each known `<name>.js`, and no other chunk."""
        return self._tags(Markup('<script src="{}"></script>'), names, "js")

    def stylesheet_tag(self, *names: str) -> Markup:
        """As in Flask-Webpack: a tag for each known `<name>.css`, and no other chunk."""
        return self._tags(Markup('<link rel="stylesheet" href="{}">'), names, "css")

    def _tags(self, tag: Markup, names: tuple[str, ...], extension: str) -> Markup:
        urls = (self.asset_url_for(f"{name}.{extension}") for name in names)
        return Markup("\n").join(tag.format(url) for url in urls if url)

    def _state(self) -> _State:
        app = current_app if current_app or self._app is None else self._app
        state: _State = app.extensions["assetmap"]
        return state

    def _open(self, app: Flask) -> Resolver:
        config = app.config
        options = {**self._options, **config.get("ASSETMAP_OPTIONS", {})}
        if config.get("WEBPACK_ASSETS_URL"):
            options.setdefault("base_url", config["WEBPACK_ASSETS_URL"])
        source: Source | None = config.get("ASSETMAP_MANIFEST")
        if source is None and config.get("WEBPACK_MANIFEST_PATH"):
            return open_resolver(config["WEBPACK_MANIFEST_PATH"], options, app.root_path)
        source = app.static_folder if source is None else source
        if source is None:
            raise InvalidOption("the app has no static folder to search. Set ASSETMAP_MANIFEST")
        static = [(app.static_folder, app.static_url_path or "")] if app.static_folder else []
        return open_resolver(source, options, app.root_path, static)


def _add_link_header(response: Response) -> Response:
    page: Page | None = g.pop("_assetmap_page", None)
    budget = current_app.config.get("ASSETMAP_LINK_HEADER")
    if page is not None and budget and response.mimetype == "text/html":
        links = page.link_header(None if budget is True else budget)
        if links:
            response.headers.add("Link", links)
    return response
