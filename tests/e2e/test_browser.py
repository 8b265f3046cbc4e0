"""Real bundlers build the example front end, the example apps serve it, and Chromium loads it."""

import shutil
import subprocess
from collections import Counter
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect, sync_playwright

from servers import CHECKOUT, eventually, free_port, http_get, running

FRONTEND = CHECKOUT / "examples/frontend"
BUILD_SCRIPTS = {
    "manifest-plugin": "build",
    "assets-plugin": "build:assets-plugin",
    "assets-manifest": "build:assets-manifest",
    "mix": "build:mix",
    "vite": "build:vite",
}
APPS = sorted(run.parent.name for run in CHECKOUT.glob("examples/*/run"))
IN_ORDER = ["shared", "app", "admin", "lazy"]


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"))


def copy_frontend(folder):
    shutil.copytree(
        FRONTEND, folder, ignore=shutil.ignore_patterns("node_modules", "dist"), dirs_exist_ok=True
    )
    (folder / "node_modules").symlink_to(FRONTEND / "node_modules")
    return folder


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    frontend = copy_frontend(tmp_path_factory.mktemp("frontend"))
    for script in BUILD_SCRIPTS.values():
        subprocess.run(["npm", "run", script], cwd=frontend, check=True)
    return frontend / "dist"


@contextmanager
def example(app, public, **environment):
    port = free_port()
    with running(
        [CHECKOUT / "examples" / app / "run"], port, PORT=port, PUBLIC_DIR=public, **environment
    ):
        yield port


@contextmanager
def visit(browser, port):
    """Give the page, what went wrong on it, and how often each script and style was fetched."""
    with browser.new_context() as context:
        page, problems, fetched = context.new_page(), [], Counter()
        page.on(
            "console",
            lambda message: message.type in ("error", "warning") and problems.append(message.text),
        )
        page.on("pageerror", lambda error: problems.append(str(error)))
        page.on("requestfailed", lambda request: problems.append(request.url))
        page.on(
            "response", lambda response: response.status >= 400 and problems.append(response.url)
        )
        page.on(
            "request",
            lambda request: (
                request.resource_type in ("script", "stylesheet") and fetched.update([request.url])
            ),
        )
        response = page.goto(f"http://127.0.0.1:{port}/")
        assert "'nonce-" in response.headers["content-security-policy"]
        yield page, problems, fetched


def assert_page_works(browser, port, ran=IN_ORDER):
    with visit(browser, port) as (page, problems, fetched):
        expect(page.locator("#ran li")).to_have_text(ran, timeout=30_000)
        expect(page.locator("h1")).to_have_css("color", "rgb(0, 102, 204)")
        expect(page.locator("#admin")).to_have_css("color", "rgb(204, 51, 0)")
        assert page.evaluate("document.querySelector('img').naturalWidth") == 48
        assert problems == []
        assert set(fetched.values()) == {1}, fetched


@pytest.mark.parametrize("app", APPS)
def test_every_app(browser, built, app):
    with example(app, built / ("mix" if app == "laravel" else "assets-manifest")) as port:
        assert_page_works(browser, port)


@pytest.mark.parametrize("bundler", BUILD_SCRIPTS)
def test_every_bundler(browser, built, bundler):
    with example("flask", built / bundler) as port:
        assert_page_works(browser, port)


def test_the_browser_enforces_the_digests_and_the_nonce(browser, built, tmp_path):
    public = shutil.copytree(built / "assets-manifest", tmp_path / "public")
    [admin] = public.glob("assets/admin.*.js")
    admin.write_text(admin.read_text() + "\n")
    with example("flask", public) as port, visit(browser, port) as (page, problems, _):
        expect(page.locator("#ran li")).to_have_text(["shared", "app", "lazy"], timeout=30_000)
        assert any("integrity" in problem for problem in problems)
        page.evaluate(
            "document.head.insertAdjacentHTML('beforeend', '<style>h1 { color: red }</style>')"
        )
        expect(page.locator("h1")).to_have_css("color", "rgb(0, 102, 204)")


def edit_app(frontend):
    source = frontend / "src/app.js"
    source.write_text(source.read_text().replace('record("app")', 'record("edited")'))
    return [name.replace("app", "edited") for name in IN_ORDER]


def test_webpack_in_watch_mode(browser, tmp_path):
    frontend = copy_frontend(tmp_path)
    public = frontend / "dist/manifest-plugin"

    def app_script():
        status, html = http_get(port)
        return status == 200 and html.split("/assets/app.")[-1][:8]

    # The app starts first, before there is any build.
    with example("flask", public) as port, running(["npm", "run", "watch"], cwd=frontend):
        eventually(
            "the first build is served", lambda: app_script() and list(public.glob("assets/lazy.*"))
        )
        assert_page_works(browser, port)
        before, ran = app_script(), edit_app(frontend)
        eventually(
            "the next build is served",
            lambda: (now := app_script()) != before and list(public.glob(f"assets/app.{now}.js")),
        )
        assert_page_works(browser, port, ran)


def test_vites_dev_server(browser, tmp_path):
    frontend, vite_port = copy_frontend(tmp_path), free_port()
    origin = f"http://127.0.0.1:{vite_port}"
    command = ["npm", "run", "dev:vite", "--", "--port", vite_port, "--strictPort"]
    # The built manifest gives the dev server the entries' short names.
    subprocess.run(["npm", "run", "build:vite"], cwd=frontend, check=True)
    with (
        running(command, vite_port, cwd=frontend),
        example("flask", frontend / "dist/vite", DEV_SERVER=origin) as port,
    ):
        assert http_get(port)[1].count(f"{origin}/@vite/client") == 1
        assert_page_works(browser, port)
        with visit(browser, port) as (page, _, _):
            expect(page.locator("#ran li")).to_have_text(IN_ORDER, timeout=30_000)
            ran = edit_app(frontend)
            # Vite's client reloads the open page by itself.
            expect(page.locator("#ran li")).to_have_text(ran, timeout=30_000)
        assert_page_works(browser, port, ran)
