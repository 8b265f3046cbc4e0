"""Prints the calls that every language must answer alike: script.py corpus|table."""

import json
import re
import sys
from collections.abc import Iterator
from pathlib import Path, PureWindowsPath
from typing import Any

HERE = Path(__file__).resolve().parent
ESCAPES = {ord(character): f"%{ord(character):02X}" for character in "%\t\r\n"}
Call = list[str]


def open_call(expected: str, path: str, options: dict[str, Any]) -> Call:
    def text(value: Any) -> str:
        if isinstance(value, dict):
            return "".join(f"{name}={text(item)}" for name, item in value.items())
        if isinstance(value, list):
            return ",".join(value)
        return value if isinstance(value, str) else json.dumps(value)

    pairs = [f"{name}={text(value)}" for name, value in options.items()]
    return ["open", expected, path, json.dumps(options), *pairs]


def table() -> Iterator[Call]:
    def spell(name: re.Match[str]) -> str:
        path = HERE / f"manifests{name[1]}"
        # The drive under which Wine shows this system.
        text = str(PureWindowsPath(f"Z:{path}") if "--wine" in sys.argv else path)
        return json.dumps(text)[1:-1]

    text = (HERE / "table.json").read_text(encoding="utf-8")
    text = re.sub(r"\{manifests\}([\w/.-]*)", spell, text)
    for row in json.loads(text):
        operation, *arguments = row["call"]
        if operation == "open":
            yield open_call(row["answer"], *arguments)
        else:
            yield [operation, row["answer"], *arguments]


def corpus() -> Iterator[Call]:
    for file in sorted(HERE.parent.glob("corpus/*/expected.json")):
        yield from corpus_case(file.parent, json.loads(file.read_text(encoding="utf-8")))


def corpus_case(folder: Path, case: dict[str, Any]) -> Iterator[Call]:
    outcome = "~!BuildNotReady: |!InvalidManifest: " if "error" in case else ""
    yield open_call(outcome, str(folder / case["manifest"]), case.get("options", {}))
    digests = case.get("integrity", {})
    for name, url in case.get("assets", {}).items():
        yield ["url", url, name]
        if url in digests:
            yield ["integrity", digests[url], name]
    for name in case.get("missing", []):
        yield ["url", "~!AssetNotFound: ", name]
    for name in case.get("missing_entries", []):
        yield ["entry", "~!EntryNotFound: ", name]
    is_module = any(tool in json.dumps(case["producer"]).lower() for tool in ("vite", "import-map"))
    module = "module" if case.get("module", is_module) else None
    for name, lists in case.get("entries", {}).items():
        lines = [
            " ".join(
                filter(None, [role, url, digests.get(url), module if role != "style" else None])
            )
            for role in ("script", "style", "preload")
            for url in lists.get(f"{role}s", [])
        ]
        yield ["entry", "\n".join(lines), name]


if __name__ == "__main__":
    for call in {"table": table, "corpus": corpus}[sys.argv[1]]():
        line = "\t".join(field.translate(ESCAPES) for field in call)
        sys.stdout.buffer.write(line.encode() + b"\n")
