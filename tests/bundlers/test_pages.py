"""Tags from real builds of Vite and esbuild, against Vite's own HTML and in Chromium."""

import json
import shutil
import sys
from contextlib import contextmanager
from html.parser import HTMLParser
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

from servers import free_port, running

POLICY = "script-src 'nonce-n0nce'; style-src 'nonce-n0nce'"


class Tags(HTMLParser):
    """What a page loads in a current browser, and its import map."""

    def __init__(self, html):
        super().__init__()
        self.loads, self.crossorigin, self.import_map = [], set(), None
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        attributes = dict(attributes)
        self.is_import_map = attributes.get("type") == "importmap"
        if self.is_import_map:
            assert not any("module" in role for role, _ in self.loads), "the map comes too late"
        url = attributes.get("src") or attributes.get("href")
        if url and "nomodule" not in attributes:
            self.loads.append((attributes.get("type") or attributes["rel"], url))
            self.crossorigin |= {url} if "crossorigin" in attributes else set()

    def handle_data(self, data):
        if data.strip() and self.is_import_map:
            assert self.import_map is None
            self.import_map = json.loads(data)

    def urls(self, wanted):
        return [url for role, url in self.loads if role == wanted]


@pytest.fixture(scope="module")
def vite(build):
    return build("vite.mjs")


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"))


@contextmanager
def visit(browser, public, tags):
    """Serve the tags under a policy that allows only their nonce."""
    policy = f'<meta http-equiv="Content-Security-Policy" content="{POLICY}">'
    icon = '<link rel="icon" href="data:,">'
    (public / "page.html").write_text(f"<!doctype html>{policy}{icon}{tags}<h1>Title</h1>")
    port, problems = free_port(), []
    server = [sys.executable, "-m", "http.server", "--bind=127.0.0.1", port]
    with running(server, port, public), browser.new_context() as context:
        page = context.new_page()
        page.on("console", lambda message: problems.append(message.text))
        page.on("pageerror", lambda error: problems.append(str(error)))
        page.goto(f"http://127.0.0.1:{port}/page.html")
        yield page, problems


def assert_runs(page, problems):
    for _ in range(600):
        if page.evaluate("window.ran?.length") == 3 or problems:
            break
        page.wait_for_timeout(50)
    assert (page.evaluate("window.ran"), problems) == (["shared", "app", "lazy"], [])
    expect(page.locator("h1")).to_have_css("color", "rgb(1, 2, 3)")


@pytest.mark.parametrize("variant", ["plain", "import-map", "cdn", "legacy"])
def test_the_tags_are_those_of_vites_own_page(assetmap, vite, variant):
    folder = vite / variant / "public/build"
    base = "https://cdn.example/" if variant == "cdn" else "/build/"
    own = Tags((folder / "index.html").read_text())
    ours = Tags(assetmap("tags", folder, "index", "--base-url", base))
    assert own.urls("module") and bool(own.import_map) == (variant == "import-map")
    for role in ("module", "modulepreload", "stylesheet"):
        assert ours.urls(role) == own.urls(role)
    assert ours.import_map == own.import_map
    assert ours.crossorigin == (set(own.urls("stylesheet")) if variant == "cdn" else set())


@pytest.mark.parametrize("variant", ["plain", "import-map", "import-map-relative", "legacy"])
def test_a_vite_page_runs_under_a_nonce(assetmap, vite, browser, variant):
    public = vite / variant / "public"
    tags = assetmap("tags", public / "build", "index", "--base-url=/build/", "--nonce=n0nce")
    with visit(browser, public, tags) as (page, problems):
        assert_runs(page, problems)
        expect(page.locator("h1")).to_have_css("font-size", "7px")


@pytest.mark.parametrize("removed", ["importmap", "csp-nonce"])
def test_it_does_not_without_its_import_map_or_its_meta_tag(assetmap, vite, browser, removed):
    public = vite / "import-map/public"
    tags = assetmap("tags", public / "build", "index", "--base-url=/build/", "--nonce=n0nce")
    rest = "\n".join(line for line in tags.splitlines() if removed not in line)
    with visit(browser, public, rest) as (page, problems), pytest.raises(AssertionError):
        assert_runs(page, problems)


def test_vites_dev_server_under_a_base(assetmap, vite, browser, tmp_path):
    root, port = vite / "plain", free_port()
    command = ["node", Path(__file__).parent / "node_modules/vite/bin/vite.js", "--base=/build/"]
    with running([*command, "--host=127.0.0.1", f"--port={port}", "--strictPort"], port, root):
        server = f"--dev-server=http://127.0.0.1:{port}/build/"
        tags = assetmap("tags", root / "public/build", "src/app.js", server, "--nonce=n0nce")
        with visit(browser, tmp_path, tags) as (page, _):
            assert_runs(page, [])


@pytest.mark.parametrize("variant", ["iife", "esm"])
def test_an_esbuild_page_runs(assetmap, build, browser, variant):
    root = build("esbuild.cjs") / variant
    tags = assetmap("tags", root / "priv/static/assets/js", "app", "--nonce=n0nce")
    assert tags == assetmap("tags", root / "assets/meta.json", "js/app.js", "--nonce=n0nce")
    assert ("modulepreload" in tags) == ('type="module"' in tags) == (variant == "esm")
    with visit(browser, root / "priv/static", tags) as (page, problems):
        assert_runs(page, problems)
