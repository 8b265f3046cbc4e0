"""The middleware, under Django's WSGI and ASGI handlers, with both template backends."""

import asyncio
import gzip
import re
import sys
from functools import partial
from importlib import import_module

import django
import pytest
from csp.constants import NONCE
from django import forms
from django.core.cache import cache
from django.http import HttpResponse, JsonResponse, StreamingHttpResponse
from django.shortcuts import render
from django.template.loader import render_to_string
from django.template.response import TemplateResponse
from django.test import AsyncClient, Client, override_settings
from django.urls import path
from django.utils.cache import set_response_etag
from django.views.decorators.cache import cache_page
from django.views.decorators.gzip import gzip_page
from django_support import MIDDLEWARE, write, write_vite_build

LAYOUT = (
    "<!doctype html><html><head>{% style_tags 'app' %}</head>"
    "<body>BODY{% script_tags 'app' defer=True %}</body></html>"
)
WITH_FORM = "app-1.css form-1.css | rt-1.js app-1.js form-1.js"
WITHOUT_FORM = "app-1.css | rt-1.js app-1.js"

POLICIES = [
    pytest.param("csp.middleware.CSPMiddleware", id="django-csp"),
    pytest.param(
        "django.middleware.csp.ContentSecurityPolicyMiddleware",
        id="Django",
        marks=pytest.mark.skipif(django.VERSION < (6,), reason="since Django 6"),
    ),
]

DJANGOS_NONCE = import_module("django.utils.csp").CSP.NONCE if django.VERSION >= (6,) else None

urlpatterns = []


class Widget(forms.TextInput):
    template_name = "widget.html"


class Form(forms.Form):
    first = forms.CharField(widget=Widget)
    second = forms.CharField(widget=Widget)


class Site:
    def __init__(self, folder, is_asgi):
        self.folder = folder
        self.is_asgi = is_asgi

    def template(self, name, text):
        write(self.folder / "django" / name, "{% load assetmap cache %}" + text)

    def jinja(self, name, text):
        write(self.folder / "jinja" / name, text)

    def page(self, body, **variables):
        self.template("page.html", LAYOUT.replace("BODY", body))
        return self.get(lambda request: render(request, "page.html", variables))

    def get(self, view, **headers):
        urlpatterns[:] = [path("", view)]
        if self.is_asgi:
            return asyncio.run(self._get(headers))
        response = Client().get("/", headers=headers)
        response.body = b"".join(response)
        return response

    async def _get(self, headers):
        response = await AsyncClient().get("/", headers=headers)
        is_async = response.streaming and response.is_async
        response.body = b"".join([piece async for piece in response] if is_async else response)
        return response


@pytest.fixture(params=["WSGI", "ASGI"])
def site(request, build, tmp_path):
    loaders = ["django.template.loaders.filesystem.Loader"]
    engines = [
        {
            "BACKEND": "django.template.backends.django.DjangoTemplates",
            "DIRS": [tmp_path / "django", f"{django.__path__[0]}/forms/templates"],
            "OPTIONS": {"loaders": loaders},
        },
        {
            "BACKEND": "django.template.backends.jinja2.Jinja2",
            "DIRS": [tmp_path / "jinja"],
            "OPTIONS": {"extensions": ["assetmap.django.jinja.AssetMapExtension"]},
        },
    ]
    cache.clear()
    with override_settings(
        ALLOWED_HOSTS=["testserver"],
        ASSETMAP_MANIFEST=build.path,
        ASSETMAP_OPTIONS={"poll_interval_ms": 0},
        FORM_RENDERER="django.forms.renderers.TemplatesSetting",
        MIDDLEWARE=["django.middleware.common.CommonMiddleware", MIDDLEWARE],
        ROOT_URLCONF=sys.modules[__name__],
        TEMPLATES=engines,
    ):
        yield Site(tmp_path, request.param == "ASGI")


def with_policy(middleware):
    return override_settings(
        MIDDLEWARE=[middleware, MIDDLEWARE],
        CONTENT_SECURITY_POLICY={"DIRECTIVES": {"script-src": ["'self'", NONCE]}},
        SECURE_CSP={"script-src": ["'self'", DJANGOS_NONCE]},
    )


