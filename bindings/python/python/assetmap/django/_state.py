"""What the tags of one request, or else of one render, share."""

from contextvars import ContextVar
from typing import Any

State = dict[Any, Any]

#: The current state. Under each build it has the version that the request or render began with.
current_state: ContextVar[State | None] = ContextVar("assetmap_state", default=None)

#: A key that is there once one of the incumbents' tags has run.
DROP_IN = "assetmap:drop-in"
#: The key of the URLs that each `render_bundle` wrote.
BUNDLED = "assetmap:bundled"
#: With a `config`, the key of what writes assetmap's own tags.
DOCUMENT = "assetmap:document"
#: With a `config`, the key of the page that has the static storage's URLs.
SERVED = "assetmap:served"
