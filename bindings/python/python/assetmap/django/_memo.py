"""Keeps tags and URLs for all requests, as long as the static storage stands by them."""

from collections.abc import Callable, Hashable
from contextvars import ContextVar
from typing import Any, NamedTuple, TypeVar

T = TypeVar("T")

# Arguments and hosts can come from visitors.
_MOST_RESULTS = 4096
_UNKNOWN: Any = object()


class _Answer(NamedTuple):
    ask: Callable[[str], str]
    name: str
    url: str


#: What the storage has said for the result that is being worked out.
_answers: ContextVar[list[_Answer] | None] = ContextVar("assetmap_answers", default=None)


def ask_each_time(ask: Callable[[str], str], name: str) -> str:
    """A URL that may change. A result that is made from it is kept only while it does not."""
    url = ask(name)
    if (answers := _answers.get()) is not None:
        answers.append(_Answer(ask, name, url))
    return url


class Memo:
    """It has no lock, so two threads may both work a result out."""

    def __init__(self) -> None:
        self._final: dict[Hashable, Any] = {}
        self._to_confirm: dict[Hashable, tuple[Any, list[_Answer]]] = {}

    def get(
        self, work_out: Callable[..., T], arguments: tuple[Hashable, ...], options: Hashable = None
    ) -> T:
        """`work_out(*arguments)`. `options` is whatever else the result depends on."""
        key = (work_out, arguments, options)
        result: T = self._final.get(key, _UNKNOWN)
        if result is not _UNKNOWN:
            return result
        result, answers = self._confirmed(key) or self._keep(key, work_out, arguments)
        if (outer_answers := _answers.get()) is not None:
            outer_answers += answers
        return result

    def _confirmed(self, key: Hashable) -> tuple[Any, list[_Answer]] | None:
        if (kept := self._to_confirm.get(key)) is None:
            return None
        for ask, name, url in kept[1]:
            if ask(name) != url:
                return None
        return kept

    def _keep(
        self, key: Hashable, work_out: Callable[..., T], arguments: tuple[Hashable, ...]
    ) -> tuple[T, list[_Answer]]:
        answers: list[_Answer] = []
        token = _answers.set(answers)
        try:
            result = work_out(*arguments)
        finally:
            _answers.reset(token)
        if len(self._final) + len(self._to_confirm) >= _MOST_RESULTS:
            self._final.clear()
            self._to_confirm.clear()
        if answers:
            self._to_confirm[key] = (result, answers)
        else:
            self._final[key] = result
        return result, answers
