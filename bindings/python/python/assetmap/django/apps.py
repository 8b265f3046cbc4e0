"""The app's configuration and its system check."""

from typing import Any

from django.apps import AppConfig
from django.core import checks
from django.core.exceptions import ImproperlyConfigured

from assetmap import Error

from ._settings import config_names, get_resolver


class AssetMapConfig(AppConfig):
    """Registers the system check."""

    name = "assetmap.django"
    label = "assetmap"

    def ready(self) -> None:
        checks.register(_check_manifests, checks.Tags.staticfiles)


def _check_manifests(**_: Any) -> list[checks.CheckMessage]:
    messages: list[checks.CheckMessage] = []
    for config in config_names():
        try:
            failure = get_resolver(config).status().last_error
        except (Error, ImproperlyConfigured) as error:
            messages.append(checks.Error(str(error), id="assetmap.E001"))
            continue
        if failure is not None:
            # Not an error, which would stop `migrate` on a machine that has no build yet.
            messages.append(checks.Warning(str(failure), id="assetmap.W001"))
    return messages
