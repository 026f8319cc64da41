"""What every reader returns: grids of located cells, and the text around them."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from beltcat.errors import BeltcatError

Address = tuple[int, int, int]


class Cell(NamedTuple):
    """One printed cell.

    Lines and columns count from 1. In a PDF or a workbook, lines count down the page or sheet.
    """

    text: str
    line: int
    column: int
    page: int | None = None
    note: str = ""  # a raised footnote mark, kept apart from the figure
    was: str | None = None  # the printed text, once an erratum has replaced or moved the cell

    @property
    def address(self) -> Address:
        return (self.page or 0, self.line, self.column)

    @property
    def printed(self) -> str:
        return self.text if self.was is None else self.was


class Line(NamedTuple):
    """One line of a document. The cells of a table row are joined by tabs."""

    text: str
    line: int
    page: int | None = None

    @property
    def position(self) -> tuple[int, int]:
        return (self.page or 0, self.line)


class Notice(NamedTuple):
    """Something that a reader could not read, or read with doubt."""

    message: str
    page: int | None = None
    line: int | None = None


@dataclass
class Grid:
    """A table. Rows are equally long; a blank cell has empty text, and a spanning cell sits in its first column."""

    rows: list[list[Cell]]
    above: list[str] = field(default_factory=list)  # the text since the previous table, nearest last
    below: str = ""  # the first line of text after it
    miscounted: dict[int, int] = field(default_factory=dict)  # line -> cells more (+) or fewer (-) than other rows

    @property
    def position(self) -> tuple[int, int]:
        return self.rows[0][0].address[:2]

    def texts(self) -> list[list[str]]:
        return [[cell.text for cell in row] for row in self.rows]


@dataclass
class Document:
    """A file's tables and all its lines, both in reading order."""

    path: Path
    grids: list[Grid]
    lines: list[Line]
    notices: list[Notice] = field(default_factory=list)

    def require_tables(self) -> None:
        if not self.grids:
            causes = "".join(f"; {where(notice.page, notice.line)}: {notice.message}" for notice in self.notices[:3])
            raise BeltcatError(f"{self.path}: no table was found{causes}")


def where(page: int | None, line: int | None) -> str:
    """A place in a document, in words."""
    return ", ".join(f"{name} {number}" for name, number in (("page", page), ("line", line)) if number)
