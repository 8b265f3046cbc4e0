"""Finishes HTML responses, so that tags can come from cached fragments and form widgets."""

import gzip
from collections.abc import AsyncIterator, Callable, Iterator
from hashlib import md5
from typing import Any

from asgiref.sync import iscoroutinefunction, markcoroutinefunction
from django.http import HttpRequest
from django.utils.cache import set_response_etag
from django.utils.http import quote_etag
from django.utils.text import compress_string

from assetmap._adapter import DIGEST_HEADERS

from ._exchange import Exchange

__all__ = ["AssetMapMiddleware"]

_HTML_TYPES = ("text/html", "application/xhtml+xml", "text/vnd.turbo-stream.html")


class AssetMapMiddleware:
    """Put it last in MIDDLEWARE, so that it comes before compression, caching and the policy."""

    sync_capable = async_capable = True

    def __init__(self, get_response: Callable[[HttpRequest], Any]) -> None:
        self._get_response = get_response
        self._is_async = iscoroutinefunction(get_response)
        if self._is_async:
            markcoroutinefunction(self)

    def __call__(self, request: HttpRequest) -> Any:
        if self._is_async:
            return self._respond(request)
        exchange = Exchange(request)
        with exchange.entered():
            return _finish(exchange, self._get_response(request))

    async def _respond(self, request: HttpRequest) -> Any:
        exchange = Exchange(request)
        with exchange.entered():
            return _finish(exchange, await self._get_response(request))


def _finish(exchange: Exchange, response: Any) -> Any:
    media_type = response.get("Content-Type", "").partition(";")[0].strip().lower()
    if media_type not in _HTML_TYPES:
        return response
    if response.streaming:
        _finish_stream(exchange, response)
    elif response.status_code != 206:
        _finish_body(exchange, response)
    return response


def _finish_stream(exchange: Exchange, response: Any) -> None:
    # With a length it is a file, or the view has measured it.
    if not (response.get("Content-Encoding") or response.has_header("Content-Length")):
        wrap = _finished_async_pieces if response.is_async else _finished_pieces
        response.streaming_content = wrap(exchange, response.streaming_content)


def _finish_body(exchange: Exchange, response: Any) -> None:
    encoding = response.get("Content-Encoding")
    if not encoding:
        _replace_body(response, exchange.finish(response.content))
    elif encoding == "gzip" and exchange.has_tag_calls:  # From `gzip_page`.
        before = gzip.decompress(response.content)
        if (after := exchange.finish(before)) != before:
            _replace_body(response, compress_string(after, max_random_bytes=100))


def _replace_body(response: Any, after: bytes) -> None:
    before = response.content
    if after == before:
        return
    response.content = after
    if response.has_header("Content-Length"):
        response["Content-Length"] = len(after)
    for digest in DIGEST_HEADERS:
        del response[digest]
    # Any other ETag is the application's name for a version of its data.
    if (etag := response.get("ETag")) and etag == _djangos_etag(before):
        set_response_etag(response)


def _djangos_etag(body: bytes) -> str:
    return quote_etag(md5(body, usedforsecurity=False).hexdigest())


def _finished_pieces(exchange: Exchange, pieces: Iterator[bytes]) -> Iterator[bytes]:
    while True:
        # Other requests may be served on this thread between two pieces.
        with exchange.entered():
            if (piece := next(pieces, None)) is None:
                break
            piece = exchange.finish_piece(piece)
        yield piece
    if piece := exchange.last_piece():
        yield piece


async def _finished_async_pieces(
    exchange: Exchange, pieces: AsyncIterator[bytes]
) -> AsyncIterator[bytes]:
    while True:
        with exchange.entered():
            if (piece := await anext(pieces, None)) is None:
                break
            piece = exchange.finish_piece(piece)
        yield piece
    if piece := exchange.last_piece():
        yield piece
