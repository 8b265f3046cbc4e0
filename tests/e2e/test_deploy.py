"""Bounded traffic against forking servers, while builds are deployed under them."""

import json
import re
import shutil
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import pytest

from servers import eventually, fastcgi_get, free_port, http_get, php_fpm, running

APPS = Path(__file__).parent / "apps"
DEPLOYS, WORKERS, CLIENTS, MOST_REQUESTS = 100, 2, 4, 20_000


def manifest(number):
    files = [f"/runtime-{number}.js", f"/app-{number}.js", f"/app-{number}.css"]
    return json.dumps({"logo.svg": f"/logo-{number}.svg", "entrypoints": {"app": files}})


def swap_symlink(site, number):
    release = site / f"release-{number}"
    release.mkdir()
    (release / "manifest.json").write_text(manifest(number))
    (site / "next").symlink_to(release)
    (site / "next").replace(site / "current")
    shutil.rmtree(site / f"release-{number - 1}", ignore_errors=True)


def rewrite_in_place(site, number):
    text = manifest(number)
    with (site / "current/manifest.json").open("w") as file:
        for start in range(0, len(text), 30):
            time.sleep(0.002)
            file.write(text[start : start + 30])
            file.flush()


def server(name, site, port):
    """The command, and a function that asks for the page."""
    if name == "fpm":
        return php_fpm(site, port, WORKERS), partial(fastcgi_get, port, APPS / "index.php")
    commands = {
        "gunicorn": [
            sys.executable,
            "-m",
            "gunicorn",
            "--no-control-socket",
            f"--bind=127.0.0.1:{port}",
            "app:app",
        ],
        "puma": [
            "puma",
            "--environment=production",
            "--threads=1:2",
            f"--bind=tcp://127.0.0.1:{port}",
        ],
    }
    return [*commands[name], "--preload", f"--workers={WORKERS}"], partial(http_get, port)


@pytest.mark.parametrize("deploy", [rewrite_in_place, swap_symlink])
@pytest.mark.parametrize("name", ["gunicorn", "puma", "fpm"])
def test_no_request_fails_or_mixes_builds(tmp_path, name, deploy):
    swap_symlink(tmp_path, 0)
    port, finished, newest, seen = free_port(), threading.Event(), {}, set()
    command, get = server(name, tmp_path, port)

    def browse():
        for _ in range(MOST_REQUESTS):
            status, page = get()
            builds = re.findall(r"-(\d+)\.\w+", page)
            assert (status, builds) == (200, builds[:1] * 4), page
            newest[page.split()[0]] = int(builds[0])
            seen.add(builds[0])
            if finished.wait(0.001):
                return

    with (
        running(command, port, APPS, MANIFEST=tmp_path / "current/manifest.json"),
        ThreadPoolExecutor(CLIENTS) as pool,
    ):
        clients = [pool.submit(browse) for _ in range(CLIENTS)]
        try:
            eventually(
                "every worker has answered",
                lambda: len(newest) == WORKERS or any(client.done() for client in clients),
            )
            for number in range(1, DEPLOYS + 1):
                deploy(tmp_path, number)
                time.sleep(0.02)
            eventually(
                "every worker has the last build",
                lambda: list(newest.values()) == [DEPLOYS] * WORKERS,
            )
        finally:
            finished.set()
            for client in clients:
                client.result()
    assert len(seen) > 10, "the traffic saw too few builds to prove anything"
