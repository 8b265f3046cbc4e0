import json

import pytest
from flask import Flask, render_template_string, request, stream_template_string
from flask_webpack import Webpack

import assetmap
from assetmap.flask import AssetMap


def make_app(root, **config):
    app = Flask("site", root_path=str(root))
    app.config.update(TESTING=True, ASSETMAP_OPTIONS={"poll_interval_ms": 0}, **config)
    return app


def render(app, template):
    with app.test_request_context():
        return render_template_string(template)


def test_an_app_starts_before_its_first_build_and_follows_each_one(tmp_path):
    app = make_app(tmp_path)
    AssetMap(app)
    template = "{{ asset_for('images/logo.svg') }}"
    with pytest.raises(assetmap.ManifestNotFound):
        render(app, template)
    (tmp_path / "static").mkdir()
    for number in (1, 2):
        (tmp_path / "static/manifest.json").write_text(
            f'{{"images/logo.svg": "logo.{number}.svg"}}'
        )
        assert render(app, template) == f"/static/logo.{number}.svg"
    with pytest.raises(assetmap.AssetNotFound):
        render(app, "{{ asset_for('nope.svg') }}")


def test_one_extension_serves_several_apps(tmp_path):
    extension = AssetMap()
    apps = {
        name: make_app(tmp_path, ASSETMAP_MANIFEST=f"static/{name}") for name in ("shop", "blog")
    }
    for name, app in apps.items():
        (tmp_path / f"static/{name}/.vite").mkdir(parents=True)
        (tmp_path / f"static/{name}/.vite/manifest.json").write_text('{"a.js": {"file": "a-1.js"}}')
        extension.init_app(app)
    for name, app in apps.items():
        assert render(app, "{{ asset_for('a.js') }}") == f"/static/{name}/a-1.js"
        with app.app_context():
            assert extension.resolver.url("a.js") == f"/static/{name}/a-1.js"


def test_each_document_of_a_request_gets_its_own_files(build, tmp_path):
    app = make_app(tmp_path, ASSETMAP_LINK_HEADER=True)
    AssetMap(app)

    @app.route("/")
    def index():
        request.csp_nonce = "n"
        assert "rt-1.js" in render_template_string("{{ script_tags('form') }}")
        return render_template_string("{{ script_tags('app') }}{{ script_tags('app') }}")

    response = app.test_client().get("/")
    assert (
        response.text
        == '<script src="/rt-1.js" nonce="n"></script>\n<script src="/app-1.js" nonce="n"></script>'
    )
    assert response.headers["Link"] == ", ".join(
        f'</{name}-1.js>; rel=preload; as=script; nonce="n"' for name in ("rt", "app")
    )


def test_error_pages_and_streams_are_whole(build, tmp_path):
    app = make_app(tmp_path)
    AssetMap(app)
    app.register_error_handler(
        LookupError, lambda _: render_template_string("{{ style_tags('app') }}")
    )
    app.add_url_rule(
        "/fails",
        "fails",
        lambda: render_template_string("{{ style_tags('app') }}{{ asset_for('x') }}"),
    )
    app.add_url_rule(
        "/stream",
        "stream",
        lambda: stream_template_string("{{ require_entry('app') }}{{ style_tags() }}"),
    )
    for path in ("/fails", "/stream"):
        response = app.test_client().get(path)
        assert response.text == '<link rel="stylesheet" href="/app-1.css">'
        assert "Link" not in response.headers


@pytest.mark.parametrize("assets_url", [None, "https://cdn.example/x/"])
@pytest.mark.parametrize(
    "template",
    [
        "{{ asset_url_for('images/a.svg') }} {{ asset_url_for('nope.svg') }}",
        "{{ asset_url_for('https://x.example/a.js') }} {{ asset_url_for('a//b') }}",
        "{{ javascript_tag('vendor', 'nope', 'app', 'app') | safe }}",
        "{{ javascript_tag('app.js') | safe }}{{ javascript_tag() | safe }}",
        "{{ stylesheet_tag('app', '//x.example/font') | safe }}",
    ],
)
def test_templates_render_as_with_flask_webpack(tmp_path, template, assets_url):
    assets = {
        "images/a.svg": "images/a.1.svg",
        "app.js": "app.2.js",
        "vendor.js": "vendor.3.js",
        "app.css": "app.4.css",
    }
    (tmp_path / "manifest.json").write_text(
        json.dumps({"assets": assets, "publicPath": "/assets/"})
    )
    rendered = []
    for extension in (Webpack, AssetMap):
        app = make_app(
            tmp_path, WEBPACK_MANIFEST_PATH="./manifest.json", WEBPACK_ASSETS_URL=assets_url
        )
        extension(app)
        rendered.append(render(app, template))
    assert rendered[0] == rendered[1]
