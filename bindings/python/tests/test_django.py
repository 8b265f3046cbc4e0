"""assetmap's own tags without the middleware, and the checks of the settings."""

import itertools
import re
from pathlib import Path
from unittest.mock import call, patch

import pytest
from django.core.checks import run_checks
from django.core.files.storage import FileSystemStorage, Storage
from django.template import Context, Engine, engines
from django.test import override_settings
from django.utils.functional import SimpleLazyObject
from django.utils.translation import gettext_lazy
from django_support import (
    MIDDLEWARE,
    OURS,
    check_ids,
    render,
    request_with_nonce,
    storage,
    write,
    write_vite_build,
    write_webpack_build,
)

import assetmap
from assetmap.django import get_resolver

DJANGO_TEMPLATES = {"BACKEND": "django.template.backends.django.DjangoTemplates"}


def test_each_render_is_one_document(build):
    partials = {"form.html": "{% load tags %}{% require_entry 'form' %}"}
    loaders = [("django.template.loaders.locmem.Loader", partials)]
    page = Engine(libraries={"tags": OURS}, loaders=loaders).from_string(
        "{% load tags %}{% include 'form.html' only %}{% asset_for 'logo.svg?a&b' %}"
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
        assert 'nonce="n0nce"' in render("{% script_tags 'app' %}", request=request_with_nonce())


def test_a_render_keeps_the_version_that_it_began_with(build):
    page = "{% asset_for 'logo.svg' %}{{ rebuild }}{% render_bundle 'app' 'css' %}"
    with override_settings(ASSETMAP_MANIFEST=build.path, ASSETMAP_OPTIONS={"poll_interval_ms": 0}):
        html = render(page, rebuild=lambda: build.write(2) and " ")
        assert html == '/logo-1.svg <link href="/app-1.css" rel="stylesheet"/>'
        assert render("{% asset_for 'logo.svg' as url %}{{ url }}") == "/logo-2.svg"


@pytest.mark.parametrize(
    "page",
    [
        "{% render_bundle 'app' 'js' %}{% script_tags 'form' %}",
        "{% script_tags 'app' %}{% render_bundle 'form' 'js' skip_common_chunks=True %}",
    ],
)
def test_render_bundle_and_own_tags_share_the_document(build, page):
    with override_settings(ASSETMAP_MANIFEST=build.path):
        html = render(page, request=request_with_nonce())
    assert re.findall(r'src="/(.+?)-1', html) == ["rt", "app", "form"]


def test_a_template_can_be_named_by_a_path(build, tmp_path):
    write(tmp_path / "page.html", "{% style_tags 'app' %}")
    page, _ = Engine(dirs=[tmp_path], builtins=[OURS]).find_template(Path("page.html"))
    with override_settings(ASSETMAP_MANIFEST=build.path):
        assert page.render(Context()) == '<link rel="stylesheet" href="/app-1.css">'


def test_tags_passed_as_variables_are_safe(build):
    tags = assetmap.Resolver(build.path).style_tags("app")
    assert render("{{ tags }}", tags=tags) == tags


def test_lazy_strings_are_names_attributes_and_nonces(build):
    lazy = {"name": gettext_lazy("app"), "nonce": SimpleLazyObject(lambda: "la&zy")}
    with override_settings(ASSETMAP_MANIFEST=build.path):
        html = render("{% style_tags name nonce=nonce data_x=name %}", **lazy)
    assert html == '<link rel="stylesheet" href="/app-1.css" nonce="la&amp;zy" data-x="app">'


@pytest.mark.parametrize(
    ("page", "is_read"),
    [
        ("{% asset_for 'logo.svg' %}", False),
        ("{% react_refresh_tag %}{% runtime_tag %}{% style_tags %}", False),
        ("{% script_tags 'app' nonce='own' %}{% style_tags 'app' nonce=False %}", False),
        ("{% render_bundle 'app' %}", False),
        ("{% script_tags 'app' %}", True),
        ("{% require_entry 'app' %}{% style_tags %}", True),
    ],
)
def test_the_nonce_is_read_only_for_a_tag(build, page, is_read):
    reads = []
    request = request_with_nonce(SimpleLazyObject(lambda: reads.append(1) or "n0nce"))
    with override_settings(ASSETMAP_MANIFEST=build.path):
        assert ("n0nce" in render(page, request=request)) == bool(reads) == is_read


def test_each_build_has_its_own_folders_url(tmp_path):
    builds = [
        write(tmp_path / name / "manifest.json", {f"{name}.js": {"file": f"{name}-1.js"}}).parent
        for name in ("shop", "admin")
    ]
    with override_settings(STATICFILES_DIRS=[tmp_path], ASSETMAP_MANIFEST=builds):
        html = render("{% asset_for 'shop.js' %} {% asset_for 'admin.js' %}")
    assert html == "/static/shop/shop-1.js /static/admin/admin-1.js"


def test_the_storage_keeps_a_urls_spelling_and_query(tmp_path):
    with override_settings(
        STATICFILES_DIRS=[tmp_path],
        STORAGES=storage(base_url="//files/"),
        ASSETMAP_MANIFEST=write(tmp_path / "dist/mix-manifest.json", {"/a.js": "/a@b.js?id=1"}),
    ):
        assert render("{% asset_for 'a.js#x' %}") == "//files/dist/a@b.js?id=1#x"


def test_an_asset_host_goes_before_the_storages_url(tmp_path):
    with override_settings(
        STATICFILES_DIRS=[tmp_path],
        STORAGES=storage(base_url="/files/"),
        ASSETMAP_MANIFEST=write_vite_build(tmp_path),
        ASSETMAP_OPTIONS={"asset_host": "//cdn"},
    ):
        assert render("{% asset_for 'src/logo.svg' %}") == "//cdn/files/assets/logo-1.svg"


class UnreachableStorage(Storage):
    def __init__(self):
        raise ConnectionError("no credentials")


def test_the_checks_open_no_storage_on_another_machine(tmp_path):
    write_vite_build(tmp_path, manifest="manifest.json")
    storages = storage(f"{__name__}.UnreachableStorage")
    with override_settings(STATIC_ROOT=tmp_path, ASSETMAP_MANIFEST=tmp_path, STORAGES=storages):
        assert check_ids() == []


class SigningStorage(FileSystemStorage):
    signature = 0

    def url(self, name):
        return f"https://bucket.example/{name}?signature={self.signature}"


def test_a_storage_that_signs_is_asked_on_each_request(tmp_path, monkeypatch):
    manifest = write_vite_build(tmp_path)
    stats = write_webpack_build(tmp_path / "webpack_bundles", tmp_path / "stats.json")
    tags = [
        "asset_for 'src/logo.svg'",
        "script_tags 'app'",
        "vite_asset 'app'",
        "vite_asset_url 'app'",
        "render_bundle 'app'",
    ]
    with override_settings(
        ASSETMAP_MANIFEST=tmp_path,
        DJANGO_VITE={"default": {"manifest_path": manifest}},
        WEBPACK_LOADER={"DEFAULT": {"STATS_FILE": stats}},
        STATICFILES_DIRS=[tmp_path],
        STORAGES=storage(f"{__name__}.SigningStorage"),
    ):
        for signature, tag in itertools.product((1, 2), tags):
            monkeypatch.setattr(SigningStorage, "signature", signature)
            html = render(f"{{% {tag} %}}")
            assert html.count("bucket.example") == html.count(f"?signature={signature}") > 0, tag


def test_a_storage_that_signs_is_asked_only_for_the_files_that_are_written(tmp_path):
    stats = write_webpack_build(tmp_path, tmp_path / "stats.json")
    with (
        override_settings(
            WEBPACK_LOADER={"DEFAULT": {"STATS_FILE": stats}},
            STORAGES=storage(f"{__name__}.SigningStorage"),
        ),
        patch.object(SigningStorage, "url", return_value="/signed") as url,
    ):
        for _ in range(2):
            assert "/signed" in render("{% render_bundle 'app' 'css' %}")
    assert url.call_args_list == [call("webpack_bundles/app-1.css")] * 2


def test_own_tags_use_the_incumbents_settings(tmp_path):
    stats = write_webpack_build(tmp_path, tmp_path / "stats.json", digest=None)
    vite = {"manifest_path": write_vite_build(tmp_path), "static_url_prefix": "dist"}
    with override_settings(
        DJANGO_VITE={"default": vite, "live": {**vite, "dev_mode": True}},
        WEBPACK_LOADER={"OLD": {"STATS_FILE": stats}},
    ):
        assert render("{% asset_for 'src/app.js' %}") == "/static/dist/assets/app-1.js"
        assert get_resolver("OLD").url("src/logo.svg") == "/static/webpack_bundles/logo-1.svg"
        assert render("{% script_tags 'src/app.js' config='live' %}").split("\n") == [
            f'<script type="module" src="http://localhost:5173/static/dist/{path}"></script>'
            for path in ("@vite/client", "src/app.js")
        ]


def test_the_stub_option_needs_no_build():
    page = (
        "{% script_tags 'app' %}{% render_bundle 'app' %}{% vite_asset 'app' %}"
        "{% asset_for 'a.svg' %} {% vite_asset_url 'b.svg' %}"
    )
    incumbents = {"WEBPACK_LOADER": {"DEFAULT": {}}, "DJANGO_VITE": {"default": {}}}
    for given in ({"ASSETMAP_MANIFEST": "absent"}, incumbents):
        with override_settings(ASSETMAP_OPTIONS={"stub": True}, **given):
            assert render(page) == "a.svg b.svg"
            assert check_ids() == []


def test_the_system_check_names_what_is_unusable(build):
    def found(**overrides):
        with override_settings(**overrides):
            return [(message.id, message.msg) for message in run_checks()]

    assert found(ASSETMAP_MANIFEST=build.path) == []
    assert found() == [("assetmap.E001", "Set ASSETMAP_MANIFEST to the manifest's path")]
    [(check, message)] = found(ASSETMAP_MANIFEST=build.path, ASSETMAP_OPTIONS={"nope": 1})
    assert (check, message[:21]) == ("assetmap.E001", 'unknown option "nope"')
    build.path.write_text("{")
    [(check, message)] = found(ASSETMAP_MANIFEST=build.path)
    assert check == "assetmap.W001"
    assert "cut short" in message


@pytest.mark.parametrize(
    ("middleware", "expected"),
    [
        ([], ["assetmap.I001"]),
        (["django.middleware.gzip.GZipMiddleware", MIDDLEWARE], []),
        ([MIDDLEWARE, "django.middleware.gzip.GZipMiddleware"], ["assetmap.W005"]),
        ([MIDDLEWARE, "csp.middleware.CSPMiddleware"], ["assetmap.W005"]),
    ],
)
def test_the_system_check_asks_for_the_middleware_in_its_place(build, middleware, expected):
    given = {"ASSETMAP_MANIFEST": build.path, "TEMPLATES": [DJANGO_TEMPLATES]}
    with override_settings(MIDDLEWARE=middleware, **given):
        assert check_ids() == expected


def test_the_library_can_still_be_given_an_incumbents_name(build):
    engine = {**DJANGO_TEMPLATES, "OPTIONS": {"libraries": {"webpack_loader": OURS}}}
    given = {"ASSETMAP_MANIFEST": build.path, "MIDDLEWARE": [MIDDLEWARE]}
    with override_settings(TEMPLATES=[engine], **given):
        page = engines["django"].from_string("{% load webpack_loader %}{% asset_for 'logo.svg' %}")
        assert page.render() == "/logo-1.svg"
        assert check_ids() == []
