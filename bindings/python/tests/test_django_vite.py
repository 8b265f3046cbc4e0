"""django-vite's tags, with the real package as the oracle."""

import itertools
import json
import shutil
import warnings
from contextlib import contextmanager
from pathlib import Path
from unittest.mock import patch

import django_vite
import pytest
from django.core.checks import run_checks
from django.core.management import call_command
from django.test import override_settings
from django.utils.functional import SimpleLazyObject
from django_support import HASHED, OURS, render, storage, write, write_vite_build
from django_vite.core import asset_loader, exceptions

from assetmap.django import vite

THEIRS = "django_vite.templatetags.django_vite"
CORPUS = Path(__file__).parents[3] / "tests/corpus"
BUILDS = sorted(CORPUS.glob("vite-*/**/manifest.json"))

ATTRIBUTES = ["", "crossorigin='anonymous' data_turbo_track='reload' nonce=nonce", "type='x' n=1"]
FOR_PATHS = [
    *(f"{{% vite_asset path {given} %}}" for given in ATTRIBUTES),
    *(f"{{% vite_legacy_asset path 'default' {given} %}}" for given in ATTRIBUTES),
    "{% vite_asset_url path %}",
    "{% vite_asset_url path=path app='default' as url %}{{ url|upper }}",
    "{% vite_preload_asset path %}",
    "{% vite_asset path app='unknown' %}",
]
FOR_PAGES = [
    *(
        f"{{% {tag} {given} %}}"
        for tag in ("vite_hmr_client", "vite_react_refresh", "vite_legacy_polyfills")
        for given in ATTRIBUTES
    ),
    "{% vite_legacy_polyfills nomodule=False %}",
    "{% vite_asset 'src/app.js' %}{% vite_asset 'src/app.js' %}",
]


@contextmanager
def both(**overrides):
    with override_settings(**overrides), warnings.catch_warnings():
        warnings.simplefilter("ignore", DeprecationWarning)
        asset_loader.DjangoViteAssetLoader._instance = None
        yield


def outcome(page, library, **variables):
    try:
        return render(page, library, nonce=SimpleLazyObject(lambda: "n0nce"), **variables)
    except (RuntimeError, ValueError) as error:
        return type(error).__name__


def assert_same(paths):
    calls = [*itertools.product(FOR_PATHS, [*paths, "absent.js"]), *((p, "") for p in FOR_PAGES)]
    outcomes = set()
    for page, path in calls:
        theirs = outcome(page, THEIRS, path=path)
        # Twice, since the second comes from what the first has kept.
        assert [outcome(page, OURS, path=path) for _ in range(2)] == [theirs] * 2, (page, path)
        outcomes.add(theirs)
    assert any("<script" in each for each in outcomes)


@pytest.mark.parametrize("manifest", BUILDS, ids=lambda path: path.relative_to(CORPUS).parts[0])
@pytest.mark.parametrize("dev_mode", [True, False])
def test_real_builds(manifest, dev_mode):
    chunks = json.loads(manifest.read_text())
    with both(DJANGO_VITE={"default": {"dev_mode": dev_mode, "manifest_path": manifest}}):
        assert_same({*chunks, *(chunk.get("name", "") for chunk in chunks.values())} - {""})


DEV_SERVER = {
    "dev_server_protocol": "https",
    "dev_server_host": "vite.example",
    "dev_server_port": 3000,
    "ws_client_url": "ws/client",
    "react_refresh_url": "/refresh",
}
SETTINGS = {
    "defaults": {},
    "relative STATIC_URL": {"STATIC_URL": "assets/"},
    "CDN": {"STATIC_URL": "https://cdn.example/s/"},
    "storage with a host": {"STORAGES": storage(base_url="https://files.example/")},
    "hashed": {"STORAGES": storage(HASHED)},
    "hashed, in DEBUG": {"STORAGES": storage(HASHED), "DEBUG": True},
    "no staticfiles": {"INSTALLED_APPS": ["assetmap.django"]},
}


@pytest.mark.parametrize("given", SETTINGS.values(), ids=SETTINGS)
@pytest.mark.parametrize("prefix", ["", "a/b", "a/b/"])
@pytest.mark.parametrize("dev_mode", [True, False])
def test_settings(tmp_path, given, prefix, dev_mode):
    write_vite_build(tmp_path / "source" / prefix, manifest="manifest.json")
    config = {"dev_mode": dev_mode, "static_url_prefix": prefix, "legacy_polyfills_motif": "shared"}
    folders = {"STATICFILES_DIRS": [tmp_path / "source"], "STATIC_ROOT": tmp_path / "root"}
    folders["STORAGES"] = given.get("STORAGES", storage())
    with override_settings(DJANGO_VITE={}, **folders):
        call_command("collectstatic", interactive=False, verbosity=0)
    with both(DJANGO_VITE={"default": config | (DEV_SERVER if prefix else {})}, **folders | given):
        assert_same(["src/app.js", "app", "src/logo.svg"])


