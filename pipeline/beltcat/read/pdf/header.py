"""Which columns a phrase belongs to: headings may wrap, span columns, or stand over a column with no figures."""

import math
from itertools import pairwise

from beltcat.read.pdf.shapes import Kind, Layer, Span, TextLine
from beltcat.read.pdf.tables import Table
from beltcat.read.pdf.words import phrase_of


class Header:
    def __init__(self, table: Table, lines: list[TextLine], layer: Layer) -> None:
        self.table, self.lines, self.layer, self.columns = table, lines, layer, table.columns
        in_order = [a.last + 1 == b.first for index in table.rows for a, b in pairwise(lines[index])]
        self.drawn_by_rows = sum(in_order) > 0.6 * len(in_order)
        for index in range(table.start, table.body):
            lines[index] = self._unjustified(self.columns.separate(lines[index]))
        self.next_drawn = {span.first - 1: span for line in lines[table.start : table.stop] for span in line}
        self.blocks = self._blocks()

    def drawn_in_one_cell(self, upper: Span, lower: Span) -> bool:
        """Whether the order of drawing shows `lower` to go on from `upper`, and not to open the next row."""
        if not self.drawn_by_rows or upper.last + 1 != lower.first:
            return False
        after = self.next_drawn.get(lower.last)
        return not (after and abs(after.y - lower.y) < 0.1 and lower.y - upper.y > 0.95 * self.table.pitch)

    def _unjustified(self, line: TextLine) -> TextLine:
        """Join the words of a heading that were spread out to fill the box of one column."""
        joined = line[:1]
        for span in line[1:]:
            before = joined[-1]
            box = self._box(span)
            wordy = Kind.WORDS in (before.kind, span.kind) and before.last + 1 == span.first
            if wordy and box and len(box) == 1 and box == self._box(before):
                joined[-1] = phrase_of([*(before.words or [before]), *(span.words or [span])])
            else:
                joined.append(span)
        return joined

    def _blocks(self) -> dict[Span, list[Span]]:
        """The lines of each heading. Those of a wrapped one are drawn in turn, and are all given its full width."""
        blocks: dict[Span, list[Span]] = {}
        ends: dict[int, Span] = {}
        for line in self.lines[self.table.start : self.table.body]:
            for span in line:
                upper = ends.get(span.first - 1)
                wraps = (
                    upper is not None
                    and self.drawn_in_one_cell(upper, span)
                    and upper.overlaps(span)
                    and upper.font == span.font
                    and span.y - upper.y < 2.1 * span.size
                    and not (upper.kind is Kind.NUMBER and span.kind is Kind.NUMBER)
                    and not self.layer.ruled_under(upper, span)
                )
                blocks[span] = blocks[upper] if upper and wraps else []
                blocks[span].append(span)
                ends[span.last] = span
        for span, block in blocks.items():
            span.x0, span.x1 = min(part.x0 for part in block), max(part.x1 for part in block)
        return blocks

    def _abreast(self, span: Span) -> TextLine:
        """A heading, and those level with any line of it."""
        own = self.blocks[span]
        level = [span]
        for other, block in self.blocks.items():
            beside = block[0].y - own[-1].y < 0.7 * span.size > own[0].y - block[-1].y
            if other is block[0] and beside and not any(other.overlaps(taken) for taken in level):
                level.append(other)
        return sorted(level, key=lambda other: other.x0)

    def open_columns(self) -> None:
        """Add the columns that only the header shows. A heading never widens a column towards the next."""
        table, columns = self.table, self.columns
        left, right = columns[0].x0, columns[-1].x1
        for index in range(table.body - 1, table.start - 1, -1):
            for span in self.lines[index]:
                place = columns.under(span)
                for column in place:
                    columns[column].headings.append(span)
                if not place:
                    level = self._abreast(span)
                    hemmed = {i for other in level for i in columns.under(other)} & {place.start - 1, place.start}
                    if hemmed or not left < span.centre < right or len(level) > len(columns) / 2:
                        columns.take([span], index)
        heading = set(range(table.start, table.body))
        for index in sorted(table.rows)[:-1][:3]:  # rows of figures that head the columns have no key
            first = self.lines[index][0]
            keyed = first.is_figure and first.x0 < columns[0].x1
            if keyed or (first.x0 < columns[0].x1 and not columns[0].holds_figures and index > table.start):
                break
            heading.add(index)
        columns.close_up(heading, self.layer)

    def places(self, index: int) -> list[range]:
        """The columns that each phrase of a line spans."""
        line = self.lines[index]
        if index >= self.table.body:
            return self._places(line, heading=False)
        levels = [self._abreast(span) for span in line]
        known = {level: self._places(list(level), heading=True) for level in set(map(tuple, levels))}
        return [known[tuple(level)][level.index(span)] for span, level in zip(line, levels)]

    def _places(self, line: TextLine, heading: bool) -> list[range]:
        columns = self.columns
        places = [columns.under(span) for span in line]
        for position, span in enumerate(line):
            place = places[position]
            low = places[position - 1].stop if position else 0
            high = places[position + 1].start if position + 1 < len(line) else len(columns)
            if heading or len(place) != 1:
                box = self._box(span)
                if box and low <= box.start and box.stop <= high and (len(box) == 1 or self._fills(span, box, place)):
                    place = box
                elif heading and not box:
                    after_span = position > 0 and len(places[position - 1]) > 1
                    place = self._spanned(span, place, range(low, high), after_span) or place
            if len(place) > 1 and not heading and span.kind is Kind.NUMBER:
                best = max(place, key=lambda i: len(columns[i].lines))
                place = range(best, best + 1)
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

    def _spanned(self, span: Span, place: range, room: range, after_span: bool) -> range | None:
        """The columns that a heading with no rules beside it spans, going by its alignment."""
        columns = self.columns
        if len(room) < 2 or (len(place) == 1 and not after_span and columns[place.start].aligns(span)):
            return None
        under = [other for line in self.lines[self.table.start : self.table.body + 2] for other in line]
        under = [other for other in under if other.y > self.blocks[span][-1].y]
        if any(abs(other.x0 - span.x0) < 0.1 < abs(other.x1 - span.x1) for other in under):
            return None
        low = 1 if room.start == 0 and place.start > 0 else room.start
        if place and any(abs(other.x1 - span.x1) < 0.1 < abs(other.x0 - span.x0) for other in under):
            return range(low, place.stop) if len(place) > 1 or after_span else None
        for start in range(low, min(low + 2, place.start + 1)):
            errors = {
                stop: abs((columns[start].x0 + columns[stop - 1].x1) / 2 - span.centre)
                for stop in range(max(place.stop, start + 2), room.stop + 1)
            }
            if errors:
                stop = min(errors, key=errors.__getitem__)
                if errors[stop] < max(1.5 * span.size, 0.3 * (columns[start + 1].centre - columns[start].centre)):
                    return range(start, stop)
        return None
