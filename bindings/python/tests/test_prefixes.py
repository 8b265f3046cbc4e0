"""`asset_for` against the framework's own URL for the same file."""

import pytest
from flask import Blueprint, Flask, render_template_string, url_for
from jinja2 import DictLoader, Environment
from starlette.applications import Starlette
from starlette.routing import Mount, Route
from starlette.staticfiles import StaticFiles
from starlette.templating import Jinja2Templates
from starlette.testclient import TestClient

import assetmap
from assetmap.flask import AssetMap
from assetmap.jinja import install


def write_build(folder, name):
    (folder / ".vite").mkdir(parents=True)
    (folder / ".vite/manifest.json").write_text(f'{{"{name}.js": {{"file": "{name}-1.js"}}}}')
    (folder / f"{name}-1.js").write_text(name)


@pytest.mark.parametrize("mount", ["", "/shop", "/a b/é"])
@pytest.mark.parametrize("static_url", [None, "", "/files"])
def test_flask_agrees_with_url_for(tmp_path, mount, static_url):
    for folder in ("static/shop", "static/admin", "blog/public"):
        write_build(tmp_path / folder, folder.partition("/")[2])
    (tmp_path / "static/mix-manifest.json").write_text('{"/mix.js": "/mix.js"}')
    app = Flask("site", root_path=str(tmp_path), static_url_path=static_url)
    app.config["ASSETMAP_MANIFEST"] = [
        "static",
        "static/shop",
        "static/admin",
        "blog/../blog/public",
    ]
    AssetMap(app)
    blog = Blueprint("blog", "blog", static_folder="public", root_path=str(tmp_path / "blog"))
    app.register_blueprint(blog, url_prefix="/shop")

    with app.test_request_context(base_url=f"http://site.example{mount}"):
        for name, url in {
            "mix.js": url_for("static", filename="mix.js"),
            "shop.js": url_for("static", filename="shop/shop-1.js"),
            "admin.js": url_for("static", filename="admin/admin-1.js"),
            "public.js": url_for("blog.static", filename="public-1.js"),
        }.items():
            both = "{{ asset_for(name) }}|{{ script_tags(name) }}"
            found, _, tag = render_template_string(both, name=name).partition("|")
            assert (found, f'src="{url}"' in tag) == (url, True)


@pytest.mark.parametrize("static_url", [None, ""])
@pytest.mark.parametrize("option", ["base_url", "asset_host"])
def test_flask_adds_no_second_prefix(tmp_path, static_url, option):
    write_build(tmp_path / "static", "a")
    app = Flask("site", root_path=str(tmp_path), static_url_path=static_url)
    AssetMap(app, **{option: "/shop" + (app.static_url_path if option == "base_url" else "")})
    with app.test_request_context(base_url="http://site.example/shop"):
        expected = url_for("static", filename="a-1.js")
        assert render_template_string("{{ asset_for('a.js') }}") == expected


def test_a_source_can_name_its_prefix(tmp_path):
    write_build(tmp_path / "dist", "a")
    app = Flask("site", root_path=str(tmp_path))
    app.config["ASSETMAP_MANIFEST"] = {"path": "dist", "base_url": "https://cdn.example/x"}
    assert AssetMap(app).resolver.url("a.js") == "https://cdn.example/x/a-1.js"
    with pytest.raises(assetmap.InvalidOption):
        assetmap.Resolver({"path": tmp_path, "baseurl": "/"})


@pytest.mark.parametrize("root_path", ["", "/shop"])
@pytest.mark.parametrize("layout", ["plain", "mounted routes", "mounted app"])
def test_starlette_follows_the_root_path(tmp_path, root_path, layout):
    write_build(tmp_path, "a")
    page = "{{ url_for('static', path='a-1.js').path }} {{ script_tags('a.js') }}"
    templates = Jinja2Templates(env=Environment(loader=DictLoader({"page": page})))
    resolver = assetmap.Resolver(tmp_path, base_url="/static")
    install(templates.env, resolver, nonce=lambda request: request.query_params["n"])
    index = Route("/", lambda request: templates.TemplateResponse(request, "page"))
    static = Mount("/static", StaticFiles(directory=tmp_path), name="static")
    routes = {
        "plain": [index, static],
        "mounted routes": [Mount("/in", routes=[index]), static],
        "mounted app": [Mount("/in", Starlette(routes=[index, static]))],
    }
    client = TestClient(Starlette(routes=routes[layout]), root_path=root_path)
    html = client.get(f"{root_path}{'/' if layout == 'plain' else '/in/'}?n=abc").text
    url = html.partition(" ")[0]
    assert f'src="{url}" nonce="abc"' in html
    assert client.get(url).text == "a"
