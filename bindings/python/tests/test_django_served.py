"""Each URL of assetmap's own tags is served by the running application, or a check says why not."""

import base64
import hashlib
import shutil

import pytest
from django_project import Project
from django_support import HASHED, PLAIN, write, write_vite_build, write_webpack_build

PAGE = (
    "{% load assetmap %}<head></head><img src=\"{% asset_for 'src/logo.svg' %}\">"
    "{% require_entry 'app' %}{% script_tags 'app' %}"
)
COMPRESSED = "whitenoise.storage.CompressedManifestStaticFilesStorage"
ONLY_HASHED = f"STORAGES = storage({COMPRESSED!r})\nWHITENOISE_KEEP_ONLY_HASHED_FILES = True\n"
IN_DIST = "STATICFILES_DIRS = [BASE_DIR / 'dist']\nASSETMAP_MANIFEST = 'dist'\n"
FINDER = """
from django.contrib.staticfiles.finders import BaseFinder
from django.contrib.staticfiles.utils import get_files
from django.core.files.storage import FileSystemStorage

class Finder(BaseFinder):
    def find(self, path, **_):
        files = FileSystemStorage("found")
        return files.path(path) if files.exists(path) else []

    def list(self, ignore_patterns):
        files = FileSystemStorage("found")
        return [(path, files) for path in get_files(files, ignore_patterns)]
"""

# The build's folder, the settings, and the URL that the folder has.
LAYOUTS = {
    "a path with dots": (
        "frontend/dist",
        "STATICFILES_DIRS = [BASE_DIR / 'frontend']\nASSETMAP_MANIFEST = 'shop/../frontend/dist'",
        "/static/dist/",
    ),
    "a relative folder with a prefix": (
        "my dist",
        "STATICFILES_DIRS = [('a/b', 'my dist')]\nASSETMAP_MANIFEST = 'my dist'\nSTATIC_URL = 's/'",
        "/s/a/b/",
    ),
    "an app's folder": (
        "shop/static/shop",
        "INSTALLED_APPS += ['shop']\nASSETMAP_MANIFEST = 'shop/static/shop'",
        "/static/shop/",
    ),
    "a finder's folder": (
        "found/dist",
        "STATICFILES_FINDERS = ['shop.finder.Finder']\nASSETMAP_MANIFEST = 'found/dist'",
        "/static/dist/",
    ),
    "STATIC_ROOT, which lacks .vite": (
        "dist",
        "STATICFILES_DIRS = ['dist']\nASSETMAP_MANIFEST = STATIC_ROOT",
        "/static/",
    ),
}


def assert_served(project, count=4):
    assert project.check_ids() == []
    with project.running():
        answers = project.fetch_all()
    assert list(answers.values()) == ["build 1"] * count, answers
    return list(answers)


@pytest.mark.parametrize(("folder", "settings", "url"), LAYOUTS.values(), ids=LAYOUTS)
@pytest.mark.parametrize("debug", [True, False], ids=["development", "production"])
def test_any_static_folder(tmp_path, folder, settings, url, debug):
    write(tmp_path / "shop/finder.py", FINDER)
    write_vite_build(tmp_path / folder)
    settings += f"\nDEBUG = {debug}\nSTORAGES = storage({HASHED!r})"
    project = Project(tmp_path, settings, PAGE)
    if not debug:
        project.collect()
    urls = assert_served(project)
    assert f"{url}assets/app-1.js" in urls
    assert (f"{url}assets/logo-1.svg" in urls) == debug


def test_a_storage_with_its_own_host(tmp_path):
    write_vite_build(tmp_path / "dist")
    settings = (
        "import os\nWHITENOISE_STATIC_PREFIX = '/files/'\n"
        f"STORAGES = storage({PLAIN!r}, base_url=os.environ.get('ADDRESS', '/') + 'files/')\n"
    )
    project = Project(tmp_path, IN_DIST + settings, PAGE)
    project.collect()
    assert all(url.startswith(f"{project.address}files/") for url in assert_served(project))


def test_whitenoise_hashes_all_but_what_modules_import(tmp_path):
    write_vite_build(tmp_path / "dist")
    project = Project(tmp_path, IN_DIST + f"STORAGES = storage({COMPRESSED!r})", PAGE)
    project.collect()
    names = [url.rpartition("/")[2] for url in assert_served(project)]
    assert [name for name in names if name.count(".") == 1] == [
        "app-1.css",
        "shared-1.js",
        "app-1.js",
    ]


