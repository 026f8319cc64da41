"""The tables seen in a file, for a recipe's author."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from beltcat.read import Progress, read_document
from beltcat.read.grid import where


@dataclass(frozen=True)
class TablesSeen:
    tables: list[dict[str, Any]]  # page, line, caption and rows
    notices: list[str]  # what could not be read


def tables(file: Path | str, pages: str | None = None, progress: Progress | None = None) -> TablesSeen:
    document = read_document(Path(file), pages, progress=progress)
    found = [
        {
            "page": grid.position[0] or None,
            "line": grid.position[1],
            "caption": "".join(grid.above[-1:]),
            "rows": grid.texts(),
        }
        for grid in document.grids
    ]
    return TablesSeen(found, [f"{file}, {where(n.page, n.line)}: {n.message}" for n in document.notices])
