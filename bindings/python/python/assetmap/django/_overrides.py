"""Empties caches when a test overrides a setting that builds depend on."""

import re
from collections.abc import Callable
from typing import Any

from django.core.signals import setting_changed
from django.dispatch import receiver

_SETTING = re.compile(
    "ASSETMAP_|BASE_DIR|DEBUG$|DJANGO_VITE|INSTALLED_APPS|STATIC|STORAGES|WEBPACK_LOADER|WHITENOISE_"
)

_forgetters: list[Callable[[], None]] = []


def forget_with_settings(forget: Callable[[], None]) -> None:
    _forgetters.append(forget)


@receiver(setting_changed)
def _forget(setting: str, **_: Any) -> None:
    if _SETTING.match(setting):
        for forget in _forgetters:
            forget()
