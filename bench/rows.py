"""What is compared with what, and the targets."""

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Row:
    """`cost` is ours divided by the peer's, and `speed` is the inverse."""

    key: str
    work: str
    peer: str
    ratio: Literal["cost", "speed"]
    target: float | None = None
    unit: Literal["ns", "B"] = "ns"


SIZES = (200, 2_000, 20_000, 200_000)
FPM_TARGETS = {20: 3, 200: 5, 2_000: 25}
WEBPACK_LOADER = "django-webpack-loader"


def mix_row(size: int) -> Row:
    work = f"`mix()` under FPM, {size:,} entries"
    return Row(f"fpm-laravel-{size}", work, "Laravel", "speed", FPM_TARGETS[size])


def symfony_row(size: int) -> Row:
    return Row(f"fpm-symfony-{size}", f"`asset()` under FPM, {size:,} entries", "Symfony", "speed")


def provider_row(size: int) -> Row:
    work = f"`mix()` and registering the provider, {size:,} entries"
    return Row(f"fpm-provider-{size}", work, "Laravel", "speed")


def load_row(size: int) -> Row:
    return Row(f"load-{size}", f"Loading {size:,} entries", "`serde_json::Value`", "cost", 2)


def memory_row(size: int) -> Row:
    return Row(f"memory-{size}", f"Memory for {size:,} entries", "the file", "cost", 3, "B")


def miss_row(size: int) -> Row:
    return Row(f"miss-{size}", f"A miss with suggestions, {size:,} entries", "a load", "cost", 0.5)


def with_control(key: str, work: str) -> list[Row]:
    return [
        Row(key, work, WEBPACK_LOADER, "speed", 3),
        Row(f"{key}-floor", "Control: a tag that writes nothing", WEBPACK_LOADER, "speed"),
    ]


WHOLE_REQUESTS = [
    Row("laravel-request-200", "Laravel page, 200 chunks", "Laravel's `@vite`", "speed"),
    Row("laravel-request-2000", "Laravel page, 2,000 chunks", "Laravel's `@vite`", "speed"),
    Row("django-request-webpack", "Django page", WEBPACK_LOADER, "speed"),
    Row("django-request-vite", "Django page", "django-vite", "speed"),
]

#: For the README: each incumbent, with the rows of its helper and of a whole request.
HEADLINES = {
    "Laravel's `@vite`, 200 chunks": ("vite-200", "laravel-request-200"),
    "Laravel's `@vite`, 2,000 chunks": ("vite-2000", "laravel-request-2000"),
    "django-webpack-loader": ("render-bundle", "django-request-webpack"),
    "django-vite": ("vite-asset", "django-request-vite"),
}

DROP_INS = [
    Row("vite-200", "`@vite` under FPM, 200 chunks", "Laravel", "speed", 5),
    mix_row(200),
    symfony_row(200),
    Row("render-bundle", "`render_bundle`", WEBPACK_LOADER, "speed", 3),
    Row("vite-asset", "`vite_asset`", "django-vite", "speed", 3),
    Row("flask-webpack", "Python's `url`", "Flask-Webpack", "speed", 3),
    Row("sprockets-rails", "`javascript_include_tag`", "sprockets-rails", "speed", 1),
]

OWN_COSTS = [
    Row("finish", "Finishing a 100 kB page", "rendering it in Jinja", "cost", 0.1),
    miss_row(2_000),
    *map(load_row, (2_000, 200_000)),
    *map(memory_row, (2_000, 200_000)),
]

PEER_WINS = [
    Row("fpm-opcache-200", "`mix()` under FPM, 200 entries", "a PHP array in OPcache", "cost"),
    Row("python-dict", "Python's `url`", "a `dict`", "cost", 3),
    Row("sprockets-rails-passed", "A tag that is left to Sprockets", "sprockets-rails", "cost"),
]

#: Other sizes and settings, and the controls that show what bounds a row. The manual has none.
DETAILS = [
    Row("vite-2000", "`@vite` under FPM, 2,000 chunks", "Laravel", "speed", 25),
    Row("vite-callback-200", "The same at 200, with an attribute callback", "Laravel", "speed"),
    Row("mix-warm", "`mix()`, warm", "Laravel", "speed", 4),
    *map(mix_row, (20, 2_000)),
    *map(provider_row, FPM_TARGETS),
    Row("fpm-floor-20", "Control: `mix()` that does nothing, 20 entries", "Laravel", "speed"),
    *map(symfony_row, (20, 2_000)),
    Row("django-webpack-loader", "Python's `script_tags`", WEBPACK_LOADER, "speed", 20),
    Row("django-vite", "Python's `script_tags`", "django-vite", "speed", 20),
    Row("render-bundle-nonce", "`render_bundle` with a nonce", WEBPACK_LOADER, "speed", 3),
    Row("render-bundle-auto", "`render_bundle` through the storage", WEBPACK_LOADER, "speed", 3),
    Row("render-bundle-development", "`render_bundle` in development", WEBPACK_LOADER, "speed", 3),
    *with_control("render-bundle-alone", "One small `render_bundle`"),
    *with_control("render-bundle-own-url", "`render_bundle`, the storage has its own `url`"),
    *with_control("get-files", "`get_files`"),
    *with_control("webpack-static", "`webpack_static`"),
    Row("vite-asset-nonce", "`vite_asset` with a nonce", "django-vite", "speed", 3),
    Row("vite-asset-development", "`vite_asset` in development", "django-vite", "speed", 3),
    Row("sprockets-rails-entry", "Deferred entry of three chunks", "sprockets-rails", "speed", 1),
    Row("sprockets-rails-defer", "Deferred tag", "sprockets-rails", "speed", 1),
    Row("sprockets-rails-path", "`javascript_path`", "sprockets-rails", "speed", 1),
    Row("sprockets-rails-absent", "`javascript_path`, no manifest", "sprockets-rails", "cost", 1.1),
    Row("rails-absent", "`image_path`, no manifest", "Rails", "cost", 1.1),
    Row("php-array", "PHP's `url`", "an array", "cost", 3),
    Row("dotnet-dictionary", ".NET's `Url`, on CoreCLR", "a `Dictionary`", "cost", 3),
    Row("ruby-hash", "Ruby's `url`", "a `Hash`", "cost", 1.6),
    Row("elixir-map", "Elixir's `url!`, by name", "a map in `:persistent_term`", "cost", 1.6),
    Row("core-hit", "Core hit", "`std::HashMap`", "cost", 1.5),
    Row("core-threads", "Core hits, two threads", "one thread", "speed", 1.8),
    Row("core-threads-reloading", "The same, reloading every 5 ms", "one thread", "speed", 1.8),
    Row("map-threads", "Control: `HashMap`, two threads", "one thread", "speed"),
    *map(load_row, (200, 20_000)),
    *(
        Row(f"growth-{size}", f"Loading {size:,} entries", "a tenth as many", "cost", 12)
        for size in SIZES[1:]
    ),
    Row("value-growth-200000", "Control: `Value`, 200,000 entries", "a tenth as many", "cost"),
    miss_row(20_000),
    Row("repeated-miss-2000", "The same miss again, 2,000 entries", "a load", "speed", 100),
    *map(memory_row, (200, 20_000)),
]

ROWS = [*WHOLE_REQUESTS, *DROP_INS, *OWN_COSTS, *PEER_WINS, *DETAILS]
