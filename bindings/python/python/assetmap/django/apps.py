"""The app's configuration."""

from django.apps import AppConfig

from . import _checks
from ._incumbents import lend_module_names

# Now, since other apps' models may import those packages before any app is ready.
lend_module_names()


class AssetMapConfig(AppConfig):
    """Registers the system checks."""

    name = "assetmap.django"
    label = "assetmap"

    def ready(self) -> None:
        _checks.register()
