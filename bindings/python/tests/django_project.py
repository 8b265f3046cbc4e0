"""A Django project in a folder, with processes of its own."""

import os
import re
import socket
import subprocess
import sys
from contextlib import contextmanager
from urllib.error import HTTPError
from urllib.parse import quote, urljoin, urlsplit
from urllib.request import ProxyHandler, build_opener

from django_support import MIDDLEWARE, write

WHITENOISE = "whitenoise.middleware.WhiteNoiseMiddleware"

SETTINGS = f"""
from pathlib import Path

BASE_DIR = Path(__file__).parent
SECRET_KEY = "for tests"
ALLOWED_HOSTS = ["127.0.0.1"]
ROOT_URLCONF = "urls"
INSTALLED_APPS = ["django.contrib.staticfiles", "assetmap.django"]
MIDDLEWARE = [{WHITENOISE!r}, {MIDDLEWARE!r}]
TEMPLATES = [{{"BACKEND": "django.template.backends.django.DjangoTemplates", "DIRS": ["."]}}]
STATIC_URL = "/static/"
STATIC_ROOT = BASE_DIR / "root"

def storage(backend, **options):
    return {{"staticfiles": {{"BACKEND": backend, "OPTIONS": options}}}}
"""
URLS = """
from django.shortcuts import render
from django.urls import path

urlpatterns = [path("", lambda request: render(request, "page.html"))]
"""
SERVERS = {
    "wsgi": ["gunicorn", "--no-control-socket", "--bind=fd://{}", "application:wsgi"],
    "asgi": ["uvicorn", "--lifespan=off", "--fd={}", "application:asgi"],
}
APPLICATION = """
from django.core.asgi import get_asgi_application
from django.core.wsgi import get_wsgi_application

asgi, wsgi = get_asgi_application(), get_wsgi_application()
"""


class Project:
    def __init__(self, folder, settings, page):
        self.folder = folder
        self.environment = {**os.environ, "DJANGO_SETTINGS_MODULE": "settings"}
        self.address = None
        write(folder / "settings.py", SETTINGS + settings)
        write(folder / "urls.py", URLS)
        write(folder / "application.py", APPLICATION)
        write(folder / "page.html", page)

    def manage(self, *arguments):
        command = [sys.executable, "-m", "django", *arguments]
        done = subprocess.run(
            command, cwd=self.folder, env=self.environment, capture_output=True, text=True
        )
        assert done.returncode == 0, done.stderr
        return done.stdout + done.stderr

    def collect(self):
        self.manage("collectstatic", "--no-input")

    def check_ids(self, *arguments):
        return re.findall(r"\(assetmap\.(\w+)\)", self.manage("check", *arguments))

    @contextmanager
    def running(self, protocol="wsgi"):
        with socket.create_server(("127.0.0.1", 0)) as listener:
            self.address = f"http://127.0.0.1:{listener.getsockname()[1]}/"
            command = [part.format(listener.fileno()) for part in SERVERS[protocol]]
            server = subprocess.Popen(
                [sys.executable, "-m", *command],
                cwd=self.folder,
                env={**self.environment, "ADDRESS": self.address},
                pass_fds=[listener.fileno()],
            )
        try:
            yield self
        finally:
            server.terminate()
            server.wait()

    def get(self, url=""):
        """The text, or else the status."""
        address = urljoin(self.address, quote(url, safe="%/:?="))
        assert urlsplit(address).netloc == urlsplit(self.address).netloc
        try:
            return build_opener(ProxyHandler({})).open(address, timeout=60).read().decode()
        except HTTPError as error:
            return error.code

    def fetch_all(self):
        """What each URL in the page gives, up to the end of its first comment."""
        urls = re.findall(r'(?:src|href)="([^"]+)"', self.get())
        return {url: str(self.get(url)).partition("*/")[0].strip("/* ") for url in urls}
