"""Reads one page into numbered lines and the pieces of table on it."""

import sys
from dataclasses import dataclass, field

from pdfplumber.page import Page

from beltcat.read.grid import Cell, Line, Notice
from beltcat.read.pdf.cells import set_rows
from beltcat.read.pdf.columns import Column
from beltcat.read.pdf.glyphs import read_layers
from beltcat.read.pdf.regions import find_regions
from beltcat.read.pdf.shapes import CONTINUED, UNMAPPED, Layer, Span, TextLine, mostly_figures
from beltcat.read.pdf.tables import Table, find_tables
from beltcat.read.pdf.words import as_prose, read_phrases


@dataclass
class Piece:
    """As much of a table as one page holds."""

    rows: list[list[Cell]]
    columns: list[tuple[float, float]]
    firm: bool  # a lone row is a table only if it continues one, or is continued
    aside: bool  # it runs another way than most of the page

    @property
    def lines(self) -> range:
        return range(self.rows[0][0].line, self.rows[-1][0].line + 1)


@dataclass
class PageText:
    number: int
    lines: list[Line] = field(default_factory=list)
    pieces: list[Piece] = field(default_factory=list)
    notices: list[Notice] = field(default_factory=list)

    def add_line(self, text: str) -> int:
        self.lines.append(Line(text, len(self.lines) + 1, self.number))
        return len(self.lines)


def read_page(page: Page, number: int) -> PageText:
    """Lines are numbered in reading order: upright text before turned text, and left before right."""
    result = PageText(number)
    layers = read_layers(page)
    if not layers:
        result.notices.append(Notice("the page has no text: it is blank, or a picture that needs OCR first", number))
    main = max(layers, key=lambda layer: len(layer.glyphs), default=None)
    for layer in layers:
        for lines in find_regions(read_phrases(layer), layer):
            lines = [part for line in lines for part in _without_pointer(line)]
            done = 0
            for table in find_tables(lines, layer):
                for line in lines[done : table.start]:
                    result.add_line(as_prose(line))
                _add_table(result, table, lines, layer, aside=layer is not main)
                done = table.stop
            for line in lines[done:]:
                result.add_line(as_prose(line))
    if unmapped := sum(glyph.text == UNMAPPED for layer in layers for glyph in layer.glyphs):
        first = next((line.line for line in result.lines if UNMAPPED in line.text), None)
        message = f"unmapped glyphs ({unmapped}): the font does not say what they are, so each is shown as U+FFFD"
        result.notices.append(Notice(message, number, first))
    return result


def _without_pointer(line: TextLine) -> list[TextLine]:
    """Give 'continued on the next page' a line of its own where it fills out the last row."""
    return [line[:-1], line[-1:]] if len(line) > 2 and CONTINUED.fullmatch(line[-1].text) else [line]


def _add_table(result: PageText, table: Table, lines: list[TextLine], layer: Layer, aside: bool) -> None:
    rows, doubts = set_rows(table, lines, layer)
    used = sorted({column for row in rows for column in row.cells})
    firm = table.firm and len(rows) > 1 and len(used) > 1
    if not firm and len(used) < 3 and not mostly_figures(lines[table.body]):
        for text_line in lines[table.start : table.stop]:
            result.add_line(as_prose(text_line))
        return
    cells = []
    for row in rows:
        contents = [row.cells.get(column, []) for column in used]
        texts = [sys.intern(" ".join(span.text for span in spans)) for spans in contents]
        line = result.add_line("\t".join(texts))
        cells.append(
            [Cell(texts[i], line, i + 1, result.number, _note(spans)) for i, spans in enumerate(contents)],
        )
    result.notices += [Notice(doubt, result.number, cells[index][0].line) for index, doubt in doubts]
    extents = [_extent(table.columns[column]) for column in used]
    result.pieces.append(Piece(cells, extents, firm, aside))


def _extent(column: Column) -> tuple[float, float]:
    """Where a column's figures lie, which a heading may not show."""
    spans = [span for span in column.spans if span.is_figure] if column.figures > 1 else column.spans
    return min(span.x0 for span in spans), max(span.x1 for span in spans)


def _note(spans: list[Span]) -> str:
    return ",".join(span.note for span in spans if span.note)
