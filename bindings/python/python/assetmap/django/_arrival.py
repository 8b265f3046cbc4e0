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
    """The files of a new version that the static storage is not yet known to serve."""

    def __init__(self, new: Version, served: Version) -> None:
        self.page = new.built
        #: One that knows the new version's hashed names, where the application's own cannot.
        self.storage: StaticStorage | None = None
        self._served = served
        self._served_names = set(served.static_files.values())
        self._awaited: list[str] = []
        if served.static_files and not settings.DEBUG:
            self.storage = served.storage
            self._awaited = self._names_to_await(new)
        self._next_look = 0.0
        self._has_warned = False

    def is_complete(self) -> bool:
        if self._awaited and monotonic() >= self._next_look:
            self._next_look = monotonic() + _SECONDS_BETWEEN_LOOKS
            try:
                self._awaited = self._still_awaited()
            except Exception as error:  # The served version is still good, whatever went wrong.
                self._warn(f"the static storage failed: {error}")
        return not self._awaited

    def _names_to_await(self, new: Version) -> list[str]:
        """From the end, so new names come first: they are the likeliest to be missing."""
        names = set(new.static_files.values())
        reused = names & self._served_names
        if not self._served.storage.is_local:
            # Too slow to ask for all. Only a new digest or query shows that a file has changed.
            changed = new.static_files.keys() - self._served.static_files.keys()
            reused &= {new.static_files[file] for file in changed}
        return sorted(reused) + sorted(names - self._served_names)

    def _still_awaited(self) -> list[str]:
        storage, awaited = self._served.storage, list(self._awaited)
        is_from_finders = whitenoise_uses_finders() and not storage.is_hashed
        is_collected = storage.has(next(iter(self._served.static_files.values())))
        if whitenoise_has_fixed_files() and (is_from_finders or is_collected):
            self._warn("WhiteNoise learns of new files only at a restart")
            return awaited
        # An application that has not collected the served version serves it in some other way.
        if is_from_finders or not is_collected:
            return []
        if storage.is_hashed:
            storage = self.storage = StaticStorage.reopened()
        deadline = monotonic() + _SECONDS_FOR_A_LOOK
        while awaited and monotonic() < deadline:
            if not self._has_arrived(awaited[-1], storage):
                self._warn(f"the static storage lacks the new {awaited[-1]}. Run collectstatic")
                break
            awaited.pop()
        return awaited

    def _has_arrived(self, name: str, storage: StaticStorage) -> bool:
        if name in self._served_names:
            return not storage.has_outdated(name)
        return storage.has(name)

    def _warn(self, reason: str) -> None:
        if not self._has_warned:
            self._has_warned = True
            _log.warning("still serving the earlier build, because %s", reason)
