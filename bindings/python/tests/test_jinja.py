import asyncio
import re

import pytest
from jinja2 import DictLoader, Environment
from starlette.applications import Starlette
from starlette.routing import Route
from starlette.templating import Jinja2Templates
from starlette.testclient import TestClient

import assetmap
from assetmap.jinja import install

TEMPLATES = {
    "layout.html": "{% block body %}{% endblock %}{{ script_tags('app') }}",
    "macros.html": "{% macro form() %}{{ require_entry('form') }}{% endmacro %}",
    "page.html": """{% extends 'layout.html' %}{% from 'macros.html' import form %}
        {% block body %}{% include 'logo.html' %}{{ form() }}{% endblock %}""",
    "logo.html": "<img src=\"{{ asset_for('logo.svg') }}\">",
}


def sources(html):
    return re.findall(r'src="(.*?)"', html)


def expected(number):
    return [
        f"/{name}-{number}.{kind}"
        for name, kind in [("logo", "svg"), ("rt", "js"), ("app", "js"), ("form", "js")]
    ]


def environment(build, **options):
    env = Environment(loader=DictLoader(TEMPLATES), autoescape=True, **options)
    install(env, assetmap.Resolver(build.path, poll_interval_ms=0))
    return env


@pytest.mark.parametrize("enable_async", [False, True])
def test_each_render_is_one_document(build, enable_async):
    template = environment(build, enable_async=enable_async).get_template("page.html")
    for number in (1, 2):
        build.write(number)
        assert sources(template.render()) == expected(number)
        assert sources("".join(template.generate())) == expected(number)


def test_interleaved_streams_keep_their_own_version(build):
    template = environment(build).get_template("page.html")
    first = template.generate()
    pieces = [next(first)]
    while "logo" not in pieces[-1]:
        pieces.append(next(first))
    build.write(2)
    assert sources(template.render()) == expected(2)
    assert sources("".join([*pieces, *first])) == expected(1)


def test_concurrent_tasks_do_not_share_a_page(build):
    template = environment(build, enable_async=True).from_string(
        "{{ script_tags('app') }}{{ pause(0) }}{{ script_tags('form') }}"
    )

    async def render_two():
        return await asyncio.gather(*(template.render_async(pause=asyncio.sleep) for _ in range(2)))

    assert [sources(html) for html in asyncio.run(render_two())] == [expected(1)[1:]] * 2


def test_starlette_needs_one_call(build):
    templates = Jinja2Templates(env=Environment(loader=DictLoader(TEMPLATES), autoescape=True))
    install(templates.env, assetmap.Resolver(build.path), nonce=lambda: "n")
    app = Starlette(
        routes=[Route("/", lambda request: templates.TemplateResponse(request, "page.html"))]
    )
    html = TestClient(app).get("/").text
    assert (sources(html), html.count('nonce="n"')) == (expected(1), 4)
