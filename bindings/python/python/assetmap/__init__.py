"""Resolves front-end asset manifests from any bundler, and follows rebuilds and deploys."""

from ._errors import (
    AssetNotFound,
    BuildNotReady,
    EntryNotFound,
    Error,
    InvalidManifest,
    InvalidOption,
    ManifestNotFound,
)
from ._native import Page, Resolver, __version__
from ._results import Asset, Entry, Html, Status

__all__ = [
    "Asset",
    "AssetNotFound",
    "BuildNotReady",
    "Entry",
    "EntryNotFound",
    "Error",
    "Html",
    "InvalidManifest",
    "InvalidOption",
    "ManifestNotFound",
    "Page",
    "Resolver",
    "Status",
    "__version__",
]
