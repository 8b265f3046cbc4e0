"""Why a build's URLs would not be served."""

import base64
import hashlib
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from urllib.parse import unquote, urlsplit

from django.conf import settings
from django.contrib.staticfiles import finders
from django.contrib.staticfiles.views import serve as serve_found
from django.core.checks import CheckMessage, Warning
from django.urls import Resolver404, resolve
from django.views.static import serve

from assetmap import Asset

from ._build import Build
from ._folders import static_root
from ._storage import StaticStorage, local_storage, static_url, whitenoise_uses_finders
from ._version import Version, is_fetched, is_root_relative

KEEP_MANIFEST = (
    "collectstatic skips folders such as .vite. If only STATIC_ROOT is deployed, set Vite's "
    'build.manifest to "manifest.json".'
)


def check_served(build: Build) -> Iterator[CheckMessage]:
    status = build.resolver.status()
    if status.dev_server or status.format in (None, "stub"):
        return
    version, source = build.current(), status.sources[0]
    if status.format == "django":
        if not any(path.name == "staticfiles.json" for path in build.paths):
            message = f"{source} is Django's own, and no bundler's manifest is beside it."
            yield Warning(message, hint=KEEP_MANIFEST, id="assetmap.W001")
        return
    if strays := _outside_static_url(version, build):
        yield Warning(
            f"{source} gives {_some(strays)}, outside STATIC_URL ({static_url()}).",
            hint="Build into a static folder, with a public path under STATIC_URL if it has one. "
            "If something else serves the files, set the base_url option or silence this.",
            id="assetmap.W002",
        )
    if version.static_files:
        yield from _check_static_files(source, version.static_files)


def _check_static_files(source: str, files: Mapping[Asset, str]) -> Iterator[CheckMessage]:
    storage, names = local_storage(), sorted(set(files.values()))
    if storage is None and not settings.DEBUG:
        return  # One that is elsewhere may well have files that are not on this machine.
    uncollected = [name for name in names if not (storage and storage.has(name))]
    # In development the source folders are served, unless a route serves STATIC_ROOT.
    from_sources = names if settings.DEBUG and not _is_root_routed() else uncollected
    if lost := [name for name in from_sources if not finders.find(name)]:
        yield Warning(
            f"{source} names {_some(lost)}, which no static folder has.",
            hint="Add the build's folder to STATICFILES_DIRS, or correct its public path or "
            "the base_url option.",
            id="assetmap.W002",
        )
    elif storage and not settings.DEBUG:
        must_collect = storage.is_hashed or (static_root() and not whitenoise_uses_finders())
        if uncollected and must_collect:
            message = f"{source} names {_some(uncollected)}, which the static storage lacks."
            yield Warning(message, hint="Run collectstatic.", id="assetmap.W003")
        elif storage.is_hashed:
            yield from _check_renamed(source, files, storage)


def _check_renamed(
    source: str, files: Mapping[Asset, str], storage: StaticStorage
) -> Iterator[CheckMessage]:
    renamed = {file: name for file, name in files.items() if not storage.keeps_original(name)}
    hint = "Keep the unhashed files too: turn WHITENOISE_KEEP_ONLY_HASHED_FILES off."
    texts = {file: _stored(storage, name) for file, name in renamed.items()}
    if altered := [renamed[file] for file, text in texts.items() if not _matches(file, text)]:
        message = f"The static storage has rewritten {_some(altered)}, so {source}'s digest fails."
        yield Warning(message, hint=hint, id="assetmap.W004")
    scripts = [text for file, text in texts.items() if renamed[file].endswith((".js", ".mjs"))]
    code = b"\n".join(scripts)
    # webpack puts a chunk's name together from its id and its hash.
    has_lazy_chunks = b"ChunkLoadError" in code
    if has_lazy_chunks or any(Path(name).name.encode() in code for name in renamed.values()):
        message = f"The scripts of {source} load files by names that the static storage deletes."
        yield Warning(message, hint=hint, id="assetmap.W004")


def _stored(storage: StaticStorage, name: str) -> bytes:
    try:
        return Path(storage.backend.path(storage.hashed_names()[name])).read_bytes()
    except (KeyError, OSError):
        return b""


def _matches(file: Asset, content: bytes) -> bool:
    digests = [each.partition("?")[0].partition("-") for each in (file.integrity or "").split()]
    return not digests or any(
        base64.b64encode(hashlib.new(algorithm, content).digest()).decode() == digest
        for algorithm, _, digest in digests
        if algorithm in hashlib.algorithms_guaranteed
    )


def _outside_static_url(version: Version, build: Build) -> list[str]:
    if build.has_given_prefix or not getattr(settings, "ROOT_URLCONF", None):
        return []
    files = (file for file in version.built._files() if file not in version.static_files)
    urls = [file.url for file in files if is_fetched(file) and is_root_relative(file.url)]
    prefix = settings.STATIC_URL
    return [url for url in urls if not (prefix and url.startswith(prefix)) and not _is_routed(url)]


def _is_root_routed() -> bool:
    return _is_routed(static_url() + "_", views=(serve,))


def _is_routed(url: str, views: Iterable[object] = (serve, serve_found)) -> bool:
    path = unquote(urlsplit(url).path)
    root = getattr(settings, "WHITENOISE_ROOT", None)
    if root and Path(root, path.lstrip("/")).exists():
        return True
    try:
        return bool(getattr(settings, "ROOT_URLCONF", None)) and resolve(path).func in views
    except Resolver404:
        return False


def _some(names: list[str]) -> str:
    return names[0] if len(names) == 1 else f"{names[0]} and {len(names) - 1} more"
