"""What application servers do to a process: sub-interpreters and forks."""

import subprocess
import sys

USE = """
import datetime, assetmap
assets = assetmap.Resolver(MANIFEST)
assert type(assets.page().script_tags("app") + assets.style_tags("app")) is assetmap.Html
assert type(assets.entry("app")) is assetmap.Entry
assert type(assets.entry("app").scripts[0]) is assetmap.Asset
assert type(assets.status().loaded_at) is datetime.datetime
try:
    assets.url("nope")
except assetmap.AssetNotFound:
    print("ok", flush=True)
"""

# As mod_wsgi makes them: with one GIL for all, and before the main one imports anything.
SUB_INTERPRETERS = """
try:
    import _interpreters as interpreters
    create = lambda: interpreters.create("legacy")
except ImportError:
    import _xxsubinterpreters as interpreters
    create = lambda: interpreters.create(isolated=False)
first, second = create(), create()
for each in (first, second, first):
    assert not (failure := interpreters.run_string(each, USE)), failure
interpreters.destroy(first)
assert interpreters.run_string(second, USE) is None
interpreters.destroy(second)
exec(USE)
"""

# Each worker is as new to assetmap as the process that it was forked from.
FORKS = """
import os, signal, sys, threading, assetmap
sys.setswitchinterval(1e-6)
QUIET = compile(USE.replace('print("ok", flush=True)', "pass"), "use", "exec")
def in_child(work):
    if (child := os.fork()) == 0:
        signal.alarm(30)
        work()
        os._exit(0)
    assert os.waitpid(child, 0)[1] == 0
def fork_during_first_use():
    thread = threading.Thread(target=exec, args=(QUIET, {}))
    thread.start()
    in_child(lambda: exec(QUIET, {}))
    thread.join()
import json, logging
for _ in range(150):
    in_child(fork_during_first_use)
print("ok")
"""


def run(script, build):
    use = USE.replace("MANIFEST", repr(str(build.path)))
    command = [sys.executable, "-W", "ignore", "-c", f"USE = {use!r}\n{script}"]
    return subprocess.check_output(command, text=True, timeout=120).split()


def test_each_sub_interpreter_has_its_own_classes(build):
    assert run(SUB_INTERPRETERS, build) == ["ok"] * 5


def test_a_fork_during_another_threads_first_call(build):
    assert run(FORKS, build) == ["ok"]
