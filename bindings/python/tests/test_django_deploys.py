"""In production a new build is adopted when its files are served, and not before."""

import os
import time

import pytest
from django.core.files.storage import InMemoryStorage, storages
from django.core.management import call_command
from django.test import override_settings
from django_project import WHITENOISE, Project
from django_support import (
    HASHED,
    PLAIN,
    render,
    storage,
    write,
    write_vite_build,
    write_webpack_build,
)

from assetmap.django import webpack

PAGE = """{% load assetmap %}
{% script_tags 'app' %}{% vite_asset 'app' %}{% render_bundle 'app' 'css' %}"""
SETTINGS = """
STATICFILES_DIRS = ["dist"]
ASSETMAP_MANIFEST = "dist"
ASSETMAP_OPTIONS = {"poll_interval_ms": 0}
DJANGO_VITE = {"default": {"manifest_path": "dist/.vite/manifest.json"}}
WEBPACK_LOADER = {"DEFAULT": {"STATS_FILE": "stats.json"}}
"""


def build(folder, number):
    write_vite_build(folder / "dist", number)
    write_webpack_build(folder / "dist/webpack_bundles", folder / "stats.json", number)


def deployed(folder, settings):
    project = Project(folder, settings, PAGE)
    build(folder, 1)
    project.collect()
    return project


def eventually(condition):
    deadline = time.monotonic() + 30
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def served_builds(project):
    return set(project.fetch_all().values())


@pytest.mark.parametrize("backend", [PLAIN, HASHED])
def test_a_build_waits_for_collectstatic(tmp_path, backend):
    settings = f"{SETTINGS}WHITENOISE_AUTOREFRESH = True\nSTORAGES = storage({backend!r})"
    with deployed(tmp_path, settings).running() as project:
        assert served_builds(project) == {"build 1"}
        build(tmp_path, 2)
        assert served_builds(project) == {"build 1"}
        project.collect()
        deadline = time.monotonic() + 30
        while (builds := served_builds(project)) != {"build 2"}:
            assert builds <= {"build 1", "build 2"}
            assert time.monotonic() < deadline


def test_whitenoise_keeps_its_build_until_a_restart(tmp_path, capfd):
    with deployed(tmp_path, SETTINGS).running() as project:
        assert served_builds(project) == {"build 1"}
        build(tmp_path, 2)
        project.collect()
        assert served_builds(project) == {"build 1"}
    assert "WhiteNoise learns of new files only at a restart" in capfd.readouterr().err
    with project.running():
        assert served_builds(project) == {"build 2"}


class RemoteStorage(InMemoryStorage):
    is_down = False

    def exists(self, name):
        if self.is_down:
            raise ConnectionError("no route")
        return super().exists(name)


@pytest.fixture
def in_production(tmp_path):
    write_vite_build(tmp_path / "dist")
    with override_settings(
        STATICFILES_DIRS=[tmp_path / "dist"],
        STATIC_ROOT=tmp_path / "root",
        STORAGES=storage(),
        ASSETMAP_MANIFEST=tmp_path / "dist",
        ASSETMAP_OPTIONS={"poll_interval_ms": 0},
    ):
        yield


def logo():
    return render("{% asset_for 'src/logo.svg' %}").rpartition("/")[2]


@pytest.mark.usefixtures("in_production")
def test_a_remote_storage_is_waited_for_through_an_outage(tmp_path, monkeypatch, caplog):
    with override_settings(STORAGES=storage(f"{__name__}.RemoteStorage", base_url="//cdn/")):
        call_command("collectstatic", interactive=False, verbosity=0)
        assert logo() == "logo-1.svg"
        write_vite_build(tmp_path / "dist", 2)
        with monkeypatch.context() as outage:
            outage.setattr(RemoteStorage, "is_down", True)
            assert logo() == "logo-1.svg"
        assert "the static storage failed: no route" in caplog.text
        call_command("collectstatic", interactive=False, verbosity=0)
        eventually(lambda: logo() == "logo-2.svg")


@pytest.mark.usefixtures("in_production")
@pytest.mark.parametrize(
    ("given", "is_collected"),
    [
        ({"DEBUG": True}, True),
        ({}, False),
        (
            {
                "MIDDLEWARE": [WHITENOISE],
                "WHITENOISE_USE_FINDERS": True,
                "WHITENOISE_AUTOREFRESH": True,
            },
            True,
        ),
    ],
)
def test_files_that_are_served_from_their_source_need_no_wait(tmp_path, given, is_collected):
    if is_collected:
        call_command("collectstatic", interactive=False, verbosity=0)
    with override_settings(**given):
        assert logo() == "logo-1.svg"
        write_vite_build(tmp_path / "dist", 2)
        assert logo() == "logo-2.svg"


@pytest.mark.parametrize("backend", [PLAIN, HASHED, f"{__name__}.RemoteStorage"])
def test_a_build_that_reuses_a_name_waits_for_the_new_content(tmp_path, backend):
    """The new digest beside the collected old file would have browsers refuse the script."""

    def build_with_one_name(number):
        # collectstatic compares whole seconds.
        made = time.time() + 60 * (number - 2) + 2
        os.utime(write(tmp_path / "dist/app.js", f"// build {number}"), (made, made))
        record = {"name": "app.js", "integrity": f"sha256-AAA{number}"}
        stats = {"status": "done", "chunks": {"app": ["app.js"]}, "assets": {"app.js": record}}
        write(tmp_path / "stats.json", stats)

    def digest_and_content():
        [file] = webpack.get_files("app")
        with storages["staticfiles"].open(file["url"].removeprefix("/static/")) as served:
            return file["integrity"], served.read().decode()

    loader = {"STATS_FILE": tmp_path / "stats.json", "BUNDLE_DIR_NAME": "", "INTEGRITY": True}
    build_with_one_name(1)
    with override_settings(
        STATICFILES_DIRS=[tmp_path / "dist"],
        STATIC_ROOT=tmp_path / "root",
        STORAGES=storage(backend, base_url="/static/"),
        WEBPACK_LOADER={"DEFAULT": loader},
        ASSETMAP_OPTIONS={"poll_interval_ms": 0},
    ):
        call_command("collectstatic", interactive=False, verbosity=0)
        assert digest_and_content() == ("sha256-AAA1", "// build 1")
        build_with_one_name(2)
        assert digest_and_content() == ("sha256-AAA1", "// build 1")
        call_command("collectstatic", interactive=False, verbosity=0)
        eventually(lambda: digest_and_content() == ("sha256-AAA2", "// build 2"))


@pytest.mark.usefixtures("in_production")
def test_a_stylesheet_that_the_storage_rewrites_does_not_hold_a_build_back(tmp_path):
    def build_with_the_same_stylesheet(number):
        manifest = write_vite_build(tmp_path / "dist", number)
        write(tmp_path / "dist/assets/app-1.css", "a { background: url(logo-1.svg) }")
        write(manifest, manifest.read_text().replace("app-2.css", "app-1.css"))
        call_command("collectstatic", interactive=False, verbosity=0)

    with override_settings(STORAGES=storage(HASHED)):
        build_with_the_same_stylesheet(1)
        assert logo().startswith("logo-1.")
        build_with_the_same_stylesheet(2)
        eventually(lambda: logo().startswith("logo-2."))
