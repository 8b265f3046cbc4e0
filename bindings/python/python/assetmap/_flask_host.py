"""What Flask knows of a request: where its static files are, its nonce and its response."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from flask import Flask, Response, after_this_request, has_request_context, request, url_for
from werkzeug.http import generate_etag
from werkzeug.routing import BuildError

from ._adapter import DIGEST_HEADERS, NonceFunction, Source, nonce_from, open_resolver, source_paths
from ._document import MARK, Scope, Variables
from ._native import Page, Resolver

_FILE = "<path:filename>"


class FlaskHost:
    """One app's resolver. `is_static` is whether its URLs follow the app's static folders."""

    def __init__(
        self,
        app: Flask,
        source: Source,
        options: Mapping[str, Any],
        nonce: NonceFunction | None,
        *,
        is_static: bool,
    ) -> None:
        self._app = app
        self._source = source
        self._nonce_for = nonce_from(nonce or _talismans_nonce)
        self._is_static = is_static
        self.options = options
        self._blueprints = len(app.blueprints)
        self._routes = list(self._static_routes())
        self._resolver = self._open()

    @property
    def resolver(self) -> Resolver:
        # Blueprints are often registered after extensions.
        if (blueprints := len(self._app.blueprints)) != self._blueprints:
            if (routes := list(self._static_routes())) != self._routes:
                self._routes = routes
                self._resolver = self._open()
            self._blueprints = blueprints
        return self._resolver

    def version(self, variables: Variables) -> Page:
        page = self.resolver.page()
        return page._moved(list(self._moves())) if has_request_context() else page

    def nonce(self, variables: Variables) -> str | None:
        return self._nonce_for(request) if has_request_context() else None

    def response(self) -> Scope | None:
        if not has_request_context():
            return None
        # Not in the environ, which a WebSocket's events share, nor in `g`, which can outlive it.
        scopes: dict[FlaskHost, Scope] = vars(request).setdefault("_assetmap_scopes", {})
        if self not in scopes:
            scopes[self] = Scope(self, {}, is_response=True)
        return scopes[self]

    def begin_request(self, _app: Flask) -> None:
        # This runs before every `after_request` function, of which one may compress the body.
        after_this_request(self._finish_response)

    def _open(self) -> Resolver:
        folders = [(folder, url) for _, folder, url in self._routes]
        return open_resolver(self._source, self.options, self._app.root_path, folders)

    def _static_routes(self) -> Iterator[tuple[str, str, str]]:
        """The endpoint, folder and URL of the app's static files, and of a blueprint's build."""
        if not self._is_static:
            return
        app = self._app
        sources = [path.resolve() for path in source_paths(self._source, app.root_path)]
        folders = {"static": app.static_folder}
        for name, blueprint in app.blueprints.items():
            folder = blueprint.static_folder
            if folder and any(path.is_relative_to(Path(folder).resolve()) for path in sources):
                folders[f"{name}.static"] = folder
        for rule in app.url_map.iter_rules():
            if folder := folders.get(rule.endpoint):
                yield rule.endpoint, folder, rule.rule.removesuffix(_FILE)

    def _moves(self) -> Iterator[tuple[str, str]]:
        """Each static URL, and what `url_for` makes of it in this request."""
        for endpoint, folder, url in sorted(self._routes, key=lambda route: -len(route[2])):
            with suppress(BuildError):
                served = url_for(endpoint, filename="_").partition("?")[0].removesuffix("_")
                # A URL that has the prefix already, from the build or an option, keeps just that.
                is_mounted_root = url == "/" and served != "/"
                if is_mounted_root and not Path(folder, served.strip("/")).exists():
                    yield served, served
                yield url, served

    def _finish_response(self, response: Response) -> Response:
        scope = self.response()
        if scope is None or response.mimetype != "text/html":
            return response
        is_whole = response.is_sequence and response.status_code != 206
        if is_whole and not response.direct_passthrough and not response.content_encoding:
            before = response.get_data()
            if (after := self._finish(scope, before)) != before:
                _replace_body(response, before, after)
        if scope.page and (budget := self._app.config.get("ASSETMAP_LINK_HEADER")):
            links = scope.page.link_header(None if budget is True else budget)
            if links:
                response.headers.add("Link", links)
        return response

    def _finish(self, scope: Scope, body: bytes) -> bytes:
        if scope.has_finished(body):
            return body
        if MARK.encode() not in body:
            return scope.tidy(body)
        nonce = scope.nonce if scope.page else self.nonce({})
        return scope.version._begin(nonce, True).finish(body)


def _talismans_nonce() -> str | None:
    nonce = getattr(request, "csp_nonce", None)
    return None if nonce is None else str(nonce)


def _replace_body(response: Response, before: bytes, after: bytes) -> None:
    response.set_data(after)
    for digest in DIGEST_HEADERS:
        del response.headers[digest]
    etag, is_weak = response.get_etag()
    # Any other ETag is the application's name for a version of its data.
    if etag == generate_etag(before):
        response.set_etag(generate_etag(after), bool(is_weak))
        if response.status_code == 200:
            response.make_conditional(request.environ)
