"""django-webpack-loader's tags, with the real package as the oracle."""

import importlib
import threading
import warnings
from abc import ABC
from contextlib import contextmanager
from pathlib import Path
from unittest.mock import patch

import pytest
from django.core.checks import run_checks
from django.core.management import call_command
from django.template import Engine, RequestContext
from django.test import RequestFactory, override_settings
from django.utils.functional import SimpleLazyObject
from django_support import (
    HASHED,
    OURS,
    render,
    request_with_nonce,
    storage,
    write,
    write_vite_build,
    write_webpack_build,
)
from jinja2 import Environment
from webpack_loader import config as their_config
from webpack_loader import exceptions, loaders, utils

import assetmap
from assetmap.django import webpack

THEIRS = "webpack_loader.templatetags.webpack_loader"
CORPUS = Path(__file__).parents[3] / "tests/corpus"
BUILDS = sorted(CORPUS.glob("webpack-bundle-tracker-[!v]*/**/webpack-stats.json"))

PAGES = [
    "{% render_bundle 'app' %}",
    "{% render_bundle 'app' 'js' %}{% render_bundle 'admin' 'js' %}",
    "{% render_bundle 'app' extension='css' suffix='.gz' %}{% render_bundle 'app' 'gz' %}",
    """{% render_bundle 'app' attrs=' async crossOrigin="use-credentials" NONCE="own" ' %}""",
    "{% render_bundle name is_preload=True attrs='{x}' %}",
    "{% render_bundle 'app' %}{% render_bundle 'admin' skip_common_chunks=True %}",
    "{% render_bundle 'app' is_preload=True %}{% render_bundle 'app' skip_common_chunks=True %}",
    "{% render_bundle 'app' %}{% render_bundle 'admin' 'js' 'DEFAULT' '' '' False False %}",
    "{% render_bundle 'admin' config='OTHER' as tags %}[{{ tags }}]",
    "{% render_bundle 'absent' %}",
    "{% render_bundle 'app' config='absent' %}",
    "{% get_files 'app' as files %}{{ files }}{% render_bundle 'admin' skip_common_chunks=True %}",
    "{% render_bundle 'app' 'js' %}{% get_files 'admin' 'js' 'OTHER' True %}",
    "{% get_files 'app' 'woff2' as files %}{{ files.0.url }}",
    "{% webpack_static 'a&b.png' %} {% webpack_static 'logo-1.svg' 'OTHER' %}",
    "{% webpack_asset 'src/logo.svg' %} {% webpack_asset 'src/images/logo.svg' %}",
]
REQUESTS = [
    lambda: request_with_nonce(SimpleLazyObject(lambda: "n0nce")),
    lambda: request_with_nonce("other"),
    lambda: RequestFactory().get("/", HTTP_HOST="cdn.example"),
    lambda: RequestFactory().get("/"),
    lambda: None,
]
LOADERS = {
    "defaults": {},
    "digests": {"INTEGRITY": True, "CACHE": False},
    "nonces": {"INTEGRITY": True, "CROSSORIGIN": "anonymous", "CSP_NONCE": True},
    "skipping": {"SKIP_COMMON_CHUNKS": True, "IGNORE": [r".+\.hot-update.js", r"admin", "rt-"]},
    "folder": {"BUNDLE_DIR_NAME": "./other/../webpack_bundles", "IGNORE": []},
    "fake": {"LOADER_CLASS": "webpack_loader.loaders.FakeWebpackLoader"},
}


@contextmanager
def both(loader, **overrides):
    with override_settings(WEBPACK_LOADER={"DEFAULT": loader, "OTHER": loader}, **overrides):
        # django-webpack-loader reads its settings once, on import.
        importlib.reload(their_config)
        utils.get_loader.cache_clear()
        loaders.WebpackLoader._assets.clear()
        yield


