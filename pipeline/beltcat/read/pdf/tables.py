"""Finds which lines of a region make tables: a body grows from its fullest row, and then takes the header over it."""

import math
import re
from dataclasses import dataclass, field
from itertools import pairwise
from statistics import median

from beltcat.read.pdf.columns import Columns
from beltcat.read.pdf.shapes import Kind, Layer, Span, TextLine, baseline, mostly_figures, type_size

MOST_LOOSE_LINES = 6
MOST_HEADER_LINES = 24
_CAPTION = re.compile(r"(tab(le|elle|leau|la|ella)?|fig(ure)?)\.? ?[A-Z]?[-.]?\d", re.IGNORECASE)


@dataclass
class Table:
    """The lines from `start` up to `stop`, of which those from `body` on gave the columns."""

    start: int
    body: int
    stop: int
    columns: Columns = field(default_factory=Columns)
    rows: list[int] = field(default_factory=list)  # the body's lines, but for wrapped text and side labels
    pitch: float = 0.0
    firm: bool = True  # a lone row is a table only if it continues one, or is continued


def find_tables(lines: list[TextLine], layer: Layer) -> list[Table]:
    return _Finder(lines, layer).tables()


def _stacked(upper: TextLine, lower: TextLine) -> float:
    """How much two lines look like rows of one table."""
    columns = Columns()
    columns.take(upper, 0)
    hits = {place.start: span for span in lower if len(place := columns.under(span)) == 1}
    if len(hits) < 2:
        return 0
    return sum(1 if span.is_figure and columns[index].figures else 0.1 for index, span in hits.items())


