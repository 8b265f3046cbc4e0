"""Prints the command's verbs, flags, formats and JSON fields: command.py BINARY."""

import json
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

VITE = {
    "a.js": {"file": "a.js", "isEntry": True, "imports": ["b.js"], "css": ["a.css"]},
    "b.js": {"file": "b.js", "integrity": "sha256-AAAA", "imports": ["gone.js"]},
}


def run(*arguments: str) -> str:
    return subprocess.run([sys.argv[1], *arguments], capture_output=True, text=True).stdout


def fields(path: str, value: object) -> Iterator[str]:
    yield f"{path}: {type(value).__name__}"
    if isinstance(value, dict):
        for key, member in value.items():
            yield from fields(f"{path}.{key}", member)
    elif isinstance(value, list):
        for item in value:
            yield from fields(f"{path}[]", item)


for verb in re.findall(r"^  (?!help|assetmap)([a-z]+) ", run("--help"), re.M):
    usage = run(verb, "-h")
    print(*re.findall(r"^Usage: .*", usage, re.M))
    for flag, value in re.findall(r"^ +(?:-\w, )?(--[\w-]+)( <|\[=<)?", usage, re.M):
        print(verb, flag + value.replace("<", "VALUE").replace("[", ""))
    for name in re.findall(r"possible values: (.*?)\]", " ".join(usage.split()))[0].split(", "):
        print("--format", name)

with tempfile.TemporaryDirectory() as folder:
    Path(folder, "manifest.json").write_text(json.dumps(VITE))
    for verb, *rest in (["entry", "a.js"], ["inspect"], ["check", "--root", folder]):
        print(*fields(f"{verb} --json ", json.loads(run(verb, folder, *rest, "--json"))), sep="\n")
    for target in ("mix", "sprockets", "phoenix", "import-map"):
        if run("convert", folder, "--to", target):
            print("convert --to", target)