@pytest.mark.parametrize("dev_mode", [True, False])
def test_each_way_to_write_the_settings(tmp_path, dev_mode):
    config = {"dev_mode": dev_mode, "manifest_path": str(write_vite_build(tmp_path)), **DEV_SERVER}
    flat = {f"DJANGO_VITE_{name.upper()}": value for name, value in config.items()}
    shutil.copy(config["manifest_path"], tmp_path)
    for given in [
        flat,
        {"DJANGO_VITE": {"default": django_vite.DjangoViteConfig(**config)}},
        {"DJANGO_VITE": {"default": config}, "DJANGO_VITE_DEV_MODE": not dev_mode},
        {"DJANGO_VITE": {}, "STATIC_ROOT": tmp_path},
        {"STATIC_ROOT": tmp_path},
    ]:
        with both(**given):
            assert_same(["src/app.js"])
            assert run_checks() == []
    with override_settings(**flat), pytest.warns(DeprecationWarning, match="VITE_DEV_MODE"):
        vite.DjangoViteAssetLoader.instance()


def test_cycles_shared_styles_and_clashing_names(tmp_path):
    chunks = {
        "a.js": {"file": "a.js", "name": "b.js", "imports": ["b.js", "c.js"], "css": ["1.css"]},
        "b.js": {"file": "b.js", "imports": ["a.js", "c.js"], "css": ["2.css", "1.css"]},
        "c.js": {"file": "c d.js", "name": "d.js", "imports": ["b.js"], "css": ["3.css"]},
        "d.js": {"file": "d.js", "name": "a.js", "imports": ["c.js", "c.js"], "css": ["2.css"]},
        "e.js": {"file": "e&f.js", "imports": ["absent.js"]},
    }
    with both(DJANGO_VITE={"default": {"manifest_path": write(tmp_path / "m.json", chunks)}}):
        assert_same(chunks)


def test_without_a_manifest(tmp_path):
    with both(DJANGO_VITE={"default": {"manifest_path": tmp_path / "manifest.json"}}):
        for page in [*FOR_PATHS, *FOR_PAGES]:
            assert outcome(page, OURS, path="app") == outcome(page, THEIRS, path="app"), page
        assert [message.id for message in run_checks()] == ["django_vite.W001"]
        with pytest.raises(exceptions.DjangoViteAssetNotFoundError, match="no manifest was found"):
            render("{% vite_asset 'app' %}")
        write_vite_build(tmp_path, manifest="manifest.json")
        assert render("{% vite_asset_url 'app' %}") == "/static/assets/app-1.js"


def test_bad_settings_are_named():
    with override_settings(DJANGO_VITE={"default": {"dev_moed": True}}):
        [message] = run_checks()
    assert message.id == "assetmap.E001"
    assert "dev_moed" in message.msg


def test_a_rebuild_is_followed_and_a_broken_one_is_not(tmp_path):
    manifest = write_vite_build(tmp_path)
    options = {"poll_interval_ms": 0}
    with both(DJANGO_VITE={"default": {"manifest_path": manifest}}, ASSETMAP_OPTIONS=options):
        first = render("{% vite_asset 'app' %}")
        manifest.write_text('{"src/')
        assert render("{% vite_asset 'app' %}") == first
        write_vite_build(tmp_path, 2)
        assert render("{% vite_asset 'app' %}") == render("{% vite_asset 'app' %}", THEIRS) != first


def test_a_variable_cannot_end_its_attribute(tmp_path):
    with both(DJANGO_VITE={"default": {"manifest_path": write_vite_build(tmp_path)}}):
        html = render("{% vite_asset 'app' data_x=value %}", value='"><b>')
    assert html.count('data-x="&quot;><b>"') == 3


def test_another_bundlers_manifest(build):
    with override_settings(DJANGO_VITE={"default": {"manifest_path": build.path}}):
        assert render("{% vite_asset 'app' data_x='1' %}").split("\n") == [
            '<link rel="stylesheet" href="/app-1.css" data-x="1">',
            '<script src="/rt-1.js" data-x="1"></script>',
            '<script src="/app-1.js" data-x="1"></script>',
        ]
        assert render("{% vite_asset_url 'logo.svg' %}{% vite_hmr_client %}") == "/logo-1.svg"
        assert render("{% vite_preload_asset 'app' %}").count('rel="preload"') == 3
        for page in ("{% vite_asset 'absent' %}", "{% vite_legacy_polyfills %}"):
            assert outcome(page, OURS) == "DjangoViteAssetNotFoundError"