def files(html):
    """The files in their order, with a bar where the head ends."""
    text = html if isinstance(html, str) else html.decode()
    found = re.findall(r'(?:src|href)="[^"]*/([^"]+)"|</head>', text)
    return " ".join(name or "|" for name in found)


def loaded(response):
    assert b"x-assetmap" not in response.body
    return files(response.body)


def assert_allowed(response, count):
    [nonce] = re.findall(r"'nonce-(.+?)'", response["Content-Security-Policy"])
    tags = re.findall(r"<(?:script|link)[^>]*>", response.body.decode())
    assert [f'nonce="{nonce}"' in tag for tag in tags] == [True] * count


def test_a_require_reaches_the_head_and_takes_the_calls_attributes(site):
    response = site.page("{% require_entry 'form' %}")
    assert loaded(response) == WITH_FORM
    assert b'<script src="/form-1.js" defer>' in response.body
    assert int(response["Content-Length"]) == len(response.body)


def test_a_cached_require_follows_the_build(site, build):
    body = "{% cache 60 form %}{{ probe }}{% require_entry 'form' %}{% endcache %}"
    assert loaded(site.page(body, probe="first")) == WITH_FORM
    build.write(2)
    response = site.page(body, probe="second")
    assert loaded(response) == WITH_FORM.replace("1", "2")
    assert b"first" in response.body


def test_cached_tags_have_their_shared_files_on_any_page(site):
    fragment = "{% cache 60 form %}{% script_tags 'form' %}{% endcache %}"
    assert loaded(site.page("{% script_tags 'app' %}" + fragment)) == WITHOUT_FORM + " form-1.js"
    assert loaded(site.page(fragment)) == "app-1.css | rt-1.js form-1.js app-1.js"
    site.template("alone.html", fragment * 2)
    assert loaded(site.get(partial(render, template_name="alone.html"))) == "rt-1.js form-1.js"


def test_a_cached_call_does_not_keep_its_pages_requires(site):
    fragment = "{% cache 60 app %}{% script_tags 'app' %}{% endcache %}"
    assert loaded(site.page("{% require_entry 'form' %}" + fragment)) == WITH_FORM
    assert loaded(site.page(fragment)) == WITHOUT_FORM


def test_output_that_is_never_printed_takes_nothing(site):
    assert loaded(site.page("{% script_tags 'form' as unused %}")) == WITHOUT_FORM


@pytest.mark.parametrize("policy", POLICIES)
@pytest.mark.parametrize(
    ("widget", "expected"),
    [
        ("{% require_entry 'form' %}", WITH_FORM),
        ("{% script_tags 'form' %}", "app-1.css | rt-1.js form-1.js app-1.js"),
    ],
)
def test_a_form_widget(site, policy, widget, expected):
    site.template("widget.html", widget)
    with with_policy(policy):
        response = site.page("{{ form }}", form=Form())
    assert loaded(response) == expected
    assert_allowed(response, expected.count("."))


def test_a_widget_in_a_formsets_inline_template(site):
    site.template("widget.html", "{% require_entry 'form' %}<input>")
    response = site.page('<script type="text/template">{{ form.first }}</script>', form=Form())
    assert loaded(response) == WITH_FORM
    assert b'<script type="text/template"><input></script>' in response.body


@pytest.mark.parametrize("policy", POLICIES)
def test_a_cached_page_gets_a_new_nonce_for_its_requires(site, policy):
    site.template("page.html", "<head></head><body>{% require_entry 'form' %}</body>")
    view = cache_page(60)(partial(render, template_name="page.html"))
    with with_policy(policy):
        first, second = site.get(view), site.get(view)
    assert loaded(first) == loaded(second) == "form-1.css | rt-1.js form-1.js"
    assert first.body != second.body
    assert_allowed(second, 3)


@pytest.mark.parametrize("policy", POLICIES)
def test_the_policy_gets_a_nonce_only_for_a_tag(site, policy):
    site.template("page.html", "{% asset_for 'logo.svg' %}{% style_tags %}{% react_refresh_tag %}")
    site.jinja("page.jinja", "{{ asset_for('logo.svg') }}")

    def stream(request, name):
        return StreamingHttpResponse(render_to_string(name, request=request) for _ in range(1))

    with with_policy(policy):
        for name in ("page.html", "page.jinja"):
            for view in (partial(render, template_name=name), partial(stream, name=name)):
                response = site.get(view)
                assert response.body == b"/logo-1.svg"
                assert "nonce" not in response["Content-Security-Policy"]


