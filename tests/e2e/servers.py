"""Starts servers on 127.0.0.1 and talks to them. The benchmark uses this too."""

import os
import signal
import socket
import struct
import subprocess
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from http.client import HTTPConnection
from pathlib import Path
from typing import Any

CHECKOUT = Path(__file__).resolve().parents[2]
PHP_EXTENSION = f"extension={CHECKOUT}/target/release/libassetmap_php.so"


def eventually(what: str, condition: Callable[[], Any], seconds: float = 60) -> None:
    deadline = time.monotonic() + seconds
    while not condition():
        if time.monotonic() > deadline:
            raise TimeoutError(f"gave up waiting until {what}")
        time.sleep(0.02)


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as listener:
        port: int = listener.getsockname()[1]
        return port


@contextmanager
def running(
    command: Sequence[object],
    port: int | None = None,
    cwd: Path | None = None,
    **environment: object,
) -> Iterator[None]:
    """Run a command in its own process group, and wait until it listens on `port`."""
    variables = {**os.environ, **{name: str(value) for name, value in environment.items()}}
    process = subprocess.Popen(
        [str(part) for part in command],
        cwd=cwd,
        env=variables,
        stdin=subprocess.DEVNULL,
        start_new_session=True,
    )

    def is_listening() -> bool:
        if process.poll() is not None:
            raise ChildProcessError(f"{command} ended with status {process.returncode}")
        with socket.socket() as client:
            return client.connect_ex(("127.0.0.1", port)) == 0

    try:
        if port:
            eventually(f"{command} listens", is_listening)
        yield
    finally:
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
        process.wait()


def php_fpm(folder: Path, port: int, workers: int) -> list[object]:
    """The command for a pool with the extension and OPcache."""
    config = folder / "fpm.conf"
    pool = f"listen = 127.0.0.1:{port}\npm = static\npm.max_children = {workers}\nclear_env = no"
    config.write_text(f"error_log = {folder}/fpm.log\n[site]\n{pool}\n")
    return [CHECKOUT / "scripts/php-fpm", "-y", config, "-d", PHP_EXTENSION]


def http_get(port: int) -> tuple[int, str]:
    connection = HTTPConnection("127.0.0.1", port, timeout=30)
    try:
        connection.request("GET", "/")
        response = connection.getresponse()
        return response.status, response.read().decode()
    finally:
        connection.close()


def fastcgi_get(port: int, script: Path, query: str = "") -> tuple[int, str]:
    """One request as a web server makes it: the records BEGIN_REQUEST, PARAMS and STDIN."""

    def record(kind: int, body: bytes = b"") -> bytes:
        return struct.pack(">BBHHxx", 1, kind, 1, len(body)) + body

    variables = {"SCRIPT_FILENAME": str(script), "REQUEST_METHOD": "GET", "QUERY_STRING": query}
    pairs = [(name.encode(), value.encode()) for name, value in variables.items()]
    parameters = b"".join(
        struct.pack(">II", len(name) | 1 << 31, len(value) | 1 << 31) + name + value
        for name, value in pairs
    )
    with socket.create_connection(("127.0.0.1", port), timeout=30) as connection:
        connection.sendall(
            record(1, struct.pack(">H6x", 1)) + record(4, parameters) + record(4) + record(5)
        )
        output = b""
        with connection.makefile("rb") as stream:
            while header := stream.read(8):
                kind, length, padding = struct.unpack(">xBxxHBx", header)
                body = stream.read(length + padding)[:length]
                output += body if kind == 6 else b""
    headers, _, content = output.decode().partition("\r\n\r\n")
    return int(headers[8:11]) if headers.startswith("Status: ") else 200, content
