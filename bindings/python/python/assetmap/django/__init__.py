"""The Django app: add "assetmap.django" to INSTALLED_APPS."""

from ._settings import get_resolver

__all__ = ["get_resolver"]