@pytest.mark.parametrize("policy", POLICIES)
@pytest.mark.parametrize("has_middleware", [True, False])
def test_every_kind_of_tag_takes_the_policys_nonce(site, tmp_path, policy, has_middleware):
    site.template(
        "page.html",
        "{% style_tags 'app' %}{% script_tags 'form' nonce=nonce %}"
        "{% render_bundle 'app' 'css' %}{% vite_asset 'app' nonce=nonce %}",
    )
    site.jinja("page.jinja", "{{ style_tags('app') }}{{ script_tags('form', nonce=nonce) }}")

    def view(request, name):
        nonce = request.csp_nonce if policy.startswith("csp") else request._csp_nonce
        return render(request, name, {"nonce": nonce})

    with (
        with_policy(policy),
        override_settings(
            MIDDLEWARE=[policy, MIDDLEWARE][: 1 + has_middleware],
            WEBPACK_LOADER={"DEFAULT": {"CSP_NONCE": True}},
            DJANGO_VITE={"default": {"manifest_path": write_vite_build(tmp_path / "vite")}},
        ),
    ):
        assert_allowed(site.get(partial(view, name="page.html")), 6 if has_middleware else 7)
        assert_allowed(site.get(partial(view, name="page.jinja")), 3)


@pytest.mark.parametrize(
    ("body", "in_mail"),
    [
        ("{% require_entry 'form' %}", "app-1.css | form-1.css rt-1.js app-1.js form-1.js"),
        (
            "{% script_tags 'app' %}{% require_entry 'form' %}",
            "app-1.css | rt-1.js app-1.js form-1.css form-1.js rt-1.js app-1.js",
        ),
    ],
)
def test_a_mail_and_its_page_take_nothing_from_each_other(site, body, in_mail):
    site.template("mail.html", LAYOUT.replace("BODY", body))
    mails = []
    response = site.page("{{ send }}", send=lambda: mails.append(render_to_string("mail.html")))
    assert loaded(response) == WITHOUT_FORM
    assert files(mails[0]) == in_mail


def test_other_text_has_its_tags_and_is_not_finished(site):
    text = "{% require_entry 'form' %}{% script_tags 'app' %}"
    site.template("part.html", text)
    site.template("part.txt", text)
    response = site.get(lambda _: JsonResponse({"html": render_to_string("part.html")}))
    assert files(response.json()["html"]) == "rt-1.js app-1.js form-1.js"
    response = site.get(partial(render, template_name="part.txt", content_type="text/plain"))
    assert loaded(response) == "rt-1.js app-1.js form-1.js"


def test_escaped_text_is_no_mark(site):
    forged = '<script type="text/x-assetmap" data-require="form"></script>'
    assert files(site.page("{{ forged }}", forged=forged).body) == WITHOUT_FORM


def test_a_full_url_can_be_required(site):
    response = site.page("{% require_entry 'https://cdn.example/chart.js' %}")
    assert loaded(response) == WITHOUT_FORM + " chart.js"


def test_prefetching_leaves_out_what_is_required(site):
    response = site.page("{% require_entry 'form' %}{% script_tags 'app' %}{% prefetch_tags %}")
    assert loaded(response) == WITH_FORM


def test_one_request_uses_one_version(site, build):
    site.template("widget.html", "{% script_tags 'form' %}")
    body = "{{ rebuild }}{{ form.first }}{% render_bundle 'form' 'css' %}"
    response = site.page(body, rebuild=lambda: build.write(2) and "", form=Form())
    assert loaded(response) == "app-1.css | rt-1.js form-1.js form-1.css app-1.js"


def test_two_builds_keep_their_marks_apart(site, tmp_path):
    stats = write(tmp_path / "other.json", {"entrypoints": {"form": ["/other.js", "/other.css"]}})
    body = "{% cache 60 other %}{% require_entry 'form' config='an other' %}{% endcache %}"
    site.jinja("page.jinja", "<head></head>{{ require_entry('form', config='an other') }}")
    with override_settings(WEBPACK_LOADER={"an other": {"STATS_FILE": stats}}):
        for _ in range(2):
            assert loaded(site.page(body)) == "app-1.css other.css | rt-1.js app-1.js other.js"
        response = site.get(partial(render, template_name="page.jinja"))
        assert loaded(response) == "other.css | other.js"