def test_a_hot_file_of_assetmaps_own_build(tmp_path):
    write(tmp_path / "hot", "http://localhost:5173")
    with override_settings(ASSETMAP_MANIFEST=tmp_path):
        html = render("{% vite_react_refresh %}{% vite_asset 'src/app.jsx' %}")
    urls = [f"http://localhost:5173/{path}" for path in ("@react-refresh", "@vite/client", "src/")]
    assert 0 < html.index(urls[0]) < html.index(urls[1]) < html.index(urls[2])


def client_on(base):
    class Fetching(base.ManifestClient):
        def load_manifest(self):
            return {"src/app.js": {"file": "fetched.js", "css": ["fetched.css"]}}

    class Client(base.DjangoViteAppClient):
        ManifestClient = Fetching

        def get_production_server_url(self, path):
            return f"//{self.dev_server_host}{super().get_production_server_url(path)}"

    return Client


ON_THEIRS, ON_OURS = client_on(asset_loader), client_on(vite)


@pytest.mark.parametrize("name", ["ON_THEIRS", "ON_OURS"])
def test_a_client_class_of_the_applications_own(name):
    config = {"app_client_class": f"{__name__}.ON_THEIRS", "manifest_path": "absent.json"}
    pages = [*FOR_PATHS, *FOR_PAGES]
    with both(DJANGO_VITE={"default": config}):
        expected = [outcome(page, THEIRS, path="src/app.js") for page in pages]
    with both(DJANGO_VITE={"default": {**config, "app_client_class": f"{__name__}.{name}"}}):
        assert [outcome(page, OURS, path="src/app.js") for page in pages] == expected
        assert run_checks() == []
    assert "//localhost/static/fetched.css" in expected[0]


def client_with_a_host_on(base):
    class Client(base.DjangoViteAppClient):
        def __init__(self, *arguments):
            super().__init__(*arguments)
            self.dev_server_host = "lan.example"
            self.static_url_prefix = "own"
            self.ws_client_url = "own-client"
            self.react_refresh_url = "own-refresh"

    return Client


WITH_A_HOST_ON_THEIRS, WITH_A_HOST_ON_OURS = map(client_with_a_host_on, (asset_loader, vite))


def test_a_client_class_can_set_its_own_attributes():
    page = "{% vite_hmr_client %}{% vite_react_refresh %}{% vite_asset 'a.js' %}"

    def rendered(name, library):
        config = {"dev_mode": True, "manifest_path": "-", "app_client_class": f"{__name__}.{name}"}
        with both(DJANGO_VITE={"default": config}):
            return render(page, library)

    expected = rendered("WITH_A_HOST_ON_THEIRS", THEIRS)
    assert expected.count("//lan.example:5173/static/own/") == 3
    assert rendered("WITH_A_HOST_ON_OURS", OURS) == expected


@pytest.mark.parametrize(("module", "library"), [(asset_loader, THEIRS), (vite, OURS)])
def test_a_test_suite_can_patch_the_manifest(module, library):
    chunks = {"a.js": {"file": "patched.js"}}
    with (
        patch.object(module.ManifestClient, "load_manifest", return_value=chunks),
        both(DJANGO_VITE={"default": {"manifest_path": "absent.json"}}),
    ):
        assert render("{% vite_asset_url 'a.js' %}", library) == "/static/patched.js"
        assert module.ManifestEntry("patched.js").file == "patched.js"


@pytest.mark.parametrize(("module", "library"), [(asset_loader, THEIRS), (vite, OURS)])
def test_a_patch_takes_effect_and_leaves_nothing_behind(tmp_path, module, library):
    page = "{% vite_asset 'app' %}{% vite_asset_url 'app' %}"
    patches = [
        patch.object(module.ManifestClient, "get", return_value=module.ManifestEntry("patched")),
        patch.object(module.DjangoViteAppClient, "get_production_server_url", lambda *_: "patched"),
    ]
    with both(DJANGO_VITE={"default": {"manifest_path": write_vite_build(tmp_path)}}):
        real = render(page, library)
        for each in patches:
            with each:
                html = render(page, library)
            assert "patched" in html and "app-1" not in html
            assert render(page, library) == real
    with both(DJANGO_VITE={"default": {"manifest_path": "absent.json"}}), patches[0]:
        assert render(page, library).count("/static/patched") == 2
