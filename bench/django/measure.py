"""Whole requests to one Django application, with each incumbent and with assetmap in its place.

bench/run.py describes the arguments and the output.
"""

import os
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from statistics import median

from servers import free_port, http_get, running

HERE = Path(__file__).resolve().parent
INCUMBENTS = {"webpack": "webpack_loader", "vite": "django_vite"}
WARM_UP_REQUESTS = 50
REQUESTS_PER_ROUND = 80


@contextmanager
def serving(builds: Path, bundler: str, app: str) -> Iterator[int]:
    """The port of the application under gunicorn, with `app` in INSTALLED_APPS."""
    port = free_port()
    options = ["--workers=1", "--no-control-socket", "--log-level=warning"]
    application = "django.core.wsgi:get_wsgi_application()"
    with running(
        [sys.executable, "-m", "gunicorn", *options, f"--bind=127.0.0.1:{port}", application],
        port,
        cwd=HERE,
        DJANGO_SETTINGS_MODULE="shop.settings",
        BUILDS=builds,
        BUNDLER=bundler,
        ASSETS_APP=app,
        PYTHONHASHSEED=0,  # Or one side's dicts could be luckier than the other's.
    ):
        yield port


def check_same_page(ours: int, peer: int) -> None:
    status, page = http_get(ours)
    assert (status, page) == http_get(peer), page
    assert (status, page.count("/static/"), page.count("<a ")) == (200, 3, 51), page


def median_nanoseconds(ports: list[int], requests: int) -> list[float]:
    """For each port. They take turns at every request, so that both meet the same noise."""
    times: dict[int, list[int]] = {port: [] for port in ports}
    for _ in range(requests):
        for port in ports:
            start = time.perf_counter_ns()
            status, page = http_get(port)
            times[port].append(time.perf_counter_ns() - start)
            assert status == 200, page
    return [median(times[port]) for port in ports]


def measure(builds: Path, rounds: int) -> None:
    # The servers inherit this. On different cores, one side could have a busier one.
    os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    for bundler, incumbent in INCUMBENTS.items():
        with ExitStack() as servers:
            apps = ("assetmap.django", incumbent)
            ports = [servers.enter_context(serving(builds, bundler, app)) for app in apps]
            check_same_page(*ports)
            if rounds:
                median_nanoseconds(ports, WARM_UP_REQUESTS)
            for _ in range(rounds):
                print(f"django-request-{bundler}", *median_nanoseconds(ports, REQUESTS_PER_ROUND))


if __name__ == "__main__":
    measure(Path(sys.argv[1]).resolve(), int(sys.argv[2]))
