"""`{% load webpack_loader %}`, unless django-webpack-loader is in INSTALLED_APPS."""

from typing import Any

from assetmap.django._incumbents import library_unless_taken
from assetmap.django.webpack import _tags


def __getattr__(name: str) -> Any:
    return library_unless_taken("webpack_loader", _tags.register, name)
