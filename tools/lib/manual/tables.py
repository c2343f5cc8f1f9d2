"""Keeps the measured tables of the docs in place: each stands between <!-- NAME --> and <!-- end -->."""
from __future__ import annotations

from pathlib import Path
from typing import Iterable, Sequence


def markdown(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    return "".join("| " + " | ".join(map(str, row)) + " |\n" for row in [header, ["---"] * len(header), *rows])


def put(page: Path, name: str, content: str) -> None:
    before, marker, rest = page.read_text(encoding="utf-8").partition(f"<!-- {name} -->\n")
    if not marker:
        raise SystemExit(f"{page} has no place marked <!-- {name} -->")
    page.write_text(before + marker + content + rest[rest.index("<!-- end -->"):], encoding="utf-8")
    print(content, flush=True)
