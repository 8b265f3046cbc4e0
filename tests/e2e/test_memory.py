"""Old manifest versions are freed in every binding.

Each program in reloaders/ reloads, looks up a URL and renders a page for every line that it reads.
"""

import json
import re
import subprocess
import sys
from pathlib import Path

import pytest

from servers import CHECKOUT, PHP_EXTENSION

HERE = Path(__file__).parent / "reloaders"
COMMANDS = {
    "python": [sys.executable, HERE / "reloader.py"],
    "php": ["php", "-d", PHP_EXTENSION, HERE / "reloader.php"],
    "ruby": ["ruby", HERE / "reloader.rb"],
    "elixir": [
        "elixir",
        "-pa",
        CHECKOUT / ".cache/mix/dev/lib/assetmap/ebin",
        HERE / "reloader.exs",
    ],
    "dotnet": ["mono", CHECKOUT / ".cache/dotnet/Reloader.exe"],
}


def resident_bytes(process):
    status = Path(f"/proc/{process.pid}/status").read_text()
    return int(re.search(r"VmRSS:\s*(\d+)", status)[1]) << 10


def growth(binding, folder, assets, warm_up, reloads):
    """The most that the process grows by after its warm-up, and the size of one manifest."""
    others = json.dumps({f"img/{n}.png": f"/img/{n}.0123456789abcdef.png" for n in range(assets)})
    path, sizes = folder / "manifest.json", []
    path.write_text(others)
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True, "bufsize": 1}
    with subprocess.Popen([*COMMANDS[binding], path], **pipes) as process:
        for number in range(warm_up + reloads):
            (folder / "next").write_text(f'{{"a.js": "/a-{number}.js", {others[1:]}')
            (folder / "next").replace(path)
            process.stdin.write("\n")
            url = f"/a-{number}.js"
            assert process.stdout.readline() == f'{url} <script src="{url}"></script>\n'
            if number >= warm_up:
                sizes.append(resident_bytes(process))
    print(f"{binding} grew by {(max(sizes) - sizes[0]) >> 10} KiB")
    return max(sizes) - sizes[0], len(others)


@pytest.mark.parametrize("binding", COMMANDS)
def test_resident_memory_is_flat_over_many_reloads(tmp_path, binding):
    grown, size = growth(binding, tmp_path, assets=300, warm_up=4_000, reloads=10_000)
    # Keeping every version would take more than the manifests' own size. A collector's threshold
    # may still be growing: Ruby's ends at 32 MiB.
    assert grown < 10_000 * size / 3


@pytest.mark.parametrize("binding", COMMANDS)
def test_pages_that_await_collection_keep_few_large_versions(tmp_path, binding):
    grown, size = growth(binding, tmp_path, assets=20_000, warm_up=2, reloads=200)
    assert grown < 200 * size * 0.75
