"""Stands in for django-vite and django-webpack-loader, as far as they are absent."""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

from django.apps import apps
from django.conf import settings

from assetmap import Error

_VITE, _WEBPACK = "assetmap.django.vite", "assetmap.django.webpack"
_LIBRARIES = "assetmap.django.templatetags"

#: The modules that applications import or name in settings, each with the one that stands in.
_MODULES = {
    "django_vite": _VITE,
    "django_vite.core.asset_loader": _VITE,
    "django_vite.core.exceptions": _VITE,
    "django_vite.templatetags.django_vite": f"{_VITE}._tags",
    "webpack_loader.contrib.jinja2ext": "assetmap.django.jinja",
    "webpack_loader.exceptions": _WEBPACK,
    "webpack_loader.loader": _WEBPACK,
    "webpack_loader.loaders": _WEBPACK,
    "webpack_loader.templatetags.webpack_loader": f"{_WEBPACK}._tags",
    "webpack_loader.utils": _WEBPACK,
}


def lend_module_names() -> None:
    """Let the modules of each package that is not installed be imported."""
    absent = {package for package in ("django_vite", "webpack_loader") if not _imported(package)}
    for name, stand_in in _MODULES.items():
        if name.partition(".")[0] in absent:
            vars(_module(name))["__getattr__"] = _getter(stand_in)


def _getter(stand_in: str) -> Any:
    def get(name: str) -> Any:
        # Tools ask every module for `__file__` and the like, and Jinja may not be installed.
        if name.startswith("_"):
            raise AttributeError(name)
        return getattr(import_module(stand_in), name)

    return get


def _module(name: str) -> ModuleType:
    if (module := sys.modules.get(name)) is None:
        module = sys.modules[name] = ModuleType(name)
        module.__spec__, module.__path__ = ModuleSpec(name, None, is_package=True), []
        parent, _, own_name = name.rpartition(".")
        if parent:
            setattr(_module(parent), own_name, module)
    return module


def _imported(name: str) -> ModuleType | None:
    try:
        return import_module(name)
    except ImportError:
        return None


def incumbents_error(
    module: str, name: str, base: type[Exception], kind: type[Error] | None = None
) -> type[Exception]:
    """An error of that name, which code that imports the installed package's catches too."""
    theirs = getattr(_imported(module), name, base)
    # With no `kind` it is itself a base, which the package's other errors must have.
    if kind is None and theirs is not base:
        return theirs
    return type(name, (theirs, kind) if kind else (base,), {"__module__": _MODULES[module]})


def library_unless_taken(library: str, register: Any, attribute: str) -> Any:
    """A module's `register`, which Django looks for, unless the library's name is another's."""
    own = f"{_LIBRARIES}.{library}"
    named = [engine.get("OPTIONS", {}).get("libraries", {}) for engine in settings.TEMPLATES]
    is_taken = apps.is_installed(library) or any(each.get(library, own) != own for each in named)
    if attribute != "register" or is_taken:
        raise AttributeError(attribute)
    return register
