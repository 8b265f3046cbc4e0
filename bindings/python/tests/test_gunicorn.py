import socket
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from urllib.request import ProxyHandler, build_opener

import pytest

APP = """
import os, time
from flask import Flask, render_template_string
from assetmap.flask import AssetMap

app = Flask(__name__)
assets = AssetMap(app, reload=os.environ["MODE"])
assets.resolver.url("logo.svg")

@app.route("/")
def index():
    time.sleep(0.01)  # Keeps this worker busy, so that the other gets the next request.
    url = render_template_string("{{ asset_for('logo.svg') }}")
    return f"{os.getpid()} {url} {assets.resolver.status().reload}"
"""


@pytest.mark.parametrize("mode", ["poll", "watch"])
def test_every_preloaded_worker_follows_a_rebuild(build, tmp_path, mode):
    (tmp_path / "site_app.py").write_text(APP)
    with socket.create_server(("127.0.0.1", 0)) as listener, ThreadPoolExecutor(4) as pool:
        address = f"http://127.0.0.1:{listener.getsockname()[1]}/"
        command = [
            sys.executable,
            "-m",
            "gunicorn",
            "--preload",
            "--workers=2",
            "--no-control-socket",
            f"--bind=fd://{listener.fileno()}",
            "site_app:app",
        ]
        server = subprocess.Popen(
            command, cwd=tmp_path, env={"MODE": mode}, pass_fds=[listener.fileno()]
        )

        def ask(_):
            return (
                build_opener(ProxyHandler({}))
                .open(address, timeout=30)
                .read()
                .decode()
                .split(" ", 1)
            )

        try:
            answers = {}
            for number in (1, 2, 3):
                build.write(number)
                deadline = time.monotonic() + 30
                while list(answers.values()) != [f"/logo-{number}.svg {mode}"] * 2:
                    assert time.monotonic() < deadline, answers
                    answers.update(pool.map(ask, range(4)))
        finally:
            server.terminate()
            server.wait()
