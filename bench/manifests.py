"""Writes the manifests that both sides of each row read."""

import hashlib
import json
from pathlib import Path


def digest(text: str, length: int) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:length]


def write_all(folder: Path) -> None:
    def write(name: str, content: object) -> None:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(
            content if isinstance(content, str) else json.dumps(content, indent=4)
        )

    def stems(count: int) -> list[str]:
        return [f"js/pages/page-{index}" for index in range(count)]

    for size in (20, 200, 2_000, 20_000, 200_000):
        urls = {f"/{stem}.js": f"/{stem}.js?id={digest(stem, 20)}" for stem in stems(size)}
        write(f"{size}/mix-manifest.json", urls)
        if size <= 2_000:
            pairs = ", ".join(f"{name!r} => {url!r}" for name, url in urls.items())
            write(f"{size}/manifest.php", f"<?php return [{pairs}];")

    hashed = {f"{stem}.js": f"{stem}-{digest(stem, 20)}.js" for stem in stems(200)}
    write("revision.json", {"assets": hashed, "publicPath": "/assets/"})
    files = {file: {"logical_path": name} for name, file in hashed.items()}
    write(f"public/assets/.sprockets-manifest-{'0' * 32}.json", {"assets": hashed, "files": files})
    write("app/assets/config/manifest.js", "")

    first, second, third = list(hashed.values())[:3]
    records = {file: {"name": file, "publicPath": f"/static/{file}"} for file in hashed.values()}
    write(
        "stats.json",
        {"status": "done", "chunks": {"app": [first, second, third]}, "assets": records},
    )
    chunks = {f"_{file}": {"file": file} for file in hashed.values()}
    entry = {"file": third, "isEntry": True, "imports": [f"_{first}", f"_{second}"]}
    write("vite.json", {**chunks, "src/app.js": entry})
