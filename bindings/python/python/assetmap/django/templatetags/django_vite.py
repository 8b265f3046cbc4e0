"""`{% load django_vite %}`, unless django-vite is in INSTALLED_APPS."""

from typing import Any

from assetmap.django._incumbents import library_unless_taken
from assetmap.django.vite import _tags


def __getattr__(name: str) -> Any:
    return library_unless_taken("django_vite", _tags.register, name)
