"""django-webpack-loader's exceptions, each also of one of assetmap's kinds."""

from django.core.exceptions import ImproperlyConfigured

from assetmap import BuildNotReady, EntryNotFound, InvalidManifest, ManifestNotFound
from assetmap.django._incumbents import incumbents_error

_MODULE = "webpack_loader.exceptions"

BaseWebpackLoaderException = _Base = incumbents_error(
    _MODULE, "BaseWebpackLoaderException", Exception
)
WebpackError = incumbents_error(_MODULE, "WebpackError", _Base, BuildNotReady)
WebpackLoaderTimeoutError = incumbents_error(
    _MODULE, "WebpackLoaderTimeoutError", _Base, BuildNotReady
)
WebpackLoaderBadStatsError = incumbents_error(
    _MODULE, "WebpackLoaderBadStatsError", _Base, InvalidManifest
)
WebpackBundleLookupError = incumbents_error(
    _MODULE, "WebpackBundleLookupError", _Base, EntryNotFound
)


class StatsFileNotFound(OSError, ManifestNotFound):
    """django-webpack-loader raises a plain OSError."""


class UnknownConfig(ImproperlyConfigured, KeyError):
    """django-webpack-loader raises a plain KeyError."""