class _Finder:
    def __init__(self, lines: list[TextLine], layer: Layer) -> None:
        self.lines, self.layer = lines, layer
        self.ys = [baseline(line) for line in lines]
        self.free = set(range(len(lines)))

    def tables(self) -> list[Table]:
        scores = [0.0, *(_stacked(upper, lower) for upper, lower in pairwise(self.lines))]
        seeds = [index for index, line in enumerate(self.lines) if len(line) > 1]
        found, lone = [], []
        for seed in sorted(seeds, key=lambda index: (-scores[index], not mostly_figures(self.lines[index]), -index)):
            if seed not in self.free:
                continue
            table = Table(seed, seed, seed + 1, rows=[seed])
            table.columns.take(self.lines[seed], seed)
            if len(table.columns) < 2:
                continue
            self._grow(table, 1)
            self._grow(table, -1)
            self._take_header(table)
            if self._is_table(table):
                found.append(table)
                self.free -= set(range(table.start, table.stop))
            elif len(self.lines[seed]) > 2 or mostly_figures(self.lines[seed]):
                table.firm = False
                lone.append(table)
        for table in lone:
            if self.free.issuperset(range(table.start, table.stop)):
                found.append(table)
                self.free -= set(range(table.start, table.stop))
        return sorted(found, key=lambda table: table.start)

    def _is_table(self, table: Table) -> bool:
        full = [line for line in self.lines[table.start : table.stop] if len(line) > 1]
        columns = [column for column in table.columns if len(column.lines) > 1]
        if len(full) < 2:
            return False
        if len(table.rows) == 1:
            return mostly_figures(self.lines[table.body]) and max(map(len, full[:-1])) > len(table.columns) / 2
        if len(columns) < 2:
            return False
        first = table.columns[0].spans
        if len(columns) == 2 and all(re.fullmatch(r"\W|\(?\w{1,2}\)|\w{1,2}\.", span.text) for span in first):
            return False  # a bulleted or numbered list
        if any(column.holds_figures for column in columns):
            return True
        return len(full) >= 3 and sum(len(c.lines) for c in columns) >= 0.75 * sum(map(len, full))

    def _pitch(self, table: Table) -> float:
        steps = [self.ys[b] - self.ys[a] for a, b in pairwise(sorted(table.rows))]
        size = type_size(self.lines[table.rows[0]])
        return max(median(steps), size) if steps else 2 * size

    def _joined_by_rules(self, table: Table, one: int, other: int) -> bool:
        """Whether two lines are in the same frame: the table's upright rules run past both."""
        top, bottom = sorted(self.lines[index][0].middle for index in (one, other))
        left, right = table.columns[0], table.columns[-1]
        upright = self.layer.upright_rules
        if any(rule.start <= top and bottom <= rule.end for rule in upright.within(left.x1, right.x0)):
            return True
        row = self.lines[table.rows[0]][0].middle
        if not upright.crossing(left.x1, right.x0, row):
            return False
        sides = upright.crossing(-math.inf, left.x0, row)[-1:] + upright.crossing(right.x1, math.inf, row)[:1]
        return len(sides) == 2 and all(
            any(rule.start <= top and bottom <= rule.end for rule in upright.within(x, x))
            and self.layer.level_rules.crossing(row - 6 * table.pitch, row + 6 * table.pitch, x + inwards)
            for x, inwards in zip(sides, (8, -8))
        )

    def _inner_rules(self, table: Table, index: int) -> list[float]:
        return self.layer.upright_rules.crossing(table.columns[0].x1, table.columns[-1].x0, self.lines[index][0].middle)

    def _grow(self, table: Table, step: int) -> None:
        edge = table.body if step < 0 else table.stop - 1
        index, headed = edge + step, False
        while index in self.free and abs(index - edge) <= MOST_LOOSE_LINES:
            line = table.columns.separate(self.lines[index])
            table.pitch = self._pitch(table)
            if not self._within_reach(table, line, index, edge, step):
                break
            stub = table.columns[0]
            keyed = any(span.is_figure and table.columns.under(span) == range(1) for span in line)
            in_stub = not keyed and line[0].x0 < stub.x1 and stub.numbers > len(stub.spans) / 2
            if self._is_row(table, line, index, edge):
                if in_stub and line[0].kind is Kind.WORDS:
                    if step > 0 and self._opens_table(index):
                        break
                    headed = step < 0
                elif headed and line[0].x0 < stub.x1 and line[0].is_figure:
                    break
                self.lines[index] = line
                for taken in range(index, edge, -step):
                    table.columns.take(self.lines[taken], taken)
                table.rows.append(index)
                edge = index
            elif not self._is_loose(table, line, index, step):
                break
            index += step
        table.pitch = self._pitch(table)
        if step < 0:
            table.start = table.body = edge
            return
        while edge + 1 < index and self._hangs_from(table, edge + 1):
            edge += 1
        table.stop = edge + 1

    def _within_reach(self, table: Table, line: TextLine, index: int, edge: int, step: int) -> bool:
        gap = abs(self.ys[index] - self.ys[index - step])
        size = type_size(self.lines[edge])
        if not 0.7 < type_size(line) / size < 1.4:
            return False
        if gap <= 1.45 * table.pitch:
            return True
        if self._inner_rules(table, edge):
            return self._joined_by_rules(table, edge, index)
        places = [(span, table.columns.under(span)) for span in line]
        aligned = sum(len(place) == 1 and table.columns[place.start].aligns(span) for span, place in places)
        return gap <= 2.3 * table.pitch and aligned >= max(2, 0.8 * len(line))

    def _is_row(self, table: Table, line: TextLine, index: int, edge: int) -> bool:
        columns = table.columns
        places = [(span, columns.under(span)) for span in line]
        hits = [(span, columns[place.start]) for span, place in places if len(place) == 1]
        if len(line) == 1:
            gap = abs(self.ys[index] - self.ys[edge]) / table.pitch
            regular = 0.9 < gap < 1.1 and len(table.rows) > 1
            return regular and any(s.kind is Kind.NUMBER and c.numbers and c.aligns(s) for s, c in hits)
        among_figures = [span for span, column in hits if column.holds_figures]
        wordy = sum(span.kind is Kind.WORDS for span in among_figures)
        bridges = sum(len(place) > 1 and any(columns[i].holds_figures for i in place[1:]) for _, place in places)
        reached = len({column for _, column in hits})
        keyed = line[0].kind is Kind.NUMBER and places[0][1] == range(1) and columns[0].numbers > 1 and index > edge
        mixed_heading = wordy == 1 and len(among_figures) == 2 and index < edge
        if wordy and 2 * wordy >= len(among_figures) and not (keyed or mixed_heading):
            return False
        if not among_figures and any(column.holds_figures and len(column.lines) > 1 for column in columns):
            return False
        strays = sum(not place and span.kind is not Kind.SIGN for span, place in places)
        return (
            reached >= (1 if any(span.kind is Kind.SIGN for span in line) else 2)
            and 8 * bridges + 4 * (len(hits) - reached) <= len(line)
            and (strays <= reached or all(column.aligns(span) for span, column in hits))
        )

    def _is_loose(self, table: Table, line: TextLine, index: int, step: int) -> bool:
        """Whether a line could be wrapped text or a side label, to be kept if another row follows."""
        if any(_CAPTION.match(span.text) for span in line):
            return False
        if self._is_remark(table, line, index):
            return True
        for span in line:
            columns = [table.columns[i] for i in table.columns.under(span)]
            if len(columns) > 1:
                return False
            wrapped = self._drawn_with_neighbour(span, index)
            squeezed = abs(self.ys[index] - self.ys[index - step]) < 0.75 * table.pitch
            if columns and columns[0].numbers > len(columns[0].spans) / 2 and not (wrapped or squeezed):
                return False
        around = [self.ys[i] for i in (index - 1, index + 1) if 0 <= i < len(self.ys)]
        tight = min(abs(y - self.ys[index]) for y in around) < 0.9 * table.pitch
        if tight and type_size(line) <= 1.05 * type_size(self.lines[table.rows[0]]):
            return all(abs(y - self.ys[index]) < max(1.2 * table.pitch, 2.2 * type_size(line)) for y in around) or (
                all(self._drawn_with_neighbour(span, index) for span in line)
            )
        if self._inner_rules(table, index):
            return True
        return all(self._drawn_with_neighbour(span, index) for span in line)

    def _is_remark(self, table: Table, line: TextLine, index: int) -> bool:
        """Whether a line is a short row of words among the figures, such as 'over | to be calculated'."""
        if not 1 < len(line) <= len(table.columns) / 2 or not self.free >= {index - 1, index + 1}:
            return False
        even = all(abs(self.ys[i + 1] - self.ys[i] - table.pitch) < 0.1 * table.pitch for i in (index - 1, index))
        after = self.lines[index + 1]
        stub = table.columns[0]
        headless = after[0].x0 > stub.x1 and stub.numbers > 1  # the next line could be a row of headings
        between_rows = mostly_figures(self.lines[index - 1]) and mostly_figures(after)
        return even and between_rows and not headless and line[-1].font == after[-1].font

    def _drawn_with_neighbour(self, span: Span, index: int, sides: tuple[int, ...] = (-1, -2, 1, 2)) -> bool:
        """Whether a phrase is drawn straight before or after one over or under it, as a wrapped cell's lines are."""
        return any(
            (other.last + 1 == span.first if side < 0 else span.last + 1 == other.first)
            and other.overlaps(span)
            and (other.font, round(other.size, 1)) == (span.font, round(span.size, 1))
            and abs(other.y - span.y) < 2.1 * span.size
            and not (self.layer.ruled_under(other, span) if side < 0 else self.layer.ruled_under(span, other))
            and (
                other.kind is not Kind.NUMBER or span.kind is not Kind.WORDS or abs(other.y - span.y) < 1.3 * span.size
            )
            for side in sides
            if 0 <= index + side < len(self.lines)
            for other in self.lines[index + side]
        )

    def _hangs_from(self, table: Table, index: int) -> bool:
        line = self.lines[index]
        boxed = self._inner_rules(table, index) and self._joined_by_rules(table, index - 1, index)
        return bool(boxed) or all(self._drawn_with_neighbour(span, index, (-1, -2)) for span in line)

    def _opens_table(self, index: int) -> bool:
        return any(len(line) > 1 and line[0].kind is Kind.NUMBER for line in self.lines[index + 1 : index + 4])

    def _take_header(self, table: Table) -> None:
        size = type_size(self.lines[table.body])
        right = table.columns[-1].x1
        index = table.body - 1
        while index in self.free and table.body - index <= MOST_HEADER_LINES:
            line = self.lines[index]
            gap = self.ys[index + 1] - self.ys[index]
            boxed = self._joined_by_rules(table, index, index + 1)
            ruled = self._inner_rules(table, table.body) and self._joined_by_rules(table, table.start, table.body)
            if _CAPTION.match(line[0].text) or self._ends_table(table, index):
                break
            if not boxed:
                if gap > max(1.7 * table.pitch, 2.6 * size) or type_size(line) > 1.35 * size:
                    break
                if ruled and table.start < table.body and not (len(line) > 2 and self._inner_rules(table, index)):
                    break
            if len(line) > 1:
                spread = len({table.columns.under(span).start for span in line}) > 1
                wrapped = all(self._drawn_with_neighbour(span, index) for span in line)
                if not (boxed or wrapped or (spread and line[0].x0 < right)):
                    break
                table.start = index
            elif boxed or self._heads_columns(table, line[0], index):
                table.start = index
            elif not self._drawn_with_neighbour(line[0], index) and (
                gap > 1.2 * table.pitch or not self._could_head(table, line[0])
            ):
                break
            index -= 1

    def _ends_table(self, table: Table, index: int) -> bool:
        """Whether a line over a table is the last row of another, and no header."""
        line = self.lines[index]
        if not mostly_figures(line):
            return False
        if line[0].kind is Kind.NUMBER and line[0].x0 < table.columns[0].x1 and line[0].x1 > table.columns[0].x0:
            return True
        above = self.lines[max(index - 2, 0) : index]
        if len(above) < 2 or not all(mostly_figures(other) and _stacked(other, line) for other in above):
            return False
        return index + 1 < table.body or self.ys[index + 1] - self.ys[index] > 1.45 * table.pitch

    def _could_head(self, table: Table, span: Span) -> bool:
        place = table.columns.under(span)
        return span.size < 1.1 * type_size(self.lines[table.start]) and (place.start > 0 or len(place) <= 1)

    def _heads_columns(self, table: Table, span: Span, index: int) -> bool:
        """Whether a phrase alone on its line, outside any box, belongs to the header and is no caption."""
        columns = table.columns
        gap = self.ys[index + 1] - self.ys[index]
        if self._inner_rules(table, table.start):
            return False
        if table.start <= index + 4 and self._drawn_with_neighbour(span, index, (1, 2)):
            straddles = gap < 0.8 * span.size  # the row's other cells are set level with its middle
            narrow = len(columns.under(span)) <= 1
            over_part = 2 * len(self.lines[index + 1]) < len(columns)
            if straddles or (narrow and (gap < 0.9 * table.pitch or span.x0 > columns[0].x1 or over_part)):
                return True
        if not self._could_head(table, span):
            return False
        middle = (columns[0].x0 + columns[-1].x1) / 2
        over_all = abs(span.centre - middle) < 0.3 * (columns[1].centre - columns[0].centre)
        figures_below = mostly_figures(self.lines[index + 1]) or self.lines[index + 1][0].x0 > columns[0].x1
        return span.x0 > columns[0].x1 and not over_all and gap < 1.3 * table.pitch and figures_below
