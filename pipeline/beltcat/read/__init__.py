"""File -> grids of located cells. This layer knows formats, not belts."""

import re
from collections.abc import Callable, Iterator
from pathlib import Path

from beltcat.errors import BeltcatError
from beltcat.read.blocks import Row, assemble
from beltcat.read.grid import Document
from beltcat.read.limits import MAX_PAGES
from beltcat.read.text import delimited_rows, read_delimited, read_plain
from beltcat.read.workbook import workbook_rows

Progress = Callable[[int, int], None]
SUFFIXES = (".txt", ".md", ".pdf", ".csv", ".tsv", ".xlsx")


def read_document(
    path: Path, pages: str | None = None, encoding: str | None = None, progress: Progress | None = None
) -> Document:
    """Every table in a file, or on `pages` such as "48,50-52"."""
    try:
        wanted = None if pages is None else parse_ranges(pages, MAX_PAGES)
    except ValueError as error:
        raise BeltcatError(f"{path}: pages: {error}") from None
    form = _form(path)
    if form == "pdf":
        from beltcat.read.pdf import read_pdf

        return read_pdf(path, wanted and sorted(set(wanted)), progress)
    if form == "xlsx":
        document = assemble(path, workbook_rows(path))
    else:
        document = (read_delimited if form == "csv" else read_plain)(path, encoding)
    if wanted:
        last = max((line.page or 1 for line in document.lines), default=1)
        if max(wanted) > last:
            raise BeltcatError(f"{path}: there is no page {max(wanted)}; the last is {last}")
        kept = set(wanted)
        document.grids = [grid for grid in document.grids if (grid.position[0] or 1) in kept]
        document.lines = [line for line in document.lines if (line.page or 1) in kept]
    return document


def read_rows(path: Path) -> Iterator[Row]:
    """The rows of a CSV, TSV or XLSX file as they stand, not parted into tables."""
    return workbook_rows(path) if _form(path) == "xlsx" else delimited_rows(path)


def parse_ranges(text: str, last: int) -> list[int]:
    """`1,13-16` as a list. An open range such as `3-` runs to `last`."""
    numbers: list[int] = []
    for part in text.split(","):
        match = re.fullmatch(r"\s*([0-9]{1,9})\s*(-\s*([0-9]{0,9}))?\s*", part)
        low, high = (int(match[1]), int(match[3] or (last if match[2] else match[1]))) if match else (0, 0)
        if not 1 <= low <= high <= last:
            raise ValueError(f"{part.strip()!r} is not a number or a range within 1-{last}")
        numbers += range(low, high + 1)
    return numbers


def _form(path: Path) -> str:
    try:
        with path.open("rb") as file:
            head = file.read(8)
    except OSError as error:
        raise BeltcatError(f"{path}: {error.strerror}") from None
    suffix = path.suffix.lower()
    if head.startswith(b"%PDF") or suffix == ".pdf":
        return "pdf"
    if head.startswith(b"\xd0\xcf\x11\xe0"):
        raise BeltcatError(f"{path}: it is an encrypted workbook or an old .xls; save it as a plain .xlsx or CSV")
    if head.startswith(b"PK\x03\x04") or suffix == ".xlsx":
        return "xlsx"
    return "csv" if suffix in (".csv", ".tsv") else "text"
