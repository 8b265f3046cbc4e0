import json

import pytest


class Build:
    """A manifest whose URLs all carry one build number."""

    def __init__(self, folder):
        self.path = folder / "manifest.json"

    def write(self, number):
        def files(*names):
            return [f"/{name.replace('.', f'-{number}.')}" for name in names]

        entries = {
            "app": files("rt.js", "app.js", "app.css"),
            "form": files("rt.js", "form.js", "form.css"),
        }
        self.path.parent.mkdir(parents=True, exist_ok=True)
        self.path.write_text(json.dumps({"logo.svg": files("logo.svg")[0], "entrypoints": entries}))
        return self


@pytest.fixture
def build(tmp_path):
    return Build(tmp_path / "static").write(1)
