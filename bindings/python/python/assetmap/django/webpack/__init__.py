"""django-webpack-loader's functions, loaders and errors, for settings and views."""

from ._errors import (
    BaseWebpackLoaderException,
    WebpackBundleLookupError,
    WebpackError,
    WebpackLoaderBadStatsError,
    WebpackLoaderTimeoutError,
)
from ._functions import (
    get_as_tags,
    get_as_url_to_tag_dict,
    get_asset,
    get_files,
    get_skip_common_chunks,
    get_static,
)
from ._loader import FakeWebpackLoader, WebpackLoader
from ._loaders import get_loader

__all__ = [
    "BaseWebpackLoaderException",
    "FakeWebpackLoader",
    "WebpackBundleLookupError",
    "WebpackError",
    "WebpackLoader",
    "WebpackLoaderBadStatsError",
    "WebpackLoaderTimeoutError",
    "get_as_tags",
    "get_as_url_to_tag_dict",
    "get_asset",
    "get_files",
    "get_loader",
    "get_skip_common_chunks",
    "get_static",
]
