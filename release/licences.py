"""Prints the licences of all that is linked into a prebuilt package.

The argument is the folder of Zig, whose linker adds parts of its C libraries.
"""

import json
import subprocess
import sys
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

PACKAGES = ("cli", "ffi", "php", "python", "ruby")
FROM_ZIG = {
    "Zig's compiler runtime": "LICENSE",
    "LLVM's libunwind": "lib/libunwind/LICENSE.TXT",
    "musl's start-up code": "lib/libc/musl/COPYRIGHT",
    "mingw-w64's runtime": "lib/libc/mingw/COPYING",
}


def output(*command: str) -> str:
    return subprocess.check_output(command, text=True)


def crates() -> Iterator[tuple[str, str]]:
    """Each linked crate's name with each of its licence texts."""
    selection = [f"--package=assetmap-{name}" for name in PACKAGES]
    options = ["--locked", "--target=all", "--edges=normal,no-proc-macro", "--prefix=none"]
    tree = output("cargo", "tree", *selection, *options)
    linked = {" ".join(line.split()[:2]) for line in tree.splitlines()}
    metadata = json.loads(output("cargo", "metadata", "--locked", "--format-version=1"))
    for crate in metadata["packages"]:
        name = f"{crate['name']} v{crate['version']}"
        if name not in linked or crate["source"] is None:
            continue
        folder = Path(crate["manifest_path"]).parent
        files = [file for stem in ("LICEN[CS]E*", "COPYING*") for file in sorted(folder.glob(stem))]
        texts = [file.read_text() for file in files if file.is_file()]
        authors = ", ".join(crate["authors"]) or f"the authors of {crate['name']}"
        notice = f"By {authors}. Its package states its licence, and has no copy of the text."
        yield from ((f"{name} ({crate['license']})", text) for text in texts or [notice])


def main(zig: Path) -> None:
    users: dict[str, list[str]] = defaultdict(list)
    for name, text in crates():
        users[text.strip()].append(name)
    rust = "Copyright The Rust Project Developers. Its licences' texts are among those above."
    users[rust].append("Rust's standard library (MIT OR Apache-2.0)")
    for name, file in FROM_ZIG.items():
        users[(zig / file).read_text().strip()].append(name)
    print("assetmap's prebuilt packages hold code from these works. Not every package has each.")
    for text, names in users.items():
        print("", "=" * 80, *names, "=" * 80, text, sep="\n")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
