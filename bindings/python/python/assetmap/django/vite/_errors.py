"""django-vite's exceptions, which are all a RuntimeError."""

from assetmap import AssetNotFound, InvalidManifest, InvalidOption
from assetmap.django._incumbents import incumbents_error

_MODULE = "django_vite.core.exceptions"

DjangoViteManifestError = incumbents_error(
    _MODULE, "DjangoViteManifestError", RuntimeError, InvalidManifest
)
DjangoViteAssetNotFoundError = incumbents_error(
    _MODULE, "DjangoViteAssetNotFoundError", RuntimeError, AssetNotFound
)
DjangoViteConfigNotFoundError = incumbents_error(
    _MODULE, "DjangoViteConfigNotFoundError", RuntimeError, InvalidOption
)