@pytest.mark.parametrize("public_path", [None, "/static/"])
def test_whitenoise_with_only_hashed_files(tmp_path, public_path):
    stats = tmp_path / "dist/webpack-stats.json"
    write_webpack_build(tmp_path / "dist", stats, public_path=public_path, digest=None)
    project = Project(tmp_path, IN_DIST + ONLY_HASHED, PAGE)
    project.collect()
    assert not (tmp_path / "root/js/app-1.js").exists()
    assert_served(project)


def test_only_hashed_files_break_imports_and_digests(tmp_path):
    write_vite_build(tmp_path / "dist")
    project = Project(tmp_path, IN_DIST + ONLY_HASHED, PAGE)
    project.collect()
    assert "load files by names that the static storage deletes" in project.manage("check")
    with project.running():
        assert set(project.fetch_all().values()) == {"build 1"}

    css = "a { background: url(logo-1.svg) }"
    write(tmp_path / "dist/assets/app-1.css", css)
    digest = "sha256-" + base64.b64encode(hashlib.sha256(css.encode()).digest()).decode()
    chunks = {"app.css": {"file": "assets/app-1.css", "integrity": digest}}
    write(tmp_path / "dist/.vite/manifest.json", chunks)
    project.collect()
    assert "has rewritten assets/app-1.css" in project.manage("check")


@pytest.mark.parametrize("storages", [f"STORAGES = storage({HASHED!r})", ONLY_HASHED])
@pytest.mark.parametrize("source", ["'dist'", "'dist/manifest.json'", "STATIC_ROOT"])
def test_only_static_root_is_deployed(tmp_path, storages, source):
    write_vite_build(tmp_path / "dist", manifest="manifest.json", imports=False)
    project = Project(tmp_path, f"{IN_DIST}ASSETMAP_MANIFEST = {source}\n{storages}", PAGE)
    project.collect()
    shutil.rmtree(tmp_path / "dist")
    assert_served(project, count=3)


@pytest.mark.parametrize("source", ["'dist'", "STATIC_ROOT"])
def test_the_check_says_that_collectstatic_skips_the_manifest(tmp_path, source):
    write_vite_build(tmp_path / "dist")
    settings = f"{IN_DIST}ASSETMAP_MANIFEST = {source}\nSTORAGES = storage({HASHED!r})"
    project = Project(tmp_path, settings, PAGE)
    assert project.check_ids() == ["W003"]
    project.collect()
    assert project.check_ids("--deploy") == ["I002"]
    shutil.rmtree(tmp_path / "dist")
    assert "collectstatic skips folders such as .vite" in project.manage("check")


@pytest.mark.parametrize(
    ("settings", "reason"),
    [
        ("", "outside STATIC_URL"),
        ("ASSETMAP_OPTIONS = {'base_url': '/static/'}", "which no static folder has"),
    ],
)
def test_the_check_says_that_a_build_is_in_no_static_folder(tmp_path, settings, reason):
    write_vite_build(tmp_path / "dist")
    project = Project(tmp_path, f"DEBUG = True\nASSETMAP_MANIFEST = 'dist'\n{settings}", PAGE)
    assert reason in project.manage("check")
    with project.running():
        assert set(project.fetch_all().values()) == {"404"}


def test_the_check_finds_a_public_path_outside_static_url(tmp_path):
    stats = write_webpack_build(tmp_path / "dist", tmp_path / "stats.json", public_path="/packs/")
    settings = f"STATICFILES_DIRS = ['dist']\nWEBPACK_LOADER = {{'A': {{'STATS_FILE': '{stats}'}}}}"
    project = Project(tmp_path, settings, PAGE)
    assert (project.check_ids(), project.check_ids("--deploy")) == ([], ["W002"])


def test_files_that_whitenoise_serves_from_its_root(tmp_path):
    write_vite_build(tmp_path / "dist")
    settings = "ASSETMAP_MANIFEST = WHITENOISE_ROOT = 'dist'\nSTATIC_ROOT = None"
    assert_served(Project(tmp_path, settings, PAGE))


@pytest.mark.parametrize("protocol", ["wsgi", "asgi"])
def test_a_server_finishes_each_document(tmp_path, protocol):
    write_vite_build(tmp_path / "dist")
    page = PAGE.replace("assetmap", "assetmap cache").replace(
        "{% require_entry 'app' %}", "{% cache 60 app %}{% require_entry 'app' %}{% endcache %}"
    )
    project = Project(tmp_path, IN_DIST + "MIDDLEWARE = MIDDLEWARE[1:]", page)
    with project.running(protocol):
        first, second = project.get(), project.get()
    assert first == second
    assert first.startswith('<head><link rel="stylesheet" href="/static/assets/app-1.css"></head>')
