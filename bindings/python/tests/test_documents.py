"""Jinja and Flask templates whose parts are evaluated in another order than they are printed."""

import asyncio
import gzip
import io
import re
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from flask import (
    Flask,
    Response,
    jsonify,
    render_template,
    render_template_string,
    request,
    send_file,
    stream_template,
)
from jinja2 import DictLoader, Environment
from jinja2.nativetypes import NativeEnvironment
from markupsafe import Markup
from werkzeug.http import generate_etag

import assetmap
from assetmap.flask import AssetMap
from assetmap.jinja import install

TEMPLATES = {
    "layout.html": "<!doctype html><head>{{ style_tags('app') }}</head><body>"
    "{% block body %}{% endblock %}{{ script_tags('app', defer=True) }}</body>",
    "imported.html": "{{ require_entry('form') }}{% macro field() %}<input>{% endmacro %}",
    "widget.html": "{{ require_entry('form') }}<form></form>",
    "mail.html": "<html><head></head><body>{{ require_entry('form') }}</body></html>",
    "mail.txt": "{{ require_entry('form') }}{{ asset_for('logo.svg') }}",
}
WITH_FORM = (["app.css", "form.css"], ["rt.js", "app.js", "form.js"])
WITHOUT_FORM = (["app.css"], ["rt.js", "app.js"])


def files(html):
    """Those in the head, and those after it."""
    assert "assetmap" not in html
    parts = html.replace("-1.", ".").split("</head>")
    return tuple(re.findall(r'(?:src|href)="/(.*?)"', part) for part in parts)


def in_layout(body):
    return "{% extends 'layout.html' %}{% block body %}" + body + "{% endblock %}"


def helpers():
    kept = {}

    def cache(key, caller):
        if key not in kept:
            kept[key] = caller()
        return kept[key]

    return {"cache": cache}


@pytest.fixture(params=[False, True], ids=["sync", "async"])
def env(request, build):
    environment = Environment(
        loader=DictLoader(TEMPLATES),
        autoescape=True,
        extensions=["jinja2.ext.do"],
        enable_async=request.param,
    )
    install(environment, assetmap.Resolver(build.path))
    return environment


@pytest.fixture
def app(build, tmp_path):
    app = Flask("site", root_path=str(tmp_path))
    app.testing = True
    app.jinja_loader = DictLoader(dict(TEMPLATES))
    app.jinja_env.globals.update(helpers())
    AssetMap(app, poll_interval_ms=0)
    return app


def get(app, view, **options):
    if "index" not in app.view_functions:
        app.add_url_rule("/", "index", view)
    return app.test_client().get("/", **options)


def page(app, body):
    return app.jinja_env.from_string(in_layout(body))


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("{% include 'widget.html' %}", WITH_FORM),
        ("{% include 'widget.html' without context %}", WITH_FORM),
        ("{% do require_entry('form') %}", WITH_FORM),
        ("{% from 'imported.html' import field %}{{ field() }}", WITH_FORM),
        ("{% import 'imported.html' as form with context %}", WITH_FORM),
        ("<script type='text/template'>{% include 'widget.html' %}</script>", WITH_FORM),
        ("{% set unused %}{{ script_tags('form') }}{% endset %}", WITHOUT_FORM),
        (
            "{% if self.js() %}{% endif %}{% if false %}{% block js %}{{ script_tags('form') }}"
            "{% endblock %}{% endif %}",
            WITHOUT_FORM,
        ),
    ],
)
def test_every_render_has_each_file_once_and_in_order(env, body, expected):
    template = env.from_string(in_layout(body))
    for _ in range(2):
        html = template.render()
        assert files(html) == expected
        assert html.count(" defer>") == len(expected[1])
    head, rest = files("".join(template.generate()))
    assert [name for name in head + rest if name.endswith(".js")] == expected[1]
    assert sorted(name for name in head + rest if name.endswith(".css")) == expected[0]


def test_a_block_rendered_alone_has_what_it_requires(env):
    template = env.from_string("{% block b %}{% include 'widget.html' %}{% endblock %}")
    pieces = template.blocks["b"](template.new_context())

    async def collect():
        return [piece async for piece in pieces]

    html = "".join(asyncio.run(collect()) if env.is_async else pieces)
    assert files(html) == (["form.css", "rt.js", "form.js"],)
    child = env.from_string(in_layout("{{ super() }}{{ self.body.name }}"))
    assert files(child.render()) == WITHOUT_FORM


def test_a_template_that_is_not_html_is_left_as_it_renders(env):
    assert env.get_template("mail.txt").render() == "/logo-1.svg"


def test_repeats_that_a_template_writes_by_hand_stay(tmp_path):
    (tmp_path / "manifest.json").write_text('{"ad.js": "/ad-1.js"}')
    env = NativeEnvironment()
    install(env, assetmap.Resolver(tmp_path))
    tag = "<script src={{ asset_for('ad.js') }}></script>"
    assert env.from_string(tag * 2).render() == "<script src=/ad-1.js></script>" * 2
    assert env.from_string("{{ [1] }}").render() == [1]


def test_a_page_without_helpers_needs_no_manifest_and_no_nonce(tmp_path):
    env = Environment()
    install(env, assetmap.Resolver(tmp_path, lazy=True), nonce=lambda: 1 / 0)
    assert env.from_string("<html>{{ 1 }}").render() == "<html>1"


@pytest.mark.parametrize(
    ("cached", "expected"),
    [
        ("{% include 'widget.html' %}", WITH_FORM),
        ("{{ script_tags('form') }}", (["app.css"], ["rt.js", "form.js", "app.js"])),
    ],
)
def test_a_cached_fragment_serves_later_pages(app, cached, expected):
    template = page(app, "{% call cache(1) %}" + cached + "{% endcall %}")
    for _ in range(2):
        assert files(get(app, lambda: render_template(template)).text) == expected


