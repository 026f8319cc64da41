"""The columns of a table, as stretches of x that its cells occupy."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import pairwise

from beltcat.read.pdf.shapes import Kind, Layer, Span, TextLine
from beltcat.read.pdf.words import phrase_of


@dataclass(eq=False)
class Column:
    x0: float
    x1: float
    spans: list[Span] = field(default_factory=list)
    lines: set[int] = field(default_factory=set)
    headings: list[Span] = field(default_factory=list)  # over it, without counting towards its width
    figures: int = 0
    numbers: int = 0
    words: int = 0

    @property
    def centre(self) -> float:
        return (self.x0 + self.x1) / 2

    @property
    def holds_figures(self) -> bool:
        return self.figures > 2 * self.words

    def add(self, span: Span, line: int) -> None:
        self.x0, self.x1 = min(self.x0, span.x0), max(self.x1, span.x1)
        self.spans.append(span)
        self.lines.add(line)
        kind = span.kind
        self.numbers += kind is Kind.NUMBER
        self.figures += kind is Kind.NUMBER or kind is Kind.CODE
        self.words += kind is Kind.WORDS

    def aligns(self, span: Span) -> bool:
        """Whether the span shares its left edge, right edge or centre with a cell of the column."""
        return any(
            min(abs(span.x0 - other.x0), abs(span.x1 - other.x1), abs(span.centre - other.centre)) < 0.2 * span.size
            for other in self.spans
        )


class Columns(list[Column]):
    """Columns from left to right. No two overlap."""

    def under(self, span: Span) -> range:
        """The columns that a span overlaps. If there are none, the range starts where a new one would go."""
        start = bisect_right(self, span.x0, key=lambda column: column.x1)
        return range(start, max(start, bisect_left(self, span.x1, key=lambda column: column.x0)))

    def separate(self, line: TextLine) -> TextLine:
        """Part the phrases that turn out to be the figures of neighbouring columns, set tight."""
        parted: TextLine = []
        for span in line:
            pieces = [span]
            if span.words and len(self.under(span)) > 1:
                places = [self.under(word) for word in span.words]
                cuts = [i + 1 for i, (a, b) in enumerate(pairwise(places)) if a and b and a.stop <= b.start]
                trial = [phrase_of(span.words[a:b]) for a, b in pairwise([0, *cuts, len(places)])]
                if all(len(self.under(piece)) == 1 for piece in trial) and (
                    all(piece.kind is not Kind.WORDS for piece in trial[1:])
                    and all(self[self.under(piece).start].aligns(piece) for piece in trial[1:])
                ):
                    pieces = trial
            parted += pieces
        return parted

    def take(self, line: Iterable[Span], index: int) -> None:
        """Let a line's phrases widen the columns and open new ones. One that spans columns changes nothing."""
        for span in line:
            place = self.under(span)
            if not place:
                self.insert(place.start, Column(span.x0, span.x1))
            if len(place) <= 1:
                column = self[place.start]
                x0, x1 = column.x0, column.x1
                column.add(span, index)
                if (
                    span.kind is Kind.WORDS and column.numbers >= column.words
                ):  # a label may overhang a column of figures
                    column.x0, column.x1 = x0, x1

    def close_up(self, heading: set[int], layer: Layer) -> None:
        """Join each column that has only headings or dashes to the neighbour that they were set off from.

        The strays of one line all go the same way if they can: a heading set left over figures set right
        may lie nearer to the column before its own.
        """
        strays = [c for c in self if c.lines <= heading or not (c.figures or c.words) or self._shares_box(c, layer)]
        while strays:
            lines = heading if strays[0].lines <= heading else strays[0].lines
            group = [column for column in strays if column.lines & lines]
            strays = [column for column in strays if column not in group]
            group = [column for column in group if not self._heads_blanks(column, group, layer)]
            options = {
                step: {column: mate for column in group if (mate := self._mate(column, step, layer))}
                for step in (1, -1)
            }

            def merit(step: int, options: dict[int, dict[Column, Column]] = options) -> tuple[int, bool, float]:
                pairs = options[step]
                distance = sum(max(a.x0 - b.x1, b.x0 - a.x1) for a, b in pairs.items())
                return len(pairs), len(pairs) > 1 and self[-1] in pairs.values(), -distance

            step = max(options, key=merit)
            for column in group:
                mate = self._mate(column, step, layer) or self._mate(column, -step, layer)
                over_blanks = mate is self[0] and column.numbers and 3 * len(group) < len(self)
                if mate and not (over_blanks and column.lines <= heading):
                    for span in column.spans:
                        mate.add(span, min(column.lines))
                    mate.lines |= column.lines
                    self.remove(column)

    def _heads_blanks(self, column: Column, strays: list[Column], layer: Layer) -> bool:
        """Whether an outermost heading has an empty column of its own, in a row of too few to have one each."""
        if column not in (self[0], self[-1]) or not column.words or self._shares_box(column, layer):
            return False
        ours = column.spans[0]
        level = {span for other in self for span in other.headings if abs(span.y - ours.y) < 1.5 * ours.size}
        return len({round(span.x0) for span in level}) + len(strays) < 0.8 * (len(self) - len(strays))

    def _mate(self, column: Column, step: int, layer: Layer) -> Column | None:
        index = self.index(column) + step
        if not 0 <= index < len(self) or self[index].lines & column.lines:
            return None
        taken = self[index].headings + self[index].spans
        if any(abs(ours.y - theirs.y) < 0.9 * ours.size for ours in column.spans[:12] for theirs in taken):
            return None
        low, high = sorted((column.centre, self[index].centre))
        return None if layer.upright_rules.crossing(low, high, self[index].spans[0].middle) else self[index]

    def _shares_box(self, column: Column, layer: Layer) -> bool:
        """Whether the rules run between most columns, but not between this one and a fuller neighbour."""
        mates = [mate for step in (1, -1) if (mate := self._mate(column, step, layer))]
        if not any(len(mate.lines) >= len(column.lines) for mate in mates):
            return False
        return len(layer.upright_rules.crossing(self[0].x1, self[-1].x0, column.spans[0].middle)) >= len(self) / 2
