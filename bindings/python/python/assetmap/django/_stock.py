"""Tells our own classes from those that an application has derived or a test has patched."""

from abc import ABCMeta
from typing import Any


class Watched(ABCMeta):
    """Keeps `_is_stock` up to date. Only a stock class's results follow from the manifest alone.

    Comparing the methods on each call instead would take much of a tag's time. It derives from
    ABCMeta so that a subclass can also have an abstract base.
    """

    def __init__(
        cls, name: str, bases: tuple[type, ...], members: dict[str, Any], **_: Any
    ) -> None:
        super().__init__(name, bases, members)
        cls._is_stock = not bases
        if cls._is_stock:
            cls._stock_methods = {key: each for key, each in members.items() if callable(each)}

    def __setattr__(cls, name: str, value: Any) -> None:
        super().__setattr__(name, value)
        methods = vars(cls).get("_stock_methods", {})
        if name in methods:
            cls._is_stock = all(vars(cls).get(key) is each for key, each in methods.items())
