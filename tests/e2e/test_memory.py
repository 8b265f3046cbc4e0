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
WARM_UP, RELOADS = 4_000, 10_000
OTHERS = json.dumps(
    {f"images/{index}.png": f"/images/{index}.0123456789abcdef.png" for index in range(300)}
)


def resident_bytes(process):
    return (
        int(re.search(r"VmRSS:\s*(\d+)", Path(f"/proc/{process.pid}/status").read_text())[1]) << 10
    )


@pytest.mark.parametrize("binding", COMMANDS)
def test_resident_memory_is_flat_over_many_reloads(tmp_path, binding):
    path = tmp_path / "manifest.json"
    path.write_text(OTHERS)
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True, "bufsize": 1}
    with subprocess.Popen([*COMMANDS[binding], path], **pipes) as process:
        for number in range(WARM_UP + RELOADS):
            if number == WARM_UP:
                before = resident_bytes(process)
            (tmp_path / "next").write_text(f'{{"a.js": "/a-{number}.js", {OTHERS[1:]}')
            (tmp_path / "next").replace(path)
            process.stdin.write("\n")
            assert (
                process.stdout.readline()
                == f'/a-{number}.js <script src="/a-{number}.js"></script>\n'
            )
        growth = resident_bytes(process) - before
    print(f"{binding} grew by {growth >> 10} KiB")
    # Keeping every version would take more than the manifests' own size.
    assert growth < RELOADS * len(OTHERS) / 20
