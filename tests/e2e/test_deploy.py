"""Builds are deployed under each kind of forking server."""

import json
import shutil
import time

import pytest

from traffic import under_traffic

DEPLOYS = 100


def manifest(number):
    files = [f"/runtime-{number}.js", f"/app-{number}.js", f"/app-{number}.css"]
    return json.dumps({"logo.svg": f"/logo-{number}.svg", "entrypoints": {"app": files}})


def swap_symlink(site, number):
    release = site / f"release-{number}"
    release.mkdir()
    (release / "manifest.json").write_text(manifest(number))
    (site / "next").symlink_to(release)
    (site / "next").replace(site / "current")
    shutil.rmtree(site / f"release-{number - 1}", ignore_errors=True)


def rewrite_in_place(site, number):
    text = manifest(number)
    with (site / "current/manifest.json").open("w") as file:
        for start in range(0, len(text), 30):
            time.sleep(0.002)
            file.write(text[start : start + 30])
            file.flush()


@pytest.mark.parametrize("deploy", [rewrite_in_place, swap_symlink])
@pytest.mark.parametrize("name", ["gunicorn", "puma", "fpm"])
def test_no_request_fails_or_mixes_builds(tmp_path, name, deploy):
    swap_symlink(tmp_path, 0)

    def deploy_all():
        for number in range(1, DEPLOYS + 1):
            deploy(tmp_path, number)
            time.sleep(0.02)
        return DEPLOYS

    pages = under_traffic(name, tmp_path / "current/manifest.json", deploy_all, 80_000)
    assert len(pages) > 10, "the traffic saw too few builds to prove anything"
