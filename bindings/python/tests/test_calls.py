"""tests/corpus and the table of calls: see tests/calls/README.md."""

import json
import subprocess
import sys
from pathlib import Path
from urllib.parse import unquote

import pytest

import assetmap

SCRIPT = Path(__file__).parents[3] / "tests/calls/script.py"


def describe(asset):
    return " ".join(filter(None, [asset.url, asset.integrity, asset.module and "module"]))


class Interpreter:
    resolver = page = None

    def answer(self, operation, arguments):
        try:
            result = self.call(operation, arguments)
        except assetmap.Error as error:
            return f"!{type(error).__name__}: {error}"
        if isinstance(result, bool):
            return str(result).lower()
        return (
            "\n".join(result)
            if isinstance(result, list)
            else "(none)"
            if result is None
            else result
        )

    def call(self, operation, arguments):
        target = self.page if operation.startswith("page.") else self.resolver
        match operation.removeprefix("page."):
            case "open":
                self.resolver = assetmap.Resolver(arguments[0] or None, **json.loads(arguments[1]))
            case "open_sources":
                pairs = zip(arguments[::2], arguments[1::2], strict=True)
                sources = [{"path": path, "base_url": url} for path, url in pairs]
                self.resolver = assetmap.Resolver(sources)
            case "page":
                nonce, host, whole = [*arguments, None, None][:3]
                self.page = target.page(nonce or None, asset_host=host, whole=bool(whole))
            case "version":
                return target.version
            case "path":
                return str(target.path(*arguments))
            case "content":
                return target.content(*arguments).decode()
            case "update" | "reload" | "require" as method:
                getattr(target, method)(*arguments)
            case "asset":
                return (asset := target.asset(*arguments)) and describe(asset)
            case "entry":
                entry = target.entry(*arguments)
                roles = ("script", "style", "preload")
                return [
                    f"{role} {describe(file)}"
                    for role in roles
                    for file in getattr(entry, role + "s")
                ]
            case "inferred":
                return target.entry(*arguments).inferred
            case "status":
                status = target.status()
                return f"{status.generation} {status.format} {status.reload} {len(status.warnings)}"
            case "link_header":
                return target.link_header(int(arguments[0]))
            case method if "_tag" in method:
                names = [name for name in arguments if name[0] not in "+-="]
                attributes = dict(
                    text[1:].split("=", 1) if text[0] == "=" else (text[1:], text[0] == "+")
                    for text in arguments[len(names) :]
                )
                return getattr(target, method)(*names, **attributes)
            case method:
                return getattr(target, method)(*arguments)
        return ""


@pytest.mark.parametrize("calls", ["corpus", "table"])
def test_every_call_gives_its_answer(calls):
    lines = subprocess.check_output([sys.executable, SCRIPT, calls]).decode().split("\n")[:-1]
    assert len(lines) > 50
    interpreter = Interpreter()
    for line in lines:
        operation, expected, *arguments = map(unquote, line.split("\t"))
        answer = interpreter.answer(operation, arguments)
        if expected.startswith("~"):
            assert answer.startswith(tuple(expected[1:].split("|"))), line
        else:
            assert answer == expected, line
