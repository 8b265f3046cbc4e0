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


def fpm_rows(side: str, peer: str) -> list[Row]:
    return [
        Row(
            f"fpm-{side}-{size}",
            f"`mix()` under FPM, {size:,} entries",
            peer,
            "cost" if side == "opcache" else "speed",
            target if side == "laravel" else None,
        )
        for size, target in FPM_TARGETS.items()
    ]


BESIDE_INCUMBENTS = [
    Row("flask-webpack", "Python `url`", "Flask-Webpack", "speed", 3),
    Row("django-webpack-loader", "Python `script_tags`", "django-webpack-loader", "speed", 20),
    Row("django-vite", "Python `script_tags`", "django-vite", "speed", 20),
    Row("render-bundle", "`render_bundle`", WEBPACK_LOADER, "speed", 3),
    Row("vite-asset", "`vite_asset`", "django-vite", "speed", 3),
    Row("vite-200", "`@vite` under FPM, 200 chunks", "Laravel", "speed", 5),
    Row("vite-2000", "`@vite` under FPM, 2,000 chunks", "Laravel", "speed", 25),
    Row("vite-callback-200", "The same at 200, with an attribute callback", "Laravel", "speed"),
    Row("mix-warm", "`mix()`, warm", "Laravel", "speed", 4),
    *fpm_rows("laravel", "Laravel"),
    *fpm_rows("symfony", "Symfony"),
    Row("sprockets-rails", "`javascript_include_tag`", "sprockets-rails", "speed", 1),
    Row("sprockets-rails-entry", "Deferred entry of three chunks", "sprockets-rails", "speed", 1),
    Row("sprockets-rails-path", "`javascript_path`", "sprockets-rails", "speed", 1),
]

ROWS = [
    *BESIDE_INCUMBENTS,
    Row("laravel-request-200", "A whole Laravel request, 200 chunks", "without assetmap", "speed"),
    Row("laravel-request-2000", "The same with 2,000", "without assetmap", "speed"),
    Row("render-bundle-nonce", "`render_bundle` with a nonce", WEBPACK_LOADER, "speed", 3),
    Row("render-bundle-auto", "`render_bundle` through the storage", WEBPACK_LOADER, "speed", 3),
    Row("render-bundle-development", "`render_bundle` in development", WEBPACK_LOADER, "speed", 3),
    Row("vite-asset-nonce", "`vite_asset` with a nonce", "django-vite", "speed", 3),
    Row("vite-asset-development", "`vite_asset` in development", "django-vite", "speed", 3),
    Row(
        "sprockets-rails-defer", "Deferred `javascript_include_tag`", "sprockets-rails", "speed", 1
    ),
    Row("sprockets-rails-passed", "A tag that is left to Sprockets", "sprockets-rails", "cost"),
    Row("sprockets-rails-absent", "`javascript_path`, no manifest", "sprockets-rails", "cost", 1.1),
    Row("rails-absent", "`image_path`, no manifest", "Rails", "cost", 1.1),
    Row("fpm-floor", "Control: `mix()` that does nothing, FPM, 20 entries", "Laravel", "speed"),
    Row("fpm-provider", "`mix()` and its provider, FPM, 20 entries", "Laravel", "speed"),
    *fpm_rows("opcache", "a PHP array in OPcache"),
    Row("python-dict", "Python `url`", "`dict`", "cost", 3),
    Row("finish", "Finishing a 100 kB page", "rendering it in Jinja", "cost", 0.1),
    Row("php-array", "PHP `url`", "array", "cost", 3),
    Row("dotnet-dictionary", ".NET `Url`, on CoreCLR", "`Dictionary`", "cost", 3),
    Row("ruby-hash", "Ruby `url`", "`Hash`", "cost", 1.6),
    Row("elixir-map", "Elixir `url!`, by name", "a map in `:persistent_term`", "cost", 1.6),
    Row("core-hit", "Core hit", "`std::HashMap`", "cost", 1.5),
    Row("core-threads", "Core hits, two threads", "one thread", "speed", 1.8),
    Row("core-threads-reloading", "The same, reloading every 5 ms", "one thread", "speed", 1.8),
    Row("map-threads", "Control: `HashMap`, two threads", "one thread", "speed"),
    *(
        Row(f"load-{size}", f"Load, {size:,} entries", "`serde_json::Value`", "cost", 2)
        for size in SIZES
    ),
    *(
        Row(f"growth-{size}", f"Load, {size:,} entries", "a tenth as many", "cost", 12)
        for size in SIZES[1:]
    ),
    *(
        Row(f"miss-{size}", f"A miss with suggestions, {size:,} entries", "a load", "cost", 0.5)
        for size in (2_000, 20_000)
    ),
    Row("repeated-miss-2000", "The same miss again, 2,000 entries", "a load", "speed", 100),
    Row("value-growth-200000", "Control: `Value`, 200,000 entries", "a tenth as many", "cost"),
    *(
        Row(f"memory-{size}", f"Memory, {size:,} entries", "the file", "cost", 3, "B")
        for size in SIZES
    ),
]
