"""A configuration's stats file, as the core follows it."""

import json
from collections.abc import Mapping
from typing import Any

from django.conf import settings

from assetmap import Error, Page
from assetmap.django._version import Version

from ._config import build_of, uses_own_build
from ._errors import StatsFileNotFound, WebpackLoaderBadStatsError

Stats = dict[str, Any]


class StatsFile:
    def __init__(self, name: str, config: Mapping[str, Any]) -> None:
        self.build = build_of(name, config)
        self.is_own_build = uses_own_build(name)
        self._path = config["STATS_FILE"]
        # A developer wants the build that is under way, or the reason why there is none.
        self._shows_failures = settings.DEBUG and not config["CACHE"] and not self.is_own_build

    def version(self) -> Version | None:
        """None while there is no build to serve. `stats` then tells why."""
        try:
            return self.build.current(self._shows_failures)
        except Error:
            return None

    def cores_page(self) -> Page | None:
        """A page, if the manifest is of another format or options change what it says."""
        version = self.version()
        if version is None or _is_trackers(version.json):
            return None
        return version.served()

    def stats(self) -> Stats:
        """Empty where `cores_page` answers."""
        try:
            stats = self.build.current(self._shows_failures).json
        except Error as refusal:
            if self.is_own_build:
                raise
            return self._unfinished_stats(refusal)
        return stats if _is_trackers(stats) else {}

    def _unfinished_stats(self, refusal: Error) -> Stats:
        """The file that the core has refused, for the state of the build that it records."""
        try:
            with open(self._path, "rb") as file:
                stats = json.load(file)
        except OSError as error:
            message = f"Error reading {self._path}. Run webpack, or correct it"
            raise StatsFileNotFound(message) from error
        except ValueError:
            stats = None
        if not (isinstance(stats, dict) and "status" in stats):
            raise WebpackLoaderBadStatsError(*refusal.args) from refusal
        return stats


def _is_trackers(stats: Any) -> bool:
    """webpack-bundle-tracker's since 1.0, when its lists came to hold names."""
    return (
        isinstance(stats, dict)
        and "status" in stats
        and all(isinstance(stats.get(section), dict) for section in ("chunks", "assets"))
    )
