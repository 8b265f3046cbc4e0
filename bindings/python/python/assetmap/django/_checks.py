"""The system checks."""

from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core import checks
from django.core.checks import CheckMessage
from django.core.exceptions import ImproperlyConfigured

from assetmap import Error, ManifestNotFound

from ._build import Build, has_own_build, own_build
from ._folders import source_folders, static_root
from ._served_check import KEEP_MANIFEST, check_served
from ._settings import NOTHING_IS_SET, names_a_manifest, uses_vite, webpack_configs
from .vite import DjangoViteAssetLoader
from .vite import _config as vite
from .webpack import WebpackLoader, get_loader
from .webpack import _config as webpack

_MIDDLEWARE = "assetmap.django.middleware.AssetMapMiddleware"
# They compress, cache or hash the body, or must learn that the nonce was used.
_NEED_THE_FINISHED_BODY = (
    "GZipMiddleware",
    "ConditionalGetMiddleware",
    "UpdateCacheMiddleware",
    "ContentSecurityPolicyMiddleware",
    "CSPMiddleware",
)
_BAD_SETTINGS = (Error, ImproperlyConfigured, ImportError)


def register() -> None:
    checks.register(check_manifests, checks.Tags.staticfiles)
    # Not among the checks of collectstatic, which is about to mend what they would find.
    checks.register(check_urls, "assetmap")
    checks.register(check_middleware, "assetmap")
    checks.register(check_deployment, "assetmap", deploy=True)


def check_manifests(**_: Any) -> list[CheckMessage]:
    if not names_a_manifest():
        # With STATIC_ROOT this may be django-vite's default set-up, before its collectstatic.
        if settings.STATIC_ROOT:
            return [checks.Warning(NOTHING_IS_SET, id="assetmap.W001")]
        return [checks.Error(NOTHING_IS_SET, id="assetmap.E001")]
    return _guarded(_check_own) + _guarded(_check_webpack) + _guarded(_check_vite)


def check_urls(**_: Any) -> list[CheckMessage]:
    return _unless_reported(lambda: check_served(own_build())) if has_own_build() else []


def check_deployment(**_: Any) -> list[CheckMessage]:
    return _unless_reported(_check_drop_ins_served) + _unless_reported(_check_manifest_collected)


def check_middleware(**_: Any) -> list[CheckMessage]:
    names = list(settings.MIDDLEWARE)
    if _MIDDLEWARE in names:
        later = names[names.index(_MIDDLEWARE) :]
        return [
            checks.Warning(
                f"{name} would act on documents that are not finished.",
                hint=f"Move {_MIDDLEWARE} to the end of MIDDLEWARE.",
                id="assetmap.W005",
            )
            for name in later
            if name.endswith(_NEED_THE_FINISHED_BODY)
        ]
    if has_own_build() and any("DjangoTemplates" in each["BACKEND"] for each in settings.TEMPLATES):
        message = (
            "Without the middleware, documents are not finished: a cached fragment or a form "
            "widget can lose or repeat scripts, and require_entry reaches only later tags."
        )
        hint = f"Add {_MIDDLEWARE} at the end of MIDDLEWARE."
        return [checks.Info(message, hint=hint, id="assetmap.I001")]
    return []


def _guarded(check: Callable[[], Iterator[CheckMessage]]) -> list[CheckMessage]:
    try:
        return list(check())
    except _BAD_SETTINGS as error:
        return [checks.Error(str(error), id="assetmap.E001")]


def _unless_reported(check: Callable[[], Iterator[CheckMessage]]) -> list[CheckMessage]:
    """For those that cannot run with bad settings, which `check_manifests` reports."""
    try:
        return list(check())
    except _BAD_SETTINGS:
        return []


def _check_own() -> Iterator[CheckMessage]:
    if has_own_build():
        yield from _check_loaded(own_build())


def _check_webpack() -> Iterator[CheckMessage]:
    try:
        webpack.given_configs()
    except ImproperlyConfigured as error:
        yield checks.Error(str(error), id="django-webpack-loader.E001")
        return
    for build in _webpack_builds():
        yield from _check_loaded(build)


def _check_vite() -> Iterator[CheckMessage]:
    if uses_vite():
        yield from DjangoViteAssetLoader.instance().check()


def _check_loaded(build: Build) -> Iterator[CheckMessage]:
    if failure := build.resolver.status().last_error:
        may_be_skipped = isinstance(failure, ManifestNotFound) and static_root()
        hint = KEEP_MANIFEST if may_be_skipped and not settings.DEBUG else None
        # Not an error, which would stop `migrate` on a machine that has no build yet.
        yield checks.Warning(str(failure), hint=hint, id="assetmap.W001")


def _webpack_builds() -> Iterator[Build]:
    for name in webpack_configs():
        loader = get_loader(name)
        is_from_file = isinstance(loader, WebpackLoader) and loader._reads_file()
        if is_from_file and not loader._file.is_own_build:
            yield loader._file.build


def _vite_builds() -> Iterator[Build]:
    if vite.is_configured():
        for config in vite.read_configs().values():
            if config.app_client_class == vite.STOCK_CLIENT:
                yield vite.build_of(config)


def _check_drop_ins_served() -> Iterator[CheckMessage]:
    for build in (*_webpack_builds(), *_vite_builds()):
        yield from check_served(build)


def _check_manifest_collected() -> Iterator[CheckMessage]:
    if not (has_own_build() and static_root()):
        return
    for source in own_build().resolver.status().sources:
        path = Path(source)
        if path.parent.name == ".vite" and any(map(path.is_relative_to, source_folders())):
            message = f"{source} must be deployed with the application."
            yield checks.Info(message, hint=KEEP_MANIFEST, id="assetmap.I002")
