"""Laravel's `@vite` under FPM, alone and as a part of whole requests.

It takes a number of rounds, and prints what bench/run.py describes. It needs a Laravel that has
`@vite`, and nothing of Python's but the standard library.
"""

import json
import sys
import tempfile
import time
from pathlib import Path
from statistics import median
from urllib.parse import urlencode

from servers import fastcgi_get, free_port, php_fpm, running

HERE = Path(__file__).resolve().parent
SIDES = ("assetmap", "stock")
CASES = {
    "200": (200, {}),
    "2000": (2_000, {}),
    "callback-200": (200, {"callback": 1}),
}


def vite_manifest(size: int) -> dict[str, object]:
    """Two entries with five imports and three chunk stylesheets, among pages that load lazily."""

    def chunk(source: str, **more: object) -> dict[str, object]:
        name, extension = source.rsplit("/", 1)[-1].split(".")
        return {"file": f"assets/{name}-Dx8q2LkA.{extension}", "name": name, "src": source, **more}

    shared = [f"_shared-{index}.js" for index in range(5)]
    pages = [f"resources/js/Pages/Section/Page{index}.js" for index in range(size - 7)]
    return {
        **{
            key: chunk(key, css=[f"assets/{key}.css"][: int(index < 3)])
            for index, key in enumerate(shared)
        },
        **{page: chunk(page, isDynamicEntry=True, imports=shared[:2]) for page in pages},
        "resources/css/app.css": chunk("resources/css/app.css", isEntry=True),
        "resources/js/app.js": chunk(
            "resources/js/app.js", isEntry=True, imports=shared, dynamicImports=pages
        ),
    }


def measure(root: Path, rounds: int) -> None:
    port = free_port()
    for size, _ in CASES.values():
        manifest = root / str(size) / "public/build/manifest.json"
        manifest.parent.mkdir(parents=True, exist_ok=True)
        manifest.write_text(json.dumps(vite_manifest(size), indent=2))

    def request(side: str, case: str) -> tuple[str, int, int]:
        """The page, and the nanoseconds of `@vite` and of the whole request."""
        size, more = CASES[case]
        query = urlencode({"side": side, "folder": root / str(size), **more})
        start = time.perf_counter_ns()
        status, body = fastcgi_get(port, HERE / "index.php", query)
        whole = time.perf_counter_ns() - start
        assert status == 200, body
        page, call = body.rsplit(maxsplit=1)
        return page, int(call), whole

    # As in production, OPcache does not stat its scripts. It must also take the ones just written.
    opcache = ["-d", "opcache.validate_timestamps=0", "-d", "opcache.file_update_protection=0"]
    with running([*php_fpm(root, port, workers=1), *opcache], port):
        for case in CASES:
            ours, stock = (request(side, case)[0] for side in SIDES)
            assert ours == stock and ours.count("<link") == 14, (ours, stock)
        for _ in range(rounds):
            for case in CASES:
                times = [[request(side, case)[1:] for _ in range(20)] for side in SIDES]
                for index, row in enumerate(("vite", "laravel-request")):
                    print(
                        f"{row}-{case}", *(median(pair[index] for pair in side) for side in times)
                    )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        measure(Path(folder), int(sys.argv[1]))
