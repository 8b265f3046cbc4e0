import gc
import json
import logging
import pickle
import re
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from datetime import datetime, timezone

import pytest
from markupsafe import escape

import assetmap


def test_sources_may_be_paths_folders_or_lists(build, tmp_path):
    (tmp_path / "more.json").write_text('{"x.js": "/x.js"}')
    assert assetmap.Resolver(build.path.parent).url("logo.svg") == "/logo-1.svg"
    layered = assetmap.Resolver([str(build.path), tmp_path / "more.json"])
    assert layered.names() == ["logo.svg", "x.js"]
    with pytest.raises(assetmap.BuildNotReady):
        assetmap.Resolver(build.path, verify_root=tmp_path)


def test_errors_share_a_base_and_carry_details(build):
    with pytest.raises(LookupError) as miss:
        assetmap.Resolver(build.path).url("log.svg")
    assert isinstance(miss.value, assetmap.Error)
    assert pickle.loads(pickle.dumps(miss.value)).suggestions == ["logo.svg"]
    build.path.write_text('{\n"a"')
    with pytest.raises(assetmap.InvalidManifest) as broken:
        assetmap.Resolver(build.path)
    assert (broken.value.path, broken.value.line, broken.value.column) == (str(build.path), 2, 3)


@pytest.mark.parametrize("options", [{"nope": 1}, {"lazy": "yes"}, {"base_url": object()}])
def test_bad_options(build, options):
    with pytest.raises(assetmap.InvalidOption):
        assetmap.Resolver(build.path, **options)


def test_bad_arguments_are_exceptions(build):
    assets = assetmap.Resolver(build.path)
    for call in (
        lambda: assets.url(None),
        lambda: assets.script_tags(1),
        lambda: assetmap.Resolver(1),
    ):
        with pytest.raises(TypeError):
            call()
    with pytest.raises(UnicodeError):
        assets.url("\ud800")
    with pytest.raises(assetmap.InvalidOption):
        assets.script_tags("app", id=[])


def test_keywords_become_attributes(build):
    assets = assetmap.Resolver(build.path)
    tag = assets.style_tags("app", class_="a", data_turbo_track=True, tabindex=1, id=None)
    assert (
        tag == '<link rel="stylesheet" href="/app-1.css" class="a" data-turbo-track tabindex="1">'
    )
    for value, written in [(True, " x>"), (1, ' x="1">'), (False, '.css">')] * 2:
        assert assets.style_tags("app", x=value).endswith(written)


def test_tags_are_safe_and_urls_are_text(build):
    assets = assetmap.Resolver(build.path)
    tags = assets.style_tags("app") + assets.script_tags("app")
    assert escape(tags) == tags
    assert "&lt;" in escape(tags + "<")
    assert escape(assets.url("logo.svg?a&b")) == "/logo-1.svg?a&amp;b"


def test_cached_results_end_with_their_generation(build):
    assets = assetmap.Resolver(build.path, poll_interval_ms=0)
    for number in (1, 2, 3):
        build.write(number)
        for _ in range(2):
            assert assets.url("logo.svg") == assets.get("logo.svg") == f"/logo-{number}.svg"
            assert f"app-{number}.js" in assets.script_tags("app", defer=True)
        assert assets.generation == number
    assert assets.get("nope") is None
    with pytest.raises(assetmap.AssetNotFound):
        assets.url("nope")


def test_caches_are_bounded(build):
    assets = assetmap.Resolver(build.path)
    gc.collect()
    before = sys.getallocatedblocks()
    for number in range(60_000):
        assets.url(f"logo.svg?{number}")
        assets.script_tags("app", nonce=str(number))
    assert sys.getallocatedblocks() - before < 10_000


def test_long_names_are_not_kept(build):
    assets = assetmap.Resolver(build.path)
    name = "/" * 100_000 + "logo.svg"
    entry = "/" * 100_000 + "app"
    before = sys.getrefcount(name), sys.getrefcount(entry)
    assert assets.url(name) == "/logo-1.svg"
    assert assets.script_tags(entry, defer=True) == assets.script_tags("app", defer=True)
    assert (sys.getrefcount(name), sys.getrefcount(entry)) == before


def test_failures_reach_the_status_and_the_log_once(build, caplog):
    assets = assetmap.Resolver(build.path, poll_interval_ms=0)
    build.path.write_text("{")
    assert [assets.url("logo.svg") for _ in range(3)] == ["/logo-1.svg"] * 3
    assert [(record.name, record.levelno) for record in caplog.records] == [
        ("assetmap", logging.ERROR)
    ]
    status = assets.status()
    assert isinstance(status.last_error, assetmap.InvalidManifest)
    assert status.sources == [str(build.path)]
    assert status.loaded_at <= datetime.now(timezone.utc)
    with pytest.raises(assetmap.InvalidManifest):
        assets.reload()


def test_other_threads_run_while_a_manifest_loads():
    assets = assetmap.Resolver()
    big = json.dumps({f"{number}.js": f"/{number}.1.js" for number in range(200_000)}).encode()
    about_to_load, generations = threading.Event(), []

    def observe():
        about_to_load.wait()
        generations.append(assets.generation)

    observer = threading.Thread(target=observe)
    observer.start()
    interval = sys.getswitchinterval()
    # So that the observer can run only if update releases the GIL.
    sys.setswitchinterval(60)
    try:
        about_to_load.set()
        assets.update(big)
        ran_meanwhile = len(generations)
    finally:
        sys.setswitchinterval(interval)
    observer.join()
    assert ran_meanwhile == 1


@pytest.mark.parametrize("mode", ["poll", "watch"])
def test_threads_never_see_a_mixed_page(build, mode):
    assets = assetmap.Resolver(build.path, reload=mode, poll_interval_ms=0)
    deadline = time.monotonic() + 30

    def render():
        while assets.url("logo.svg") != "/logo-99.svg":
            page = assets.page()
            html = page.style_tags("app") + page.url("logo.svg") + page.script_tags("app")
            assert len(set(re.findall(r"-(\d+)\.", html))) == 1
            assert time.monotonic() < deadline

    with ThreadPoolExecutor(4) as pool:
        readers = [pool.submit(render) for _ in range(4)]
        for number in range(2, 100):
            build.write(number)
        for reader in readers:
            reader.result()
