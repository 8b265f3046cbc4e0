import json
import os
import subprocess
from pathlib import Path

import pytest

HERE = Path(__file__).resolve().parent


class Command:
    def __call__(self, *arguments):
        command = [HERE.parents[1] / "target/debug/assetmap", *arguments]
        return subprocess.check_output(command, text=True)

    def inspect(self, *arguments):
        return json.loads(self("inspect", *arguments, "--json"))


@pytest.fixture(scope="session")
def assetmap():
    return Command()


@pytest.fixture(scope="session")
def build(tmp_path_factory):
    """Run one of the build scripts, and give the folder that it wrote to."""

    def run(script, *arguments):
        folder = tmp_path_factory.mktemp("builds")
        # webpack 3 and 4 hash with MD4.
        environment = {**os.environ, "NODE_OPTIONS": "--openssl-legacy-provider --no-deprecation"}
        subprocess.run(["node", HERE / script, *arguments, folder], env=environment, check=True)
        return folder

    return run
