"""Sets the phrases of a table into rows and columns, joining wrapped cells and placing those that span."""

import math
from dataclasses import dataclass
from itertools import pairwise

from beltcat.read.pdf.columns import Columns
from beltcat.read.pdf.shapes import Kind, Layer, Span, TextLine, baseline
from beltcat.read.pdf.tables import Table, mostly_figures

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
    for index in (*range(table.body - 1, table.start - 1, -1), *range(max(table.rows) + 1, table.stop)):
        lines[index] = columns.separate(lines[index])
        columns.take([span for span in lines[index] if _claims_column(span, lines[index], columns)], index)
    heading = set(range(table.start, table.body))
    if not heading and len(table.rows) > 2:
        heading = {table.body}
    columns.close_up(heading, layer)
    stacker = _Stacker(table, lines, layer)
    for index in range(table.start, table.stop):
        for span, place in zip(lines[index], stacker.places(index)):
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


def _claims_column(span: Span, line: TextLine, columns: Columns) -> bool:
    """Whether a heading opens a column. One that is over a column already must not widen it towards the next."""
    place = columns.under(span)
    if place:
        return False
    between = 0 < place.start < len(columns)
    beside = {i for other in line for i in columns.under(other)} & {place.start - 1, place.start}
    return not between or bool(beside) or len(line) > len(columns) / 2


def _doubt(spans: list[Span], columns: Columns, broken: set[Span], in_body: bool) -> str:
    text = " ".join(span.text for span in spans)
    if any(span in broken for span in spans):
        return f"{text!r} may be the end of a number broken over two lines"
    if any(a.overlaps(b) and abs(a.y - b.y) < 0.4 * a.size for a, b in pairwise(spans)):
        return f"texts are printed over each other: {text!r}"
    if in_body and spans[0].kind is Kind.NUMBER and len(columns.under(spans[0])) > 1:
        return f"{text!r} lies across two columns, and was put in the first"
    return ""


class _Stacker:
    def __init__(self, table: Table, lines: list[TextLine], layer: Layer) -> None:
        self.table, self.lines, self.layer, self.columns = table, lines, layer, table.columns
        self.stacks: list[Stack] = []
        self.lowest: dict[int, Stack] = {}
        self.broken: set[Span] = set()
        self.full_rows = {index for index in table.rows if mostly_figures(lines[index]) or len(lines[index]) > 1}
        in_order = [a.last + 1 == b.first for index in table.rows for a, b in pairwise(lines[index])]
        self.drawn_by_rows = sum(in_order) > 0.6 * len(in_order)

    def places(self, index: int) -> list[range]:
        """The columns that each phrase of a line spans."""
        line, columns = self.lines[index], self.columns
        places = [columns.under(span) for span in line]
        heading = index < self.table.body
        for position, span in enumerate(line):
            place = places[position]
            low = places[position - 1].stop if position else 0
            high = places[position + 1].start if position + 1 < len(line) else len(columns)
            if heading or len(place) != 1:
                box = self._box(span)
                if box and low <= box.start and box.stop <= high and (len(box) == 1 or self._fills(span, box, place)):
                    place = box
                elif len(place) != 1 and heading:
                    place = self._centred_over(span, place, low, high) or place
            if not place:
                near = [i for i in (place.start - 1, place.start) if 0 <= i < len(columns)]
                best = min(near, key=lambda i: (not low <= i < high, abs(columns[i].centre - span.centre)))
                place = range(best, best + 1)
            places[position] = place
        return places

    def _box(self, span: Span) -> range | None:
        """The columns between the rules on either side of a phrase, if the table has upright rules."""
        rules, columns = self.layer.upright_rules, self.columns
        if not rules.crossing(columns[0].x1, columns[-1].x0, self.lines[self.table.rows[0]][0].middle):
            return None
        left = max(rules.crossing(-math.inf, span.x0 + 1, span.middle), default=-math.inf)
        right = min(rules.crossing(span.x0 + 1, math.inf, span.middle), default=math.inf)
        inside = [index for index, column in enumerate(columns) if left < column.centre < right]
        return range(inside[0], inside[-1] + 1) if inside else None

    def _fills(self, span: Span, box: range, place: range) -> bool:
        """Whether a phrase heads the whole of a box, and not just one of the unruled columns in it."""
        left, right = self.columns[box.start], self.columns[box.stop - 1]
        row = self.lines[self.table.rows[0]][0].middle
        return len(place) != 1 or bool(self.layer.upright_rules.crossing(left.centre, right.centre, row))

    def _centred_over(self, span: Span, place: range, low: int, high: int) -> range | None:
        columns = self.columns
        below = self.lines[self.table.start : self.table.body + 2]
        if any(abs(other.x0 - span.x0) < 0.1 and abs(other.x1 - span.x1) > 0.1 for line in below for other in line):
            return None
        if low == 0 and place.start > 0:
            low = 1
        for start in range(low, min(low + 2, place.start + 1)):
            errors = {
                stop: abs((columns[start].x0 + columns[stop - 1].x1) / 2 - span.centre)
                for stop in range(max(place.stop, start + 2), high + 1)
            }
            if errors and errors[stop := min(errors, key=errors.__getitem__)] < 1.5 * span.size:
                return range(start, stop)
        return None

    def add(self, span: Span, index: int, place: range) -> None:
        stack = self.lowest.get(place.start)
        if stack and (stack.lines[-1] == index or self._wraps(stack, span, index, place)):
            stack.spans.append(span)
            stack.lines.append(index)
            stack.place = range(min(stack.place.start, place.start), max(stack.place.stop, place.stop))
        else:
            stack = Stack([span], [index], place)
            self.stacks.append(stack)
        for column in place:
            self.lowest[column] = stack

    def _wraps(self, stack: Stack, span: Span, index: int, place: range) -> bool:
        """Whether a phrase is the next line of the cell over it."""
        upper, table = stack.spans[-1], self.table
        drop = span.y - upper.y
        follows = upper.last + 1 == span.first and self.drawn_by_rows
        if upper.kind is Kind.NUMBER and span.kind is Kind.NUMBER:
            shares_row = len(self.lines[stack.lines[-1]]) > 1 or drop < 0.9 * table.pitch
            if follows and shares_row and drop < 2.1 * span.size and not self.layer.ruled_under(upper, span):
                self.broken.add(span)
            return False
        if drop > 2.1 * span.size or abs(span.size - upper.size) > 0.2 * span.size:
            return False
        if self.layer.ruled_under(upper, span):
            return False
        if follows and (len(stack.place) == 1 or place == stack.place or drop < 0.9 * table.pitch):
            return True
        if Kind.NUMBER in (upper.kind, span.kind) or Kind.SIGN in (upper.kind, span.kind) or place != stack.place:
            return False
        if stack.lines[0] in self.full_rows and index in self.full_rows:
            column = self.columns[place.start]
            return (
                drop < 1.3 * span.size and 3 * len(column.lines) < len(table.rows) and stack.lines[0] > table.body + 2
            )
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
