"""Measures assetmap beside its peers, and prints the ratios.

Each language's program takes a folder of manifests and a number of rounds. It first checks that
both sides of each of its rows give the same answers. Then, for each round and row, it prints the
row's key, our figure and the peer's. With 0 rounds it only checks.
"""

import argparse
import os
import platform
import re
import subprocess
import sys
import tempfile
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from statistics import median
from urllib.parse import urlencode

import manifests
import report
from rows import FPM_TARGETS
from servers import CHECKOUT, PHP_EXTENSION, fastcgi_get, free_port, php_fpm, running

HERE = Path(__file__).resolve().parent
CORECLR = next(Path(sys.prefix).glob("lib/*/site-packages/dotnetcore2/bin/dotnet"))
PROGRAMS: dict[str, list[str | Path]] = {
    "core": [CHECKOUT / "target/release/assetmap-bench"],
    "python": [sys.executable, HERE / "python/measure.py"],
    "django": [sys.executable, HERE / "django/measure.py"],
    "php": ["php", "-d", PHP_EXTENSION, "-d", "opcache.enable_cli=1", HERE / "php/measure.php"],
    "ruby": ["env", "RAILS_ENV=production", "ruby", HERE / "ruby/measure.rb"],
    "elixir": [
        "elixir",
        "-pa",
        CHECKOUT / ".cache/mix/dev/lib/assetmap/ebin",
        HERE / "elixir/measure.exs",
    ],
    "dotnet": [CORECLR, CHECKOUT / ".cache/dotnet/Bench.exe"],
}
PARTS = [*PROGRAMS, "fpm", "laravel"]
#: The sides of request.php that each row compares, at each size.
FPM_ROWS = {
    "laravel": ("assetmap", "laravel"),
    "opcache": ("assetmap", "opcache"),
    "provider": ("provider", "laravel"),
    "floor": ("floor", "laravel"),
    "symfony": ("strategy", "symfony"),
}


def under_fpm(folder: Path, rounds: int) -> Iterator[str]:
    port = free_port()

    def request(side: str, size: int) -> list[str]:
        query = urlencode({"side": side, "folder": folder / str(size)})
        return fastcgi_get(port, HERE / "php/request.php", query)[1].split()

    def nanoseconds(side: str, size: int) -> float:
        return median(int(request(side, size)[0]) for _ in range(40))

    # As in production, OPcache does not stat its scripts.
    with running([*php_fpm(folder, port, workers=1), "-d", "opcache.validate_timestamps=0"], port):
        sides = sorted({side for pair in FPM_ROWS.values() for side in pair})
        for size in FPM_TARGETS:
            answers = {tuple(request(side, size)[1:]) for side in sides if side != "floor"}
            assert [len(urls) for urls in answers] == [5], answers
        for _ in range(rounds):
            for size in FPM_TARGETS:
                times = {side: nanoseconds(side, size) for side in sides}
                for row, (ours, peer) in FPM_ROWS.items():
                    yield f"fpm-{row}-{size} {times[ours]} {times[peer]}"


def in_laravel(rounds: int) -> list[str]:
    command = ["make", "--silent", "bench-laravel", f"ROUNDS={rounds}"]
    has_vite = "exit(stream_resolve_include_path('Illuminate/Foundation/Vite.php') ? 0 : 1);"
    if subprocess.run(["php", "-r", has_vite], check=False).returncode:
        if not rounds:
            return []  # `make test-debian13` checks these.
        command = ["scripts/in-debian", "trixie", *command]
    return subprocess.check_output(command, cwd=CHECKOUT, text=True).splitlines()


def measure(parts: list[str], rounds: int) -> report.Samples:
    samples: report.Samples = defaultdict(list)
    with tempfile.TemporaryDirectory() as folder:
        manifests.write_all(Path(folder))
        for part in parts:
            if part == "fpm":
                lines = list(under_fpm(Path(folder), rounds))
            elif part == "laravel":
                lines = in_laravel(rounds)
            else:
                lines = subprocess.check_output(
                    [*PROGRAMS[part], folder, str(rounds)], text=True
                ).splitlines()
            print(f"{part}: both sides give the same answers", file=sys.stderr)
            for key, ours, peer in map(str.split, lines):
                samples[key].append((float(ours), float(peer)))
    return samples


def write_docs(samples: report.Samples, rounds: int) -> None:
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    machine = (
        f"{model[1] if model else platform.machine()}, {os.cpu_count()} cores, {platform.system()}"
    )
    results = f"Medians of {rounds} rounds on: {machine}.\n\n{report.for_manual(samples)}"
    replace_results(CHECKOUT / "docs/performance.md", results)
    replace_results(CHECKOUT / "README.md", report.headline(samples))
    (CHECKOUT / "docs/performance.svg").write_text(report.chart(samples))


def replace_results(page: Path, results: str) -> None:
    before, _, after = re.split(r"<!-- /?results -->", page.read_text())
    page.write_text(f"{before}<!-- results -->\n{results}\n<!-- /results -->{after}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=15)
    which = parser.add_mutually_exclusive_group()
    which.add_argument("--only", nargs="+", choices=PARTS, default=PARTS)
    which.add_argument("--write-docs", action="store_true", help="also rewrite the manual")
    arguments = parser.parse_args()
    samples = measure(arguments.only, arguments.rounds)
    if samples:
        print(report.in_full(samples))
    if arguments.write_docs:
        write_docs(samples, arguments.rounds)


if __name__ == "__main__":
    main()
