import itertools
import json

import django
import pytest
from django.conf import settings
from django.core.checks import run_checks
from django.template import Context, Engine
from django.test import RequestFactory, override_settings

import assetmap

settings.configure(
    INSTALLED_APPS=["assetmap.django", "django.contrib.staticfiles"], STATIC_URL="/static/"
)
django.setup()

OURS = "assetmap.django.templatetags.assetmap"
THEIRS = "webpack_loader.templatetags.webpack_loader"
PARTIALS = [
    (
        "django.template.loaders.locmem.Loader",
        {"form.html": "{% load tags %}{% require_entry 'form' %}"},
    )
]


def template(text, library=OURS):
    return Engine(libraries={"tags": library}, loaders=PARTIALS).from_string(
        "{% load tags %}" + text
    )


def request_with_nonce():
    request = RequestFactory().get("/", HTTP_HOST="shop.example")
    request.csp_nonce = "n0nce"
    return request


def test_each_render_is_one_document(build):
    page = template(
        "{% include 'form.html' only %}{% asset_for 'logo.svg?a&b' %}"
        "{% style_tags 'app' data_x=value %}{% style_tags 'app' %}"
    )
    context = Context({"value": '"<'})
    with override_settings(ASSETMAP_MANIFEST=build.path, ASSETMAP_OPTIONS={"poll_interval_ms": 0}):
        for number in (1, 2):
            build.write(number)
            links = [
                f'<link rel="stylesheet" href="/{name}-{number}.css" data-x="&quot;&lt;">'
                for name in ("app", "form")
            ]
            assert page.render(context) == f"/logo-{number}.svg?a&amp;b" + "\n".join(links)
        assert 'nonce="n0nce"' in template("{% script_tags 'app' %}").render(
            Context({"request": request_with_nonce()})
        )


def test_tags_passed_as_variables_are_safe(build):
    tags = assetmap.Resolver(build.path).style_tags("app")
    assert template("{{ tags }}").render(Context({"tags": tags})) == tags


def test_a_build_in_a_static_folder_is_served_from_it(tmp_path):
    (tmp_path / "dist/.vite").mkdir(parents=True)
    (tmp_path / "dist/.vite/manifest.json").write_text('{"a.js": {"file": "a-1.js"}}')
    with override_settings(
        BASE_DIR=tmp_path, ASSETMAP_MANIFEST="dist", STATICFILES_DIRS=[("app", tmp_path / "dist")]
    ):
        assert template("{% asset_for 'a.js' %}").render(Context()) == "/static/app/a-1.js"


def test_the_system_check_names_what_is_unusable(build):
    def found(**overrides):
        with override_settings(**overrides):
            return [
                (message.id, message.msg)
                for message in run_checks()
                if message.id.startswith("assetmap")
            ]

    assert found(ASSETMAP_MANIFEST=build.path) == []
    assert found() == [("assetmap.E001", "Set ASSETMAP_MANIFEST to the manifest's path")]
    assert (
        found(ASSETMAP_MANIFEST=build.path, ASSETMAP_OPTIONS={"nope": 1})[0][0] == "assetmap.E001"
    )
    build.path.write_text("{")
    [(check, message)] = found(ASSETMAP_MANIFEST=build.path)
    assert check == "assetmap.W001"
    assert "cut short" in message


CALLS = [
    "{% render_bundle 'app' %}",
    "{% render_bundle 'app' 'js' %}{% render_bundle 'admin' 'js' %}",
    "{% render_bundle 'app' extension='css' suffix='.gz' %}",
    """{% render_bundle 'app' attrs='async crossorigin="use-credentials" nonce="own"' %}""",
    "{% render_bundle 'app' is_preload=True %}",
    "{% render_bundle 'app' %}{% render_bundle 'admin' skip_common_chunks=True %}",
    "{% render_bundle 'app' %}{% render_bundle 'admin' 'js' 'DEFAULT' '' '' False False %}",
    "{% render_bundle 'admin' config='OTHER' %}",
]
LOADERS = [
    {},
    {"INTEGRITY": True},
    {"INTEGRITY": True, "CROSSORIGIN": "anonymous", "CSP_NONCE": True},
    {
        "SKIP_COMMON_CHUNKS": True,
        "BUNDLE_DIR_NAME": "bundles/",
        "IGNORE": [r".+\.hot-update.js", r".*admin.*\.css"],
    },
]


@pytest.mark.parametrize(
    ("public_path", "loader"),
    list(itertools.product([None, "/assets/", "https://cdn.example/"], LOADERS)),
)
def test_render_bundle_matches_django_webpack_loader(tmp_path, monkeypatch, public_path, loader):
    from webpack_loader import config, utils

    chunks = {
        name: ["rt.js", "rt.1.hot-update.js", f"{name}.css", f"{name}.js"]
        for name in ("app", "admin")
    }
    assets = {
        name: {
            "name": name,
            "integrity": "sha256-AAAA",
            "publicPath": public_path and public_path + name,
        }
        for name in itertools.chain(*chunks.values())
    }
    (tmp_path / "stats.json").write_text(
        json.dumps({"status": "done", "chunks": chunks, "assets": assets})
    )
    configs = {
        name: {**loader, "STATS_FILE": str(tmp_path / "stats.json"), "CACHE": False}
        for name in ("DEFAULT", "OTHER")
    }
    # django-webpack-loader reads its settings once, on import.
    for name, own in configs.items():
        merged = {**config.DEFAULT_CONFIG["DEFAULT"], **own}
        monkeypatch.setitem(
            config.user_config,
            name,
            {**merged, "ignores": [config.re.compile(pattern) for pattern in merged["IGNORE"]]},
        )
    utils.get_loader.cache_clear()
    with override_settings(WEBPACK_LOADER=configs):
        for call in CALLS:
            theirs, ours = (
                template(call, library).render(Context({"request": request_with_nonce()}))
                for library in (THEIRS, OURS)
            )
            assert ours == theirs, call
            assert ours.startswith("<")


def test_each_build_has_its_own_folders_url(tmp_path):
    for name in ("shop", "admin"):
        (tmp_path / name).mkdir()
        (tmp_path / name / "manifest.json").write_text(
            f'{{"{name}.js": {{"file": "{name}-1.js"}}}}'
        )
    builds = [tmp_path / "shop", tmp_path / "admin"]
    with override_settings(STATICFILES_DIRS=[tmp_path], ASSETMAP_MANIFEST=builds):
        html = template("{% asset_for 'shop.js' %} {% asset_for 'admin.js' %}").render(Context())
    assert html == "/static/shop/shop-1.js /static/admin/admin-1.js"
