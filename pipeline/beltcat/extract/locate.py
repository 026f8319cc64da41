"""Finding a recipe's tables by caption and header, and accounting for every other table."""

import difflib
from collections.abc import Iterable

from beltcat.extract.recipe import Finder, RecipeError
from beltcat.extract.template import finder
from beltcat.read.grid import Document, Grid, Line, where

_HEADER_ROWS = 4


def find_one(document: Document, entry: Finder) -> Grid:
    grids = _narrowed(document, entry, explain=True)
    if len(grids) > 1:
        places = "; ".join(where(*grid.position) for grid in grids[:5])
        raise RecipeError("caption", f"{len(grids)} tables fit ({places}); add caption, header, under, page or nth")
    return grids[0]


def find_all(document: Document, entry: Finder) -> list[Grid]:
    try:
        return _narrowed(document, entry, explain=False)
    except RecipeError:
        return []


def heading(document: Document, text: str) -> Line:
    """The first line outside a table that holds the text."""
    lines = [line for line in document.lines if "\t" not in line.text]
    pattern = finder(text)
    for line in lines:
        if pattern.search(line.text):
            return line
    raise RecipeError("under", f"no line says {text!r}; {nearby(text, (line.text for line in lines))}")


def nearby(text: str, candidates: Iterable[str]) -> str:
    """The texts most like one that was not found."""
    unique = [line[:100] for line in dict.fromkeys(candidates) if any(char.isalpha() for char in line)]

    def likeness(line: str) -> float:
        matcher = difflib.SequenceMatcher(None, text[:100].lower(), line.lower(), autojunk=False)
        return sum(block.size**2 for block in matcher.get_matching_blocks()) - len(line) / 1000

    close = sorted(unique[:3000], key=likeness, reverse=True)[:3]
    return "found nearby: " + ("; ".join(map(repr, close)) or "no text")


def _header(grid: Grid) -> list[str]:
    return [" ".join(cell.text for cell in row if cell.text) for row in grid.rows[:_HEADER_ROWS]]


def _above(grid: Grid) -> list[str]:
    return grid.above


def _below(grid: Grid) -> list[str]:
    return [grid.below]


def _distance(grid: Grid, caption: str) -> int:
    """How many lines above the table its caption starts. One below it counts as farthest."""
    reach = range(1, len(grid.above) + 1)
    return next((count for count in reach if finder(caption).search(" ".join(grid.above[-count:]))), 10**6)


def _narrowed(document: Document, entry: Finder, explain: bool) -> list[Grid]:
    grids = document.grids
    if entry.page:
        grids = [grid for grid in grids if (grid.position[0] or 1) == entry.page]
    if not grids:
        notices = "".join(f"; {notice.message}" for notice in document.notices[:3])
        raise RecipeError("page" if entry.page else "source", f"no table was found there{notices}")
    if entry.under:
        start = heading(document, entry.under).position
        grids = [grid for grid in grids if grid.position > start]
    for key, text, places in (("header", entry.header, (_header,)), ("caption", entry.caption, (_above, _below))):
        if text:
            fitting = ([grid for grid in grids if finder(text).search(" ".join(place(grid)))] for place in places)
            seen = (line for grid in list(grids) for place in places for line in place(grid))
            if not (grids := next(filter(None, fitting), [])):
                raise RecipeError(key, f"no table has {text!r}; {nearby(text, seen) if explain else ''}")
    if nth := entry.nth or (1 if entry.under else None):
        if nth > len(grids):
            raise RecipeError("nth" if entry.nth else "under", f"only {len(grids)} tables fit")
        return [grids[nth - 1]]
    if entry.caption:  # prose may mention a caption too, so the nearest one wins
        distances = [_distance(grid, entry.caption) for grid in grids]
        return [grid for grid, distance in zip(grids, distances) if distance == min(distances)]
    return grids
