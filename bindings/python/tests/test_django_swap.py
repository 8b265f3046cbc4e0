"""A project swaps one entry of INSTALLED_APPS, with the incumbents installed or removed."""

import pytest
from django_project import Project
from django_support import write, write_vite_build, write_webpack_build

SETTINGS = """
import os, sys

class Uninstalled:
    def find_spec(self, name, path, target=None):
        if name in ("django_vite", "webpack_loader"):
            raise ModuleNotFoundError(name)

if os.environ["STATE"] == "removed":
    sys.meta_path.insert(0, Uninstalled())

INSTALLED_APPS = ["django.contrib.staticfiles", *os.environ["APPS"].split(), "shop"]
MIDDLEWARE = []
DEBUG = os.environ["DEBUG"] == "True"
TEMPLATES.append({
    "BACKEND": "django.template.backends.jinja2.Jinja2",
    "DIRS": ["jinja"],
    "OPTIONS": {"extensions": ["webpack_loader.contrib.jinja2ext.WebpackExtension"]},
})
TEMPLATES[0]["OPTIONS"] = {"builtins": ["django_vite.templatetags.django_vite"]}
DJANGO_VITE = {
    "default": {"dev_mode": DEBUG, "manifest_path": "dist/.vite/manifest.json"},
    "own": {"app_client_class": "shop.models.Client"},
}
WEBPACK_LOADER = {
    "DEFAULT": {},
    "FAKE": {"LOADER_CLASS": "webpack_loader.loaders.FakeWebpackLoader"},
    "OWN": {"LOADER_CLASS": "shop.models.Loader"},
}
"""
MODELS = """
from django_vite.core.asset_loader import DjangoViteAppClient, ManifestClient
from webpack_loader.loaders import WebpackLoader

class Client(DjangoViteAppClient):
    class ManifestClient(ManifestClient):
        def load_manifest(self):
            return {"a.js": {"file": "fetched.js"}}

class Loader(WebpackLoader):
    def load_assets(self):
        return {"status": "done", "chunks": {"a": ["b.js"]}, "assets": {"b.js": {"name": "b.js"}}}
"""
PAGE = """{% load django_vite %}{% load render_bundle from webpack_loader %}
{% vite_hmr_client %}{% vite_asset 'src/app.js' %}{% vite_asset 'a.js' app='own' %}
{% render_bundle 'app' %}{% render_bundle 'a' config='FAKE' %}{% render_bundle 'a' config='OWN' %}
"""
PROGRAM = """
from django.core.management import call_command
from django.template import engines
from django.template.loader import render_to_string
from django_vite.core.asset_loader import DjangoViteAssetLoader
from django_vite.templatetags.django_vite import vite_asset
from webpack_loader import utils
from webpack_loader.exceptions import WebpackBundleLookupError

call_command("check", fail_level="DEBUG")
print(render_to_string("page.html"), render_to_string("page.jinja"), utils.get_files("app"))
print(vite_asset("src/app.js"), DjangoViteAssetLoader.instance().generate_vite_asset_url("app"))
try:
    engines["django"].from_string("{% load webpack_loader %}{% render_bundle 'x' %}").render()
except WebpackBundleLookupError as error:
    print(error)
print(engines["django"].engine.libraries["django_vite"], end=" ")
print(engines["django"].engine.libraries["webpack_loader"])
"""


@pytest.mark.parametrize("debug", [True, False])
def test_nothing_else_changes(tmp_path, debug):
    project = Project(tmp_path, SETTINGS, PAGE)
    write(tmp_path / "shop/models.py", MODELS)
    write(tmp_path / "jinja/page.jinja", "{{ render_bundle('admin', 'js') }}")
    write_vite_build(tmp_path / "dist")
    write_webpack_build(tmp_path / "dist", tmp_path / "webpack-stats.json")

    def run(apps, state):
        project.environment |= {"APPS": apps, "STATE": state, "DEBUG": str(debug)}
        *output, libraries = project.manage("shell", "-v0", "-c", PROGRAM).splitlines()
        return output, libraries.count("assetmap")

    before, ours = run("django_vite webpack_loader", "installed")
    assert (ours, "".join(before).count("<script")) == (0, 10 + debug)
    assert run("assetmap.django", "installed") == (before, 2)
    assert run("assetmap.django", "removed") == (before, 2)
    assert run("django_vite webpack_loader assetmap.django", "installed") == (before, 0)
