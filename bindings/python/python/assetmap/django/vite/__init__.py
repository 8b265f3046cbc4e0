"""django-vite's classes, for settings and views. Importing them reads no setting."""

from ._chunks import ManifestEntry
from ._client import DjangoViteAppClient
from ._config import DEFAULT_APP_NAME, DjangoViteConfig
from ._errors import (
    DjangoViteAssetNotFoundError,
    DjangoViteConfigNotFoundError,
    DjangoViteManifestError,
)
from ._loader import DjangoViteAssetLoader
from ._manifest import ManifestClient

__all__ = [
    "DEFAULT_APP_NAME",
    "DjangoViteAppClient",
    "DjangoViteAssetLoader",
    "DjangoViteAssetNotFoundError",
    "DjangoViteConfig",
    "DjangoViteConfigNotFoundError",
    "DjangoViteManifestError",
    "ManifestClient",
    "ManifestEntry",
]
