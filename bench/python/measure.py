"""Python's rows. bench/run.py describes the arguments and the output."""

import importlib
import json
import re
import sys
import time
from pathlib import Path
from timeit import timeit
from typing import Any

import django
from django.conf import settings
from django.contrib.staticfiles.storage import StaticFilesStorage, staticfiles_storage
from django.template import Context, Engine, Library, Node, Template
from django.test import RequestFactory, override_settings
from flask import Flask
from flask_webpack import Webpack
from jinja2 import Environment

import assetmap

FOLDER, ROUNDS = Path(sys.argv[1]), int(sys.argv[2])


def nanoseconds(expression: str, names: list[str], scope: dict[str, Any]) -> float:
    """The CPU time of an expression of `name`, inline in a loop that runs for about 50 ms."""

    def each(passes: int) -> float:
        loop, variables = f"for name in names: {expression}", {**scope, "names": names}
        seconds = timeit(loop, timer=time.process_time, number=passes, globals=variables)
        return seconds / passes / len(names) * 1e9

    return each(int(5e7 / len(names) / each(20)) + 1)


def time_both(row: str, ours: str, theirs: str, names: list[str], scope: dict[str, Any]) -> None:
    for _ in range(ROUNDS):
        print(row, nanoseconds(ours, names, scope), nanoseconds(theirs, names, scope))


def compare(row: str, ours: str, theirs: str, names: list[str], scope: dict[str, Any]) -> None:
    """Time two expressions that give the same URLs."""

    def urls(expression: str, name: str) -> list[str]:
        return sorted(re.findall(r'/[^"<> ]+\.[^"<> ]+', eval(expression, {**scope, "name": name})))

    assert all(urls(ours, name) == urls(theirs, name) != [] for name in names), row
    time_both(row, ours, theirs, names, scope)


def lookups() -> None:
    path = FOLDER / "200/mix-manifest.json"
    # Parsed again, so that the names are not the very objects that the dict holds.
    names = list(json.loads(path.read_text()))
    scope = {"assets": assetmap.Resolver(path), "urls": json.loads(path.read_text())}
    compare("python-dict", "assets.url(name)", "urls[name]", names, scope)

    path = FOLDER / "revision.json"
    app = Flask(__name__)
    app.config["WEBPACK_MANIFEST_PATH"] = str(path)
    names = list(json.loads(path.read_text())["assets"])
    scope = {"assets": assetmap.Resolver(path), "webpack": Webpack(app)}
    compare("flask-webpack", "assets.url(name)", "webpack.asset_url_for(name)", names, scope)


def tags() -> None:
    settings.configure(
        INSTALLED_APPS=["django.contrib.staticfiles", "webpack_loader", "django_vite"],
        STATIC_URL="/static/",
        WEBPACK_LOADER={"DEFAULT": {"CACHE": True, "STATS_FILE": FOLDER / "stats.json"}},
        DJANGO_VITE={"default": {"dev_mode": False, "manifest_path": FOLDER / "vite.json"}},
    )
    django.setup()
    from django_vite.templatetags.django_vite import vite_asset
    from webpack_loader.templatetags.webpack_loader import render_bundle

    scope = {"assets": assetmap.Resolver(FOLDER / "stats.json"), "render_bundle": render_bundle}
    compare(
        "django-webpack-loader",
        "assets.script_tags(name)",
        "render_bundle({}, name, 'js')",
        ["app"] * 10,
        scope,
    )
    scope = {
        "assets": assetmap.Resolver(FOLDER / "vite.json", base_url="/static/"),
        "vite_asset": vite_asset,
    }
    compare(
        "django-vite", "assets.script_tags(name)", "vite_asset(name)", ["src/app.js"] * 10, scope
    )


class OwnUrlStorage(StaticFilesStorage):
    """It might sign its URLs, so assetmap asks it for each of them on each call."""

    def url(self, name: str | None) -> str:
        return super().url(name)


def control(names: list[str]) -> Template:
    """A template whose one tag writes nothing. It only asks the static storage for these names."""

    class Idle(Node):
        def render(self, context: Context) -> str:
            for name in names:
                staticfiles_storage.url(name)
            return ""

    library, engine = Library(), Engine()
    library.tag("idle", lambda parser, token: Idle())
    engine.template_builtins.append(library)
    return engine.from_string("{% idle %}")


