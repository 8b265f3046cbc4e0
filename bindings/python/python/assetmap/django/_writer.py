"""A page that reads the request's nonce only when it has a tag to put it on."""

from collections.abc import Mapping, Sequence
from typing import Any

from assetmap import Page
from assetmap._adapter import HELPERS

from ._request import lazy_nonce


class Writer:
    def __init__(self, version: Page, request: Any, *, is_whole: bool) -> None:
        self.page = version._begin(None, is_whole)
        self.nonce: str | None = None
        self._unread = lazy_nonce(request)
        self._required: list[str] = []

    def call(self, helper: str, names: Sequence[str], attributes: Mapping[str, Any]) -> str:
        if helper == "require_entry":
            self._required += names
        elif self._unread is not None and self._would_need_nonce(helper, names, attributes):
            self.read_nonce()
        return HELPERS[helper](self.page, *names, **attributes)

    def read_nonce(self) -> None:
        if self._unread is not None:
            self.nonce, self._unread = str(self._unread), None
            self.page._set_nonce(self.nonce)

    def _would_need_nonce(
        self, helper: str, names: Sequence[str], attributes: Mapping[str, Any]
    ) -> bool:
        if attributes.get("nonce", True) is not True:
            return False
        trial = self.page._begin(None, False)
        trial.require(*self._required)
        return bool(HELPERS[helper](trial, *names, **attributes))
