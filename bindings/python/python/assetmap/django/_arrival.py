"""Holds a new version back until its files are served. A build comes before collectstatic."""

import logging
from time import monotonic

from django.conf import settings

from ._storage import StaticStorage, whitenoise_has_fixed_files, whitenoise_uses_finders
from ._version import Version

_SECONDS_BETWEEN_LOOKS = 0.5
# A remote storage takes a round trip for each file, and a request is waiting.
_SECONDS_FOR_A_LOOK = 0.05

_log = logging.getLogger("assetmap")


class Arrival:
    """The files that a new version needs and the served one does not have."""

    def __init__(self, new: Version, served: Version) -> None:
        self.page = new.built
        #: One that knows the new version's hashed names, where the application's own cannot.
        self.storage: StaticStorage | None = None
        self._served = served
        self._missing: list[str] = []
        if served.static_files and not settings.DEBUG:
            self.storage = served.storage
            self._missing = sorted({*new.static_files.values()} - {*served.static_files.values()})
        self._next_look = 0.0
        self._has_warned = False

    def is_complete(self) -> bool:
        if self._missing and monotonic() >= self._next_look:
            self._next_look = monotonic() + _SECONDS_BETWEEN_LOOKS
            try:
                self._missing = self._still_missing()
            except Exception as error:  # The served version is still good, whatever went wrong.
                self._warn(f"the static storage failed: {error}")
        return not self._missing

    def _still_missing(self) -> list[str]:
        storage, missing = self._served.storage, list(self._missing)
        is_from_finders = whitenoise_uses_finders() and not storage.is_hashed
        is_collected = storage.has(next(iter(self._served.static_files.values())))
        if whitenoise_has_fixed_files() and (is_from_finders or is_collected):
            self._warn("WhiteNoise learns of new files only at a restart")
            return missing
        # An application that has not collected the served version serves it in some other way.
        if is_from_finders or not is_collected:
            return []
        if storage.is_hashed:
            storage = self.storage = StaticStorage.reopened()
        deadline = monotonic() + _SECONDS_FOR_A_LOOK
        while missing and monotonic() < deadline:
            if not storage.has(missing[-1]):
                self._warn(f"the static storage lacks {missing[-1]}. Run collectstatic")
                break
            missing.pop()
        return missing

    def _warn(self, reason: str) -> None:
        if not self._has_warned:
            self._has_warned = True
            _log.warning("still serving the earlier build, because %s", reason)
