"""Django's settings for the tests in this process, and small builds to serve."""

import json

import django
from django.conf import settings
from django.core.checks import run_checks
from django.template import Context, Engine
from django.test import RequestFactory

if not settings.configured:
    settings.configure(
        INSTALLED_APPS=["assetmap.django", "django.contrib.staticfiles"],
        STATIC_URL="/static/",
    )
    django.setup()

OURS = "assetmap.django.templatetags.assetmap"
MIDDLEWARE = "assetmap.django.middleware.AssetMapMiddleware"
PLAIN = "django.contrib.staticfiles.storage.StaticFilesStorage"
HASHED = "django.contrib.staticfiles.storage.ManifestStaticFilesStorage"


def render(text, library=OURS, /, **variables):
    engine = Engine(libraries={"tags": library})
    return engine.from_string("{% load tags %}" + text).render(Context(variables))


def request_with_nonce(nonce="n0nce"):
    request = RequestFactory().get("/", HTTP_HOST="shop.example")
    request.csp_nonce = nonce
    return request


def storage(backend=PLAIN, **options):
    return {"staticfiles": {"BACKEND": backend, "OPTIONS": options}}


def check_ids(**arguments):
    return [message.id for message in run_checks(**arguments) if "staticfiles." not in message.id]


def write(path, content):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(content if isinstance(content, str) else json.dumps(content))
    return path


def write_vite_build(folder, number=1, manifest=".vite/manifest.json", imports=True):
    """An entry with a stylesheet and a shared chunk, and an image. Each file says what it is."""
    app, shared, css, logo = (
        f"assets/{name.replace('.', f'-{number}.')}"
        for name in ("app.js", "shared.js", "app.css", "logo.svg")
    )
    for file in (shared, css, logo):
        write(folder / file, f"/* build {number} */")
    write(folder / app, f"/* build {number} */" + imports * f'import"./shared-{number}.js"')
    chunks = {
        "_shared.js": {"file": shared},
        "src/logo.svg": {"file": logo},
        "src/app.js": {
            "file": app,
            "name": "app",
            "isEntry": True,
            "css": [css],
            "imports": ["_shared.js"] * imports,
        },
    }
    return write(folder / manifest, chunks)


def write_webpack_build(folder, stats, number=1, public_path=None, digest="sha256-AAAA"):
    """Two entries that share a runtime, with what webpack lists beside their files."""
    chunks = {
        entry: [
            f"js/rt-{number}.js",
            "rt.1.hot-update.js",
            f"{entry}-{number}.css",
            f"js/{entry}-{number}.js",
            f"js/{entry}-{number}.js.gz",
            f"js/{entry}-{number}.js.map",
            f"{entry} font-{number}.woff2",
        ]
        for entry in ("app", "admin")
    }
    logo = f"logo-{number}.svg"
    assets = {}
    for name in [*chunks["app"], *chunks["admin"], logo]:
        write(folder / name, f"/* build {number} */")
        assets[name] = {"name": name, "path": str(folder / name)}
        assets[name] |= {"integrity": digest} if digest else {}
        if public_path:
            assets[name]["publicPath"] = "auto" if public_path == "auto" else public_path + name
    assets[logo]["sourceFilename"] = "src/logo.svg"
    content = {"status": "done", "chunks": chunks, "assets": assets}
    return write(stats, content | ({"publicPath": public_path} if public_path else {}))