def outcome(page, library, request=None):
    """What is rendered and whether it warned, or else the kind of error."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            html = render(page, library, request=request, name="app")
        except (exceptions.BaseWebpackLoaderException, KeyError, OSError, ValueError) as error:
            kinds = [*(getattr(exceptions, name) for name in exceptions.__all__), KeyError, OSError]
            return [kind for kind in kinds if isinstance(error, kind)]
    # With both attributes given there is nothing to warn of, though the original does.
    return html, "NONCE" in page or any(each.category is RuntimeWarning for each in caught)


def assert_same(pages=PAGES):
    for page in pages:
        for request in REQUESTS:
            assert outcome(page, OURS, request()) == outcome(page, THEIRS, request()), page


@pytest.mark.parametrize("stats", BUILDS, ids=lambda path: path.relative_to(CORPUS).parts[0])
def test_real_builds(stats):
    with both({"STATS_FILE": stats}):
        assert_same(
            [page for page in PAGES if "webpack_asset" not in page or "compile" not in str(stats)]
        )


@pytest.mark.parametrize("loader", LOADERS.values(), ids=LOADERS)
@pytest.mark.parametrize("public_path", [None, "auto", "/assets/", "x/", "https://cdn.example/"])
@pytest.mark.parametrize("debug", [True, False])
def test_settings(tmp_path, loader, public_path, debug):
    stats = write_webpack_build(tmp_path, tmp_path / "stats.json", public_path=public_path)
    with both({**loader, "STATS_FILE": str(stats)}, DEBUG=debug):
        # The original's fake loader fails on `webpack_asset`.
        assert_same(PAGES[:-1] if "LOADER_CLASS" in loader else PAGES)
        assert "<script" in outcome(PAGES[0], OURS)[0]
        assert run_checks() == []


@pytest.mark.parametrize("debug", [True, False])
@pytest.mark.parametrize("storages", [storage(HASHED), storage(base_url="https://files.example/")])
def test_urls_come_from_the_static_storage(tmp_path, storages, debug):
    stats = write_webpack_build(tmp_path / "source/webpack_bundles", tmp_path / "stats.json")
    folders = {"STATICFILES_DIRS": [tmp_path / "source"], "STATIC_ROOT": tmp_path / "root"}
    with both({"STATS_FILE": stats, "INTEGRITY": True}, STORAGES=storages, DEBUG=debug, **folders):
        call_command("collectstatic", interactive=False, verbosity=0)
        assert_same()
        is_plain = '"/static/webpack_bundles/js/app-1.js"' in outcome(PAGES[0], OURS)[0]
        assert is_plain == (debug and storages == storage(HASHED))


@pytest.mark.parametrize(
    "stats",
    [
        None,
        {"status": "compile"},
        {"status": "error", "error": "ModuleNotFoundError", "message": "no ./a"},
        {"status": "unknown", "chunks": {}, "assets": {}},
        {"status": "done", "chunks": {}, "assets": {}},
        {"status": "done", "chunks": {"app": ["a.js"]}, "assets": {"a.js": None}},
    ],
)
@pytest.mark.parametrize("debug", [True, False])
def test_errors(tmp_path, stats, debug):
    path = write(tmp_path / "stats.json", stats) if stats else tmp_path / "stats.json"
    with both({"STATS_FILE": path, "TIMEOUT": 0.01, "POLL_INTERVAL": 0.005}, DEBUG=debug):
        assert_same([PAGES[0], "{% get_files 'app' %}", "{% webpack_static 'a.png' %}"])
        with pytest.raises(assetmap.Error):
            render(PAGES[0])


def test_a_missing_digest_is_an_error(tmp_path):
    stats = write_webpack_build(tmp_path, tmp_path / "stats.json", digest=None)
    with both({"STATS_FILE": stats, "INTEGRITY": True}):
        assert_same()
        assert outcome(PAGES[0], OURS) == [exceptions.WebpackLoaderBadStatsError]


def test_no_settings_at_all(tmp_path, monkeypatch):
    write_webpack_build(tmp_path, tmp_path / "webpack-stats.json")
    monkeypatch.chdir(tmp_path)
    with both({}):
        expected = render(PAGES[0], THEIRS)
    with override_settings(DEBUG=False):
        assert render(PAGES[0]) == expected
        assert run_checks() == []


def test_malformed_settings_keep_their_checks_id():
    with override_settings(WEBPACK_LOADER={"STATS_FILE": "webpack-stats.json"}):
        assert [message.id for message in run_checks()] == ["django-webpack-loader.E001"]


def test_in_debug_a_request_waits_for_the_build_and_shows_its_failure(tmp_path):
    stats = write_webpack_build(tmp_path, tmp_path / "stats.json")
    with both({"STATS_FILE": stats, "TIMEOUT": 60, "POLL_INTERVAL": 0.01}, DEBUG=True):
        assert "app-1.js" in render(PAGES[0])
        write(stats, {"status": "compile"})
        next_stats = write_webpack_build(tmp_path, tmp_path / "next.json", 2)
        threading.Timer(0.1, next_stats.rename, [stats]).start()
        assert "app-2.js" in render(PAGES[0])
        write(stats, {"status": "error", "error": "E", "file": "a.js", "message": "one\ntwo"})
        with pytest.raises(exceptions.WebpackError, match=r"E in a\.js\none\ntwo"):
            render(PAGES[0])


@pytest.mark.parametrize("broken", [{"status": "compile"}, {"status": "error"}, '{"sta'])
def test_in_production_the_last_good_build_is_served(tmp_path, broken):
    stats = write_webpack_build(tmp_path, tmp_path / "stats.json")
    with both({"STATS_FILE": stats, "CACHE": False}):
        first = render(PAGES[0])
        write(stats, broken)
        assert render(PAGES[0]) == first
        write_webpack_build(tmp_path, stats, 2)
        assert render(PAGES[0]) == render(PAGES[0], THEIRS) != first


def loader_on(base):
    class Loader(base.WebpackLoader, ABC):
        loads = 0

        def load_assets(self):
            self.loads += 1
            stats = super().load_assets()
            stats["chunks"]["app"].append(stats["chunks"]["admin"][2])
            return stats

        def get_chunk_url(self, chunk_file):
            return f"{self.config['HOST']}{super().get_chunk_url(chunk_file)}"

    return Loader


ON_THEIRS, ON_OURS = loader_on(loaders), loader_on(webpack)


@pytest.mark.parametrize("name", ["ON_THEIRS", "ON_OURS"])
@pytest.mark.parametrize("is_cached", [True, False])
def test_a_loader_class_of_the_applications_own(tmp_path, name, is_cached):
    stats = write_webpack_build(tmp_path, tmp_path / "stats.json")
    loader = {**LOADERS["nonces"], "STATS_FILE": stats, "HOST": "//own", "CACHE": is_cached}
    with both({**loader, "LOADER_CLASS": f"{__name__}.ON_THEIRS"}):
        expected = [outcome(page, THEIRS, request_with_nonce()) for page in PAGES]
    with both({**loader, "LOADER_CLASS": f"{__name__}.{name}"}):
        assert [outcome(page, OURS, request_with_nonce()) for page in PAGES] == expected
        assert (webpack.get_loader("DEFAULT").loads == 1) == is_cached
    assert "//own/static/webpack_bundles/admin-1.css" in expected[0][0]


def test_the_functions_for_views(tmp_path):
    stats = write_webpack_build(tmp_path, tmp_path / "stats.json")
    calls = [
        lambda module: module.get_files("app", "css"),
        lambda module: module.get_as_tags("app", request_with_nonce(), attrs="defer"),
        lambda module: dict(module.get_as_url_to_tag_dict("app", request_with_nonce(), "js")),
        lambda module: (module.get_static("a.png"), module.get_asset("src/logo.svg")),
        lambda module: module.get_skip_common_chunks("OTHER"),
        lambda module: module.get_loader("DEFAULT").get_assets(),
        lambda module: list(module.get_loader("DEFAULT").get_bundle("admin")),
    ]
    with both({**LOADERS["nonces"], "STATS_FILE": stats}):
        webpack.get_files("app", "css")[0]["url"] = "changed by a caller"
        assert [call(webpack) for call in calls] == [call(utils) for call in calls]


def test_a_test_suite_can_patch_the_loader(tmp_path):
    stats = write_webpack_build(tmp_path, tmp_path / "stats.json")
    with both({"STATS_FILE": stats}):
        real = render(PAGES[0])
        with patch.object(webpack.WebpackLoader, "get_bundle", return_value=[]):
            assert render(PAGES[0]) == ""
        with patch.dict(webpack.get_loader("DEFAULT").config, INTEGRITY=True):
            assert "integrity" in render(PAGES[0], request=request_with_nonce())
        assert render(PAGES[0]) == real


@pytest.mark.parametrize("is_on_class", [True, False])
def test_a_patch_takes_effect_and_leaves_nothing_behind(tmp_path, is_on_class):
    stats = write_webpack_build(tmp_path, tmp_path / "stats.json")
    pages = ["{% render_bundle 'app' %}", "{% render_bundle 'admin' %}"]
    with both({"STATS_FILE": stats}):
        render(pages[0])
        target = webpack.WebpackLoader if is_on_class else webpack.get_loader("DEFAULT")
        with patch.object(target, "get_chunk_url", return_value="/patched"):
            assert ["/patched" in render(page) for page in pages] == [True, True]
        assert_same(pages)
        assert webpack.WebpackLoader._is_stock


def test_the_jinja_extension(tmp_path):
    page = "{{ render_bundle('app') }}{{ webpack_get_files('admin', skip_common_chunks=True) }}"
    with both({"STATS_FILE": write_webpack_build(tmp_path, tmp_path / "stats.json")}):
        ours, theirs = (
            Environment(extensions=[f"{module}.WebpackExtension"], autoescape=True)
            .from_string(page)
            .render(request=request_with_nonce())
            for module in ("assetmap.django.jinja", "webpack_loader.contrib.jinja2ext")
        )
    assert ours == theirs
    assert ours.startswith("<script")


def test_a_variable_cannot_end_its_attribute(tmp_path):
    stats = write_webpack_build(tmp_path, tmp_path / "stats.json")
    with both({"STATS_FILE": stats, "CSP_NONCE": True}):
        html = render(
            "{% render_bundle 'app' 'css' suffix=x %}", x='"', request=request_with_nonce('"')
        )
    assert html.endswith('app-1.css&quot;" rel="stylesheet" nonce="&quot;"/>')


def test_the_nonce_needs_no_context_processor(tmp_path):
    stats = write_webpack_build(tmp_path, tmp_path / "stats.json")
    page = Engine(builtins=[OURS]).from_string(PAGES[0])
    with both({"STATS_FILE": stats, "CSP_NONCE": True}):
        assert page.render(RequestContext(request_with_nonce())).count('nonce="n0nce"') == 4


def test_stats_file_wins_over_assetmaps_own_manifest(tmp_path, build):
    stats = write_webpack_build(tmp_path, tmp_path / "stats.json")
    with both({"STATS_FILE": stats}, ASSETMAP_MANIFEST=build.path):
        assert_same(PAGES[:1])
    with both({"SKIP_COMMON_CHUNKS": True}, ASSETMAP_MANIFEST=build.path):
        page = "{% render_bundle 'app' 'js' %}|{% render_bundle 'form' 'js' %}"
        html = render(page, request=request_with_nonce())
        assert html.endswith('"/app-1.js"></script>|<script src="/form-1.js"></script>')


def test_vites_manifest_brings_its_import_map_and_nonce(tmp_path):
    manifest = write_vite_build(tmp_path)
    write(tmp_path / "importmap.json", {"imports": {"/assets/id.js": "/assets/shared-1.js"}})
    with both({"STATS_FILE": manifest, "BUNDLE_DIR_NAME": "", "CSP_NONCE": True}):
        for nonce in ("a", "b"):
            assert render(PAGES[0], request=request_with_nonce(nonce)).split("\n") == [
                f'<meta property="csp-nonce" nonce="{nonce}">',
                f'<script type="importmap" nonce="{nonce}">'
                '{"imports":{"/static/assets/id.js":"/static/assets/shared-1.js"}}</script>',
                f'<link href="/static/assets/app-1.css" rel="stylesheet" nonce="{nonce}"/>',
                f'<script src="/static/assets/app-1.js" type="module" nonce="{nonce}"></script>',
            ]
        page = "{% webpack_asset 'src/logo.svg' %} {% get_files 'app' 'css' as f %}{{ f.0.url }}"
        assert render(page) == "/static/assets/logo-1.svg /static/assets/app-1.css"
        assert outcome("{% render_bundle 'x' %}", OURS) == [exceptions.WebpackBundleLookupError]
