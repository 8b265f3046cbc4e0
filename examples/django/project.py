"""A one-file Django project whose page loads the shared front end: its settings and its view."""

import os
import secrets
from pathlib import Path

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path, re_path
from django.views.static import serve

ALLOWED_HOSTS = ["127.0.0.1", "localhost"]
SECRET_KEY = secrets.token_urlsafe()
ROOT_URLCONF = __name__
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [Path(__file__).parent / "templates"],
    }
]

INSTALLED_APPS = ["assetmap.django"]
MIDDLEWARE = ["assetmap.django.middleware.AssetMapMiddleware"]
ASSETMAP_MANIFEST = os.environ["PUBLIC_DIR"]


def index(request: HttpRequest) -> HttpResponse:
    nonce = secrets.token_urlsafe()
    # Where django-csp keeps it, and so where the tags look for it.
    vars(request)["csp_nonce"] = nonce
    response = render(request, "index.html")
    response["Content-Security-Policy"] = (
        f"script-src 'nonce-{nonce}' 'strict-dynamic'; style-src 'nonce-{nonce}'"
    )
    return response


urlpatterns = [
    path("", index),
    re_path("(?P<path>.+)", serve, {"document_root": ASSETMAP_MANIFEST}),
]
