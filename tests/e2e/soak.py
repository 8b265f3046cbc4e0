"""`make soak`: many deploys of every kind under one gunicorn. Fails on the first wrong page."""

import json
import os
import random
import shutil
import tempfile
import time
from collections import Counter
from pathlib import Path

from traffic import under_traffic

DEPLOYS, KEPT_RELEASES, MOST_REQUESTS = 10_000, 5, 2_000_000


def manifest(name, number):
    runtime, app, css = f"/runtime-{number}.js", f"/app-{number}.js", f"/app-{number}.css"
    logo, entries = f"/logo-{number}.svg", {"app": [runtime, app, css]}
    chunk = {"file": app, "name": "app", "isEntry": True, "imports": ["_r.js"], "css": [css]}
    shapes = {
        "manifest.json": {"logo.svg": logo, "entrypoints": entries},
        "asset-manifest.json": {"files": {"logo.svg": logo}, "entrypoints": entries},
        ".vite/manifest.json": {
            "logo.svg": {"file": logo},
            "_r.js": {"file": runtime},
            "a.js": chunk,
        },
    }
    return json.dumps(shapes[name])


class Site:
    def __init__(self, folder):
        self.folder, self.random, self.done = folder, random.Random(1), Counter()
        #: Each release's folder, with its manifest's name and build number.
        self.releases = {}
        self.release(0)

    def release(self, number):
        name = self.random.choice(["manifest.json", "asset-manifest.json", ".vite/manifest.json"])
        release = self.folder / f"release-{number}"
        path = release / "public" / name
        path.parent.mkdir(parents=True)
        path.write_text(manifest(name, number))
        if self.random.random() < 0.5:
            os.utime(path, (0, 0))
        self.releases[release] = name, number
        self.switch_to(release)
        if len(self.releases) > KEPT_RELEASES:
            oldest = next(iter(self.releases))
            del self.releases[oldest]
            shutil.rmtree(oldest)

    def rollback(self, _):
        others = [release for release in self.releases if release != self.current]
        self.switch_to(self.random.choice(others or [self.current]))

    def rebuild(self, number):
        name, _ = self.releases[self.current]
        path, text = self.current / "public" / name, manifest(name, number)
        if self.random.random() < 0.5:
            shutil.rmtree(self.current / "public")
            path.parent.mkdir(parents=True)
        with path.open("w") as file:
            for start in range(0, len(text), 60):
                time.sleep(0.001)
                file.write(text[start : start + 60])
                file.flush()
        self.releases[self.current] = name, number

    def switch_to(self, release):
        self.current = release
        (self.folder / "next").symlink_to(release)
        (self.folder / "next").replace(self.folder / "current")

    def deploy_all(self):
        for number in range(1, DEPLOYS + 1):
            [deploy] = self.random.choices([self.release, self.rollback, self.rebuild], [2, 1, 1])
            deploy(number)
            self.done[f"{deploy.__name__}s"] += 1
            time.sleep(0.01)
        return self.releases[self.current][1]


with tempfile.TemporaryDirectory() as folder:
    site = Site(Path(folder))
    pages = under_traffic(
        "gunicorn", site.folder / "current/public", site.deploy_all, MOST_REQUESTS
    )
print(f"{DEPLOYS} deploys: {dict(site.done)}. {pages.total()} pages of {len(pages)} builds.")
print("None failed or mixed two builds, and every worker ended on the last build.")