def renders(
    row: str, package: str, text: str, floor: Template | None = None, /, **overrides: Any
) -> None:
    """Whole renders of one template with the package's library, and with ours.

    A `floor` adds a row with that template in our place: the best ratio that a tag could have.
    """
    from django_vite.core.asset_loader import DjangoViteAssetLoader
    from webpack_loader import config, loaders, utils

    request = RequestFactory().get("/", HTTP_HOST="shop.example")
    vars(request)["csp_nonce"] = "r4nd0m"
    libraries = ["assetmap.django.templatetags.assetmap", f"{package}.templatetags.{package}"]
    with override_settings(**overrides):
        # Both packages read their settings once.
        DjangoViteAssetLoader._instance = None
        importlib.reload(config)
        utils.get_loader.cache_clear()
        loaders.WebpackLoader._assets.clear()
        ours, theirs = (Engine(builtins=[each]).from_string(text) for each in libraries)
        our_context, context = Context({"request": request}), Context({"request": request})
        html = ours.render(our_context)
        assert html == theirs.render(context), row
        assert our_context.get("files") == context.get("files"), row
        assert "/static/" in f"{html}{context.get('files')}", row
        scope = {"ours": ours, "theirs": theirs, "floor": floor, "context": context}
        time_both(row, "ours.render(context)", "theirs.render(context)", [""] * 10, scope)
        if floor:
            time_both(
                f"{row}-floor", "floor.render(context)", "theirs.render(context)", [""] * 10, scope
            )


def drop_ins() -> None:
    bundle = "{% render_bundle 'app' 'css' %}{% render_bundle 'app' 'js' attrs='defer' %}"
    stats = {"STATS_FILE": FOLDER / "stats.json"}
    renders("render-bundle", "webpack_loader", bundle)
    for row, given in (("nonce", {"CSP_NONCE": True}), ("development", {"CACHE": False})):
        overrides = {"WEBPACK_LOADER": {"DEFAULT": stats | given}, "DEBUG": "CACHE" in given}
        renders(f"render-bundle-{row}", "webpack_loader", bundle, **overrides)

    # With the public path "auto", which django-webpack-loader advises, URLs are the storage's.
    auto = FOLDER / "stats-auto.json"
    auto.write_text(re.sub(r'"/static/[^"]+"', '"auto"', (FOLDER / "stats.json").read_text()))
    loader = {"DEFAULT": {"STATS_FILE": auto}}
    renders("render-bundle-auto", "webpack_loader", bundle, WEBPACK_LOADER=loader)
    files = json.loads(auto.read_text())["chunks"]["app"]
    floor = control([f"webpack_bundles/{name}" for name in files])
    own_url = {"staticfiles": {"BACKEND": f"{__name__}.OwnUrlStorage"}}
    renders(
        "render-bundle-own-url",
        "webpack_loader",
        bundle,
        floor,
        WEBPACK_LOADER=loader,
        STORAGES=own_url,
    )

    # With one small tag, most of the time is Django's own.
    for row, tag in {
        "render-bundle-alone": "{% render_bundle 'app' %}",
        "get-files": "{% get_files 'app' as files %}",
        "webpack-static": "{% webpack_static 'logo.svg' %}",
    }.items():
        renders(row, "webpack_loader", tag, control([]))

    asset = "{% vite_hmr_client %}{% vite_asset 'src/app.js' %}"
    with_nonce = asset.replace(" %}", " nonce=request.csp_nonce %}")
    renders("vite-asset", "django_vite", asset)
    renders("vite-asset-nonce", "django_vite", with_nonce)
    dev_mode = {"default": {"dev_mode": True, "manifest_path": FOLDER / "vite.json"}}
    renders("vite-asset-development", "django_vite", asset, DJANGO_VITE=dev_mode)


PAGE = """<!doctype html><html><head><title>Shop</title>{{ styles }}</head><body><table>
{% for row in rows %}<tr class="line">
  <td><a href="/products/{{ row.id }}">{{ row.name }}</a></td><td class="text">{{ row.text }}</td>
  <td class="price">{{ row.price }}</td>
</tr>{% if row.id == 9 %}{{ mark }}{{ scripts }}{% endif %}
{% endfor %}</table>{{ scripts }}</body></html>"""


def finishing() -> None:
    """A table, since the work is in the tags. It has a mark to expand and repeats to drop."""
    assets = assetmap.Resolver(FOLDER / "stats.json")
    text = "Sturdy, light & made to last for years"
    variables = {
        "rows": [{"id": n, "name": f"Item {n}", "text": text, "price": n / 4} for n in range(600)],
        "styles": assets.style_tags("app"),
        "scripts": assets.script_tags("app"),
        "mark": assets.page().mark("app"),
    }
    template = Environment(autoescape=True).from_string(PAGE)
    html = template.render(variables)
    finished = assets.page().finish(html)
    assert 95_000 < len(finished) < 105_000, len(finished)
    assert 2 * finished.count("<script") + 1 == html.count("<script")
    for _ in range(ROUNDS):
        ours = timeit(lambda: assets.page(whole=True).finish(html), number=200) / 200
        print(
            "finish", ours * 1e9, timeit(lambda: template.render(variables), number=20) / 20 * 1e9
        )


lookups()
tags()
drop_ins()
finishing()
