"""Each entry of seeded random builds, against the bundler's own `stats.entrypoints`.

SEEDS=1-500 runs others.
"""

import json
import os
import re
from collections import Counter

import pytest

SEEDS = os.environ.get("SEEDS", "1-60")
KINDS = {"scripts": ".js", "styles": ".css"}


def urls(entry, kind):
    return [asset["url"].split("?")[0] for asset in entry[kind]]


def cases(folder):
    roots = sorted(path.parent for path in folder.glob("*/expected.json"))
    assert roots
    return [(root, json.loads((root / "expected.json").read_text())) for root in roots]


@pytest.fixture(
    scope="module", params=["webpack3", "webpack4", "webpack5-early", "webpack", "rspack"]
)
def built(request, build):
    return request.param, cases(build("webpack.cjs", request.param, SEEDS))


def test_entries_from_a_flat_manifest(assetmap, built):
    bundler, builds = built
    outcomes = Counter()
    for root, expected in builds:
        found = assetmap.inspect(root / "dist")
        for name, files in expected["entries"].items():
            if reason := found["refused"].get(name):
                # The two cases in which the bundles do not hold the answer.
                cause = "webpack 3 does not say" if bundler == "webpack3" else "several runtimes"
                assert cause in reason and (bundler == "webpack3" or expected["usesDependOn"]), root
                outcomes["refused"] += 1
                continue
            entry = found["entries"].get(name) or json.loads(
                assetmap("entry", root / "dist", name, "--json")
            )
            outcomes[entry.get("origin")] += 1
            for kind, extension in KINDS.items():
                wanted, got = [url for url in files if url.endswith(extension)], urls(entry, kind)
                if bundler == "webpack5-early" or expected["isModule"]:
                    # Their bundles do not mention a chunk that has only a stylesheet.
                    wanted = [url for url in wanted if url in got or "/looks." not in url]
                if bundler == "rspack" and wanted:
                    # It sorts its list, which loses the order of the chunks between the ends.
                    assert kind == "styles" or (got[0], got[-1]) == (wanted[0], wanted[-1]), root
                    wanted, got = sorted(wanted), sorted(got)
                assert got == wanted, (root, name)
            if len(entry["scripts"]) > 1:
                tags = re.findall("<script.*?>", assetmap("tags", root / "dist", name))
                assert {'type="module"' in tag for tag in tags} == {expected["isModule"]}, root
    print(bundler, dict(outcomes))
    assert outcomes["bundles"] > outcomes.total() * (0.15 if bundler == "webpack3" else 0.9)


def test_entries_from_the_statistics(assetmap, built):
    for root, expected in built[1]:
        # loadable-components leaves out which entries depend on which.
        names = ["stats.json"] + ["loadable-stats.json"] * (not expected["usesDependOn"])
        for path in (root / name for name in names if (root / name).exists()):
            found = assetmap.inspect(path)["entries"]
            for name, files in expected["entries"].items():
                for kind, extension in KINDS.items():
                    wanted = [url for url in files if url.endswith(extension)]
                    assert urls(found[name], kind) == wanted, (path, name)


def test_laravel_mix(assetmap, build):
    for root, expected in cases(build("mix.cjs", os.environ.get("SEEDS", "1-8"))):
        found = assetmap.inspect(root / "dist")["entries"]
        # Mix names its entries after their files, and ties its stylesheets to the first.
        for name, files in {**expected["entries"], "/js/joined": ["/js/joined.js"]}.items():
            entry = found[name.rpartition("/")[2]]
            wanted = [url for url in files if url.endswith(".js")]
            assert (urls(entry, "scripts"), urls(entry, "styles")) == (wanted, []), (root, name)
