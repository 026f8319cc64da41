"""Reads the tables of a PDF from the positions of its words.

A page goes through `glyphs`, `words`, `regions`, `tables`, `header` and `cells`; `stitch` then joins the pages.
"""

from collections.abc import Callable, Sequence
from contextlib import closing
from pathlib import Path

from beltcat.errors import BeltcatError
from beltcat.read import limits
from beltcat.read.grid import Document
from beltcat.read.pdf.source import count_pages
from beltcat.read.pdf.stitch import stitch
from beltcat.read.pdf.workers import read_pages

__all__ = ["read_pdf"]


def read_pdf(
    path: Path, pages: Sequence[int] | None = None, progress: Callable[[int, int], None] | None = None
) -> Document:
    """Read the given pages, counted from 1, or else all. `progress(done, total)` is called as each one finishes."""
    count = count_pages(path)
    for number in pages or ():
        if not 1 <= number <= count:
            raise BeltcatError(f"{path}: there is no page {number}; the pages are 1 to {count}")
    numbers = sorted(set(range(1, count + 1) if pages is None else pages))
    read, cells = [], 0
    with closing(read_pages(path, numbers)) as results:
        for page in results:
            read.append(page)
            cells += sum(len(row) for piece in page.pieces for row in piece.rows)
            limits.require_within(path, cells, limits.MAX_CELLS, "cells")
            if progress:
                progress(len(read), len(numbers))
    return stitch(path, sorted(read, key=lambda page: page.number))
