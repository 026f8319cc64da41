"""Sets the phrases of a table into rows and columns, joining the lines of wrapped cells."""

from dataclasses import dataclass
from itertools import pairwise

from beltcat.read.pdf.columns import Columns
from beltcat.read.pdf.header import Header
from beltcat.read.pdf.shapes import Kind, Layer, Span, TextLine, baseline
from beltcat.read.pdf.tables import Table

MOST_BOXED_LINES = 6


@dataclass(eq=False)
class Stack:
    """The phrases of one cell, from top to bottom."""

    spans: list[Span]
    lines: list[int]
    place: range


@dataclass
class Row:
    y: float
    cells: dict[int, list[Span]]


def set_rows(table: Table, lines: list[TextLine], layer: Layer) -> tuple[list[Row], list[tuple[int, str]]]:
    """The rows of a table, and the doubts about them by row. Completes the table's columns from its header."""
    columns = table.columns
    header = Header(table, lines, layer)
    header.open_columns()
    stacker = _Stacker(table, lines, layer, header)
    for index in range(table.start, table.stop):
        for span, place in zip(lines[index], header.places(index)):
            stacker.add(span, index, place)
    rows = _rows(stacker.stacks, lines, table.pitch)
    doubts = [
        (index, doubt)
        for index, row in enumerate(rows)
        for spans in row.cells.values()
        if (
            doubt := _doubt(
                spans, columns, stacker.broken, row.y > baseline(lines[min(table.body + 1, table.stop - 1)])
            )
        )
    ]
    return rows, doubts


def _doubt(spans: list[Span], columns: Columns, broken: set[Span], in_body: bool) -> str:
    text = " ".join(span.text for span in spans)
    if any(span in broken for span in spans):
        return f"{text!r} may be the end of a number broken over two lines"
    if any(
        a.overlaps(b) and abs(a.y - b.y) < 0.4 * a.size and (a.is_figure or b.is_figure) for a, b in pairwise(spans)
    ):
        return f"texts are printed over each other: {text!r}"
    if in_body and spans[0].kind is Kind.NUMBER and sum(len(columns[i].lines) > 3 for i in columns.under(spans[0])) > 1:
        return f"{text!r} lies across two columns, and was put in the fuller"
    return ""


class _Stacker:
    def __init__(self, table: Table, lines: list[TextLine], layer: Layer, header: Header) -> None:
        self.table, self.lines, self.layer, self.columns = table, lines, layer, table.columns
        self.stacks: list[Stack] = []
        self.lowest: dict[int, Stack] = {}
        self.latest: dict[int, Stack] = {}  # by the last glyph drawn
        self.broken: set[Span] = set()
        self.full_rows = {index for index in table.rows if len(lines[index]) > 1}
        self.header = header

    def add(self, span: Span, index: int, place: range) -> None:
        stack = self.lowest.get(place.start)
        drawn = self.latest.get(span.first - 1) if self.header.drawn_by_rows else None
        if drawn and drawn.spans[-1].overlaps(span) and self._wraps(drawn, span, index, drawn.place):
            stack, place = drawn, drawn.place if len(place) == 1 else place
        if stack and (stack.lines[-1] == index or self._wraps(stack, span, index, place)):
            stack.spans.append(span)
            stack.lines.append(index)
            stack.place = range(min(stack.place.start, place.start), max(stack.place.stop, place.stop))
        else:
            stack = Stack([span], [index], place)
            self.stacks.append(stack)
        self.latest[span.last] = stack
        for column in place:
            self.lowest[column] = stack

    def _wraps(self, stack: Stack, span: Span, index: int, place: range) -> bool:
        """Whether a phrase is the next line of the cell over it."""
        upper, table = stack.spans[-1], self.table
        drop = span.y - upper.y
        follows = self.header.drawn_in_one_cell(upper, span)
        if upper.kind is Kind.NUMBER and span.kind is Kind.NUMBER:
            shares_row = len(self.lines[stack.lines[-1]]) > 1 or drop < 0.9 * table.pitch
            if (
                follows
                and shares_row
                and len(span.text) < 3
                and drop < 2.1 * span.size
                and not self.layer.ruled_under(upper, span)
            ):
                self.broken.add(span)
            return False
        if drop > 2.1 * span.size or abs(span.size - upper.size) > 0.2 * span.size:
            return False
        if self.layer.ruled_under(upper, span):
            return False
        if follows and (upper.font == span.font or drop < 0.9 * table.pitch):
            return True
        if Kind.NUMBER in (upper.kind, span.kind) or Kind.SIGN in (upper.kind, span.kind) or place != stack.place:
            return False
        if stack.lines[0] in self.full_rows and index in self.full_rows:
            return False
        if upper.font != span.font or (span.kind is Kind.CODE and index in self.full_rows):
            return False
        if index < table.body and span.text[0] in "([":
            return True
        return drop < 1.5 * span.size and (drop < 0.88 * table.pitch or self._boxed(stack, span))

    def _boxed(self, stack: Stack, span: Span) -> bool:
        top = stack.spans[0]
        if len(stack.spans) >= MOST_BOXED_LINES:
            return False
        reach = MOST_BOXED_LINES * span.size
        rules = self.layer.level_rules
        return bool(
            rules.crossing(top.y - reach, top.y, top.centre) and rules.crossing(span.y, top.y + reach, span.centre)
        )


def _rows(stacks: list[Stack], lines: list[TextLine], pitch: float) -> list[Row]:
    """Cells of one line make the rows; a taller cell goes to the first row beside it that has room."""
    rows: list[Row] = []
    by_line: dict[int, Row] = {}
    for stack in sorted(
        stacks, key=lambda s: (s.lines[-1] > s.lines[0], s.lines[-1] - s.lines[0], -len(lines[s.lines[0]]))
    ):
        top, bottom = stack.spans[0], stack.spans[-1]
        column = stack.place.start
        row = by_line.get(stack.lines[0]) if stack.lines[0] == stack.lines[-1] else None
        if row is None or column in row.cells:
            slack = min(0.6 * pitch, 0.8 * top.size)
            beside = [row for row in rows if top.y - slack < row.y < bottom.y + slack and column not in row.cells]
            row = min(beside, key=lambda row: (max(top.y - row.y - 1, 0), row.y), default=None)
        if row is None:
            row = Row((top.y + bottom.y) / 2, {})
            rows.append(row)
        if len(lines[stack.lines[0]]) > 2 and stack.lines[0] == stack.lines[-1]:
            by_line.setdefault(stack.lines[0], row)
        row.cells[column] = stack.spans
    return sorted(rows, key=lambda row: row.y)
