"""The Flask extension, which also stands in for Flask-Webpack."""

from typing import Any

from flask import Flask, current_app, request_started
from markupsafe import Markup

from ._adapter import NonceFunction, Source
from ._errors import InvalidOption
from ._flask_host import FlaskHost
from ._jinja_template import add_helpers, current
from ._native import Page, Resolver

__all__ = ["AssetMap"]


class AssetMap:
    """Adds `asset_for`, `script_tags`, `style_tags` and `require_entry` to an app's templates.

    The manifest is `ASSETMAP_MANIFEST`, else `WEBPACK_MANIFEST_PATH`, else the one in the static
    folder. Keywords are resolver options, which `ASSETMAP_OPTIONS` overrides.
    """

    def __init__(
        self,
        app: Flask | None = None,
        *,
        nonce: NonceFunction | None = None,
        **options: Any,
    ) -> None:
        self._app = app
        self._nonce = nonce
        self._options = options
        if app is not None:
            self.init_app(app)

    def init_app(self, app: Flask) -> None:
        """Set up an app, which may start before its first build."""
        host = app.extensions["assetmap"] = self._open(app)
        add_helpers(app.jinja_env, host)
        for helper in (self.asset_url_for, self.javascript_tag, self.stylesheet_tag):
            app.add_template_global(helper)
        request_started.connect(host.begin_request, app)
        self._app = self._app or app

    @property
    def resolver(self) -> Resolver:
        """The current app's resolver."""
        return self._host().resolver

    def asset_url_for(self, asset: str) -> str | None:
        """As in Flask-Webpack: the URL, or None for an unknown name."""
        if "//" in asset:
            return asset
        url: str | None = current(self._host()).scope.look_up(Page.get, asset)
        return url

    def javascript_tag(self, *names: str) -> Markup:
        """As in Flask-Webpack: a tag for each known `<name>.js`, and no other chunk."""
        return self._tags(Markup('<script src="{}"></script>'), names, "js")

    def stylesheet_tag(self, *names: str) -> Markup:
        """As in Flask-Webpack: a tag for each known `<name>.css`, and no other chunk."""
        return self._tags(Markup('<link rel="stylesheet" href="{}">'), names, "css")

    def _tags(self, tag: Markup, names: tuple[str, ...], extension: str) -> Markup:
        if self._host().options.get("stub"):
            return Markup()
        urls = (self.asset_url_for(f"{name}.{extension}") for name in names)
        return Markup("\n").join(tag.format(url) for url in urls if url)

    def _host(self) -> FlaskHost:
        app = current_app if current_app or self._app is None else self._app
        host: FlaskHost = app.extensions["assetmap"]
        return host

    def _open(self, app: Flask) -> FlaskHost:
        config = app.config
        options = {**self._options, **config.get("ASSETMAP_OPTIONS", {})}
        if config.get("WEBPACK_ASSETS_URL"):
            options.setdefault("base_url", config["WEBPACK_ASSETS_URL"])
        source: Source | None = config.get("ASSETMAP_MANIFEST")
        if source is None and config.get("WEBPACK_MANIFEST_PATH"):
            return FlaskHost(
                app, config["WEBPACK_MANIFEST_PATH"], options, self._nonce, is_static=False
            )
        source = app.static_folder if source is None else source
        if source is None:
            raise InvalidOption("the app has no static folder to search. Set ASSETMAP_MANIFEST")
        return FlaskHost(app, source, options, self._nonce, is_static=True)
