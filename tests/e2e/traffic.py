"""Bounded traffic against a forking server, which checks every page while builds are deployed."""

import re
import sys
import threading
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

from servers import eventually, fastcgi_get, free_port, http_get, php_fpm, running

APPS = Path(__file__).parent / "apps"
WORKERS, CLIENTS = 2, 4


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


def under_traffic(name, source, deploy, most_requests):
    """Run `deploy`, which gives the last build's number. Counts the pages of each build."""
    port, finished, newest = free_port(), threading.Event(), {}
    command, get = server(name, source.parents[1], port)

    def browse():
        pages = Counter()
        for _ in range(most_requests // CLIENTS):
            status, page = get()
            builds = re.findall(r"-(\d+)\.\w+", page)
            assert (status, builds) == (200, builds[:1] * 4), page
            newest[page.split()[0]] = int(builds[0])
            pages[builds[0]] += 1
            if finished.wait(0.001):
                break
        return pages

    with running(command, port, APPS, MANIFEST=source), ThreadPoolExecutor(CLIENTS) as pool:
        clients = [pool.submit(browse) for _ in range(CLIENTS)]
        try:
            eventually(
                "every worker has answered",
                lambda: len(newest) == WORKERS or any(client.done() for client in clients),
            )
            last = deploy()
            eventually(
                "every worker has the last build", lambda: list(newest.values()) == [last] * WORKERS
            )
        finally:
            finished.set()
            pages = sum((client.result() for client in clients), Counter())
    return pages
