"""The manual's snippets, taken from its pages. Those that set a framework up run in it."""

import re
import subprocess
import sys
from pathlib import Path

import pytest
from django_project import Project
from django_support import write, write_vite_build, write_webpack_build
from flask import render_template
from starlette.testclient import TestClient

CHECKOUT = Path(__file__).parents[3]
URLS = [f"/static/assets/{name}" for name in ("app-1.css", "logo-1.svg", "shared-1.js", "app-1.js")]

# What `startproject` wrote, with a page at the root and the files that `runserver` would serve.
NEW_PROJECT = """
from shop.settings import *
ROOT_URLCONF = "routes"
TEMPLATES[0]["DIRS"] = [BASE_DIR]
"""
ROUTES = """
from django.contrib.staticfiles.urls import staticfiles_urlpatterns
from urls import urlpatterns

urlpatterns += staticfiles_urlpatterns()
"""


def snippets(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (CHECKOUT / page).read_text(), re.DOTALL)


@pytest.mark.parametrize("page", ["README.md", "docs/api.md", "docs/documents.md"])
def test_the_snippets_that_need_no_framework(page, monkeypatch):
    monkeypatch.chdir(CHECKOUT)
    assert snippets(page, "python")
    for snippet in snippets(page, "python"):
        settings = {"BASE_DIR": Path(), "INSTALLED_APPS": [], "MIDDLEWARE": [], "TEMPLATES": []}
        exec(snippet, {"__name__": "snippet", **settings})


def start_project(folder):
    subprocess.run([sys.executable, "-m", "django", "startproject", "shop", folder], check=True)
    write(folder / "routes.py", ROUTES)


@pytest.mark.parametrize("engine", ["django", "jinja"])
def test_a_new_django_project(tmp_path, engine):
    [settings] = snippets("docs/django.md", "python")
    [for_jinja] = snippets("docs/django-reference.md", "python")
    [page] = snippets("docs/django.md", "django")
    start_project(tmp_path)
    project = Project(tmp_path, NEW_PROJECT + settings + for_jinja * (engine == "jinja"), page)
    if engine == "jinja":
        (tmp_path / "page.html").unlink()
        write(tmp_path / "jinja2/page.html", *snippets("docs/python.md", "jinja"))
    write_vite_build(tmp_path / "frontend/dist")
    assert project.check_ids() == []
    with project.running():
        assert project.fetch_all() == dict.fromkeys(URLS, "build 1")


@pytest.mark.parametrize(
    ("package", "tag"),
    [("django_vite", "vite_asset 'src/app.js'"), ("webpack_loader", "render_bundle 'app'")],
)
def test_the_swap_in_a_django_project(tmp_path, package, tag):
    [diff] = snippets("docs/django.md", "diff")
    [removed], [added] = (re.findall(rf"^[{sign}](.*)", diff, re.MULTILINE) for sign in "-+")
    assert f'"{package}"' in removed
    given = {
        "django_vite": "DJANGO_VITE = {'default': {'manifest_path': 'dist/.vite/manifest.json'}}",
        "webpack_loader": "WEBPACK_LOADER = {'DEFAULT': {'STATS_FILE': 'stats.json'}}",
    }[package]
    start_project(tmp_path)
    write_vite_build(tmp_path / "dist")
    write_webpack_build(tmp_path / "dist/webpack_bundles", tmp_path / "stats.json")

    def page_with(entry):
        settings = f"{NEW_PROJECT}STATICFILES_DIRS = ['dist']\nINSTALLED_APPS += [\n{entry}\n]\n"
        project = Project(tmp_path, settings + given, f"{{% load {package} %}}{{% {tag} %}}")
        assert project.check_ids() == []
        with project.running():
            assert set(project.fetch_all().values()) == {"build 1"}
            return project.get()

    assert page_with(added) == page_with(repr(package))


@pytest.fixture
def site(tmp_path, monkeypatch):
    """Runs a snippet in a folder that has a build and the manual's template."""
    write_vite_build(tmp_path / "static")
    write(tmp_path / "templates/page.html", *snippets("docs/python.md", "jinja"))
    monkeypatch.chdir(tmp_path)

    def run(snippet):
        module = {"__name__": "snippet"}
        exec(snippet, module)
        return module

    return run


def assert_served(client):
    assert re.findall(r'(?:src|href)="([^"]+)"', client.get("/").text) == URLS
    assert all(client.get(url).text.startswith("/* build 1 */") for url in URLS)


def test_flask(site):
    snippet, _ = snippets("docs/python.md", "python")
    app = site(snippet)["app"]
    app.add_url_rule("/", "page", lambda: render_template("page.html"))
    assert_served(app.test_client())


def test_starlette(site):
    _, snippet = snippets("docs/python.md", "python")
    module = site(snippet)
    app, templates = module["app"], module["templates"]
    app.add_route("/", lambda request: templates.TemplateResponse(request, "page.html"))
    assert_served(TestClient(app))