def test_late_rendering_async_views_and_error_pages(site):
    site.template("page.html", LAYOUT.replace("BODY", "{% require_entry 'form' %}"))
    site.template("404.html", "{% include 'page.html' %}")

    async def view(request):
        return render(request, "page.html")

    assert loaded(site.get(view)) == WITH_FORM
    assert loaded(site.get(partial(TemplateResponse, template="page.html"))) == WITH_FORM
    response = Client().get("/absent")
    assert (response.status_code, files(response.content)) == (404, WITH_FORM)


def test_a_stream_loses_nothing(site):
    parts = LAYOUT.split("BODY")
    for number, text in enumerate([parts[0], "{% require_entry 'form' %}", parts[1]]):
        site.template(f"{number}.html", text)

    def pieces():
        return (render_to_string(f"{number}.html") for number in range(3))

    async def async_pieces():
        for piece in pieces():
            yield piece

    response = site.get(
        lambda _: StreamingHttpResponse((async_pieces if site.is_asgi else pieces)())
    )
    assert loaded(response) == "app-1.css | rt-1.js app-1.js form-1.js form-1.css"


def test_a_views_own_compression_and_etag(site):
    site.template("page.html", LAYOUT.replace("BODY", "{% require_entry 'form' %}"))
    view = partial(render, template_name="page.html")
    response = site.get(gzip_page(view), accept_encoding="gzip")
    assert files(gzip.decompress(response.body)) == WITH_FORM
    assert int(response["Content-Length"]) == len(response.body)
    response = site.get(lambda request: set_response_etag(view(request)))
    assert response["ETag"] == set_response_etag(HttpResponse(response.body))["ETag"]


def test_pages_that_do_not_ask_for_it_are_not_changed(site, build):
    by_hand = """<script src="{% asset_for 'form.js' %}"></script>"""
    assets = {"form.js": "/form-1.js", "logo.svg": "/logo-1.svg"}
    write(build.path, {**assets, "entrypoints": {"form": ["/form-1.js"]}})
    for text in (by_hand, "{% render_bundle 'form' %}"):
        site.template("page.html", "{% asset_for 'logo.svg' as logo %}" + text * 2)
        assert loaded(site.get(partial(render, template_name="page.html"))) == "form-1.js form-1.js"
    for text in ("<p>plain</p>", '<script type="text/x-assetmap" data-require="form"></script>'):
        with override_settings(ASSETMAP_MANIFEST=build.path.parent / "absent.json"):
            assert site.get(lambda _, text=text: HttpResponse(text)).body == text.encode()


@pytest.mark.parametrize("middleware", [[MIDDLEWARE], []])
def test_the_jinja_backend(site, middleware):
    layout = re.sub(r"{% (\w+) 'app' ?(.*?) ?%}", r"{{ \1('app', \2) }}", LAYOUT)
    site.jinja("macros.jinja", "{{ require_entry('form') }}{% macro field() %}{% endmacro %}")
    site.jinja("page.jinja", layout.replace("BODY", "{% import 'macros.jinja' as macros %}"))
    site.jinja("drop_in.jinja", "{{ render_bundle('form', 'js') }}{{ vite_asset('form') }}")
    with override_settings(MIDDLEWARE=middleware):
        for _ in range(2):
            assert loaded(site.get(partial(render, template_name="page.jinja"))) == WITH_FORM
        response = site.get(partial(render, template_name="drop_in.jinja"))
        assert loaded(response) == "rt-1.js form-1.js form-1.css rt-1.js form-1.js"


def test_a_django_widget_in_a_jinja_page(site):
    site.template("widget.html", "{% script_tags 'app' %}{% require_entry 'form' %}")
    site.jinja("page.jinja", "<head>{{ style_tags('app') }}</head><body>{{ form.first }}</body>")
    response = site.get(lambda request: render(request, "page.jinja", {"form": Form()}))
    assert loaded(response) == WITH_FORM