def test_a_cached_fragment_does_not_keep_what_its_first_page_required(app):
    template = app.jinja_env.from_string(
        "{{ require_entry('form') if request.args }}"
        "{% call cache(1) %}{{ script_tags('app') }}{% endcall %}"
        "{% call cache(2) %}{{ script_tags('app') }}{% endcall %}"
    )
    first, later = (get(app, lambda: render_template(template), query_string=q) for q in ("a", ""))
    assert files(first.text) == (["rt.js", "app.js", "form.js", "form.css"],)
    assert files(later.text) == (["rt.js", "app.js"],)


def test_a_cached_mark_gets_each_requests_nonce_and_build(app, build):
    template = page(app, "{% call cache(1) %}{% include 'widget.html' %}{% endcall %}")

    def view():
        request.csp_nonce = request.args["n"]
        return render_template(template)

    for number in (1, 2):
        build.write(number)
        html = get(app, view, query_string={"n": number}).text
        assert f'<script src="/form-{number}.js" nonce="{number}" defer>' in html


def test_a_mail_and_the_view_that_renders_it_take_nothing_from_each_other(app, build):
    mails = []

    def send():
        build.write(2)
        mails.append(render_template("mail.html"))
        return ""

    app.config["ASSETMAP_LINK_HEADER"] = True
    response = get(app, lambda: render_template(page(app, "{{ send() }}"), send=send))
    assert files(response.text) == WITHOUT_FORM
    assert files(mails[0]) == (["form.css"], ["rt.js", "form.js"])
    assert "form" not in response.headers["Link"]


@pytest.mark.parametrize("is_nested", [False, True])
def test_a_part_rendered_by_itself_joins_its_page(app, is_nested):
    def part():
        return Markup(render_template("widget.html"))

    def view():
        early = None if is_nested else part()
        return render_template(page(app, "{{ early or part() }}"), early=early, part=part)

    app.config["ASSETMAP_LINK_HEADER"] = True
    response = get(app, view)
    assert files(response.text) == WITH_FORM
    assert response.headers["Link"].count("form") == 2


def test_a_response_is_finished_before_it_is_compressed_and_its_headers_stay_true(app):
    @app.after_request
    def compress(response):
        if request.args:
            response.set_data(gzip.compress(response.get_data()))
            response.content_encoding = "gzip"
        return response

    def view():
        response = Response(f"<head></head>{render_template('widget.html')}")
        response.add_etag()
        return response.make_conditional(request)

    response = get(app, view)
    assert files(response.text) == (["form.css"], ["rt.js", "form.js"])
    assert response.content_length == len(response.data)
    assert response.get_etag() == (generate_etag(response.data), False)
    assert get(app, view, headers={"If-None-Match": response.headers["ETag"]}).status_code == 304
    assert gzip.decompress(get(app, view, query_string="z").data) == response.data


REPEATS = b'<script src="/rt-1.js"></script>' * 2


@pytest.mark.parametrize(
    "respond",
    [
        lambda: Response(REPEATS, mimetype="text/plain"),
        lambda: Response(REPEATS, headers={"Content-Encoding": "identity"}),
        lambda: Response(REPEATS, status=206),
        lambda: Response(iter([REPEATS])),
        lambda: send_file(io.BytesIO(REPEATS), mimetype="text/html"),
    ],
)
def test_other_responses_are_untouched(app, respond):
    assert get(app, respond).data == REPEATS


def test_a_fragment_in_json_has_its_tags(app):
    template = app.jinja_env.from_string("{% include 'widget.html' %}{{ script_tags() }}")
    html = get(app, lambda: jsonify(render_template(template))).json
    assert files(html) == (["rt.js", "form.js", "form.css"],)


def test_a_streamed_page_loses_nothing(app):
    template = page(app, "{{ script_tags('app') }}{% include 'widget.html' %}")
    html = get(app, lambda: stream_template(template)).text
    assert files(html) == (["app.css"], ["rt.js", "app.js", "form.js", "form.css"])


def test_finish_gives_back_the_kind_of_text_that_it_got(build):
    finish = assetmap.Resolver(build.path).page().finish
    tag = '<script src="/rt-1.js"></script>'
    for convert, odd in [(str, "\ud800"), (Markup, "é"), (str.encode, "é")]:
        finished = finish(convert(tag + odd + tag))
        assert (finished, type(finished)) == (convert(tag + odd), type(convert("")))
    with pytest.raises(TypeError):
        finish(None)


def test_requests_that_share_an_environ_each_get_the_newest_build(app, build):
    environ = app.test_request_context().request.environ
    for number in (1, 2):
        build.write(number)
        with app.request_context(environ):
            assert render_template("mail.txt") == f"/logo-{number}.svg"


def test_one_render_does_not_wait_for_another(build):
    both = threading.Barrier(2, timeout=20)
    env = Environment()
    install(env, assetmap.Resolver(build.path), nonce=lambda: f"n{both.wait()}")
    template = env.from_string("{{ style_tags('app') }}")
    with ThreadPoolExecutor(2) as pool:
        pages = sorted(pool.map(template.render, [{}, {}]))
    assert pages == [f'<link rel="stylesheet" href="/app-1.css" nonce="n{n}">' for n in (0, 1)]


def test_a_page_that_asks_for_nothing_is_as_without_assetmap(app, tmp_path):
    stock = Flask("site", root_path=str(tmp_path))
    text = "<!doctype html><script src='{{ url_for('static', filename='a.js') }}'></script>é{{ 1 }}"
    ours, theirs = (get(each, lambda: render_template_string(text)) for each in (app, stock))
    assert (ours.data, list(ours.headers)) == (theirs.data, list(theirs.headers))
