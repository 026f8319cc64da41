"""Reading order: parts the text of a layer where tables or columns of prose stand abreast.

Every gap between two columns of a table is a gutter too, so a gutter parts the text only on further evidence.
"""

import math
from itertools import pairwise
from statistics import median
from typing import NamedTuple

from beltcat.read.pdf.shapes import Kind, Layer, Span, TextLine, baseline, into_lines, mostly_figures, type_size

MOST_CUTS = 12


class Gutter(NamedTuple):
    """An upright strip that neither text nor a level rule crosses."""

    x0: float
    x1: float
    top: float
    bottom: float = math.inf
    ruled_ends: int = 0


def find_regions(phrases: list[Span], layer: Layer, depth: int = 0) -> list[list[TextLine]]:
    """Stretches of text that each read from top to bottom, in reading order."""
    lines = into_lines(phrases)
    if len(lines) < 3 or depth > MOST_CUTS:
        return [lines] if lines else []
    for gutter in sorted(_gutters(lines, layer), key=lambda g: (g.top - g.bottom, g.x0 - g.x1)):
        band = _trimmed([line for line in lines if gutter.top < baseline(line) < gutter.bottom], gutter)
        left = [part for line in band if (part := [span for span in line if span.x0 < gutter.x0])]
        right = [part for line in band if (part := [span for span in line if span.x0 >= gutter.x0])]
        if min(len(left), len(right)) >= 2 and _parts(gutter, band, left, right, layer):
            start = lines.index(band[0])
            pieces = (lines[:start], left, right, lines[start + len(band) :])
            return [
                region
                for piece in pieces
                for region in find_regions([span for line in piece for span in line], layer, depth + 1)
            ]
    return [lines]


def _gutters(lines: list[TextLine], layer: Layer) -> list[Gutter]:
    size = median(map(type_size, lines))
    left, right = min(line[0].x0 for line in lines), max(line[-1].x1 for line in lines)
    obstacles = [(baseline(line), False, [(span.x0, span.x1) for span in line]) for line in lines]
    rules = layer.level_rules.within(baseline(lines[0]) - 2 * size, baseline(lines[-1]) + 2 * size)
    obstacles += [(rule.at, True, [(rule.start, rule.end)]) for rule in rules]
    obstacles.sort()
    obstacles.append((obstacles[-1][0] + 1, False, [(left, right)]))
    found = []
    running = [Gutter(left, right, obstacles[0][0] - 1)]
    for y, is_rule, blocks in obstacles:
        edges = [(left, left), *blocks, (right, right)]
        free = [(a[1], b[0]) for a, b in pairwise(edges) if b[0] - a[1] > 0.8 * size]
        going_on: dict[tuple[float, float], Gutter] = {}
        for gutter in running:
            pieces = [(max(x0, gutter.x0), min(x1, gutter.x1)) for x0, x1 in free if x0 < gutter.x1 and gutter.x0 < x1]
            pieces = [(x0, x1) for x0, x1 in pieces if x1 - x0 > 0.8 * size]
            for x0, x1 in pieces:
                going_on.setdefault((x0, x1), Gutter(x0, x1, gutter.top, math.inf, gutter.ruled_ends))
            if not pieces and left < gutter.x0 and gutter.x1 < right and y - gutter.top > 3 * size:
                found.append(gutter._replace(bottom=y, ruled_ends=gutter.ruled_ends + is_rule))
        for x0, x1 in blocks:
            going_on.setdefault((x0, x1), Gutter(x0, x1, y, math.inf, is_rule))
        running = _coalesced(list(going_on.values()))
    return found


def _coalesced(gutters: list[Gutter]) -> list[Gutter]:
    """The strips that go on, with the room beside each older one given to those that start later."""
    kept: list[Gutter] = []
    for gutter in sorted(gutters):
        if kept and gutter.x0 <= kept[-1].x1 and gutter.top == kept[-1].top:
            kept[-1] = kept[-1]._replace(x1=max(gutter.x1, kept[-1].x1))
        else:
            kept.append(gutter)
    return kept


def _trimmed(band: list[TextLine], gutter: Gutter) -> list[TextLine]:
    """Leave out headings and footers that stand clear of the stretch where both sides have text."""
    on_left = [index for index, line in enumerate(band) if line[0].x0 < gutter.x0]
    on_right = [index for index, line in enumerate(band) if line[-1].x0 >= gutter.x0]
    if not on_left or not on_right:
        return []
    start, end = max(on_left[0], on_right[0]), min(on_left[-1], on_right[-1])
    if start >= end:
        return []

    def close(upper: int) -> bool:
        return baseline(band[upper + 1]) - baseline(band[upper]) < 3 * type_size(band[upper])

    while start > 0 and close(start - 1):
        start -= 1
    while end + 1 < len(band) and close(end):
        end += 1
    return band[start : end + 1]


def _parts(gutter: Gutter, band: list[TextLine], left: list[TextLine], right: list[TextLine], layer: Layer) -> bool:
    sides, fewer = (left, right), min(len(left), len(right))
    prose = [_is_prose(side) for side in sides]
    if _in_one_frame(gutter, band, layer) or (gutter.ruled_ends == 2 and len(band) < 12 and not any(prose)):
        return False
    if all(prose):
        return fewer >= 3
    tabular = [_is_tabular(side) for side in sides]
    ruled = [_is_ruled(side, layer) for side in sides]
    shared = len(left) + len(right) - len(band)
    for one, other in ((0, 1), (1, 0)):
        if ruled[one] and tabular[one] and not ruled[other] and (prose[other] or shared < 0.8 * fewer):
            return True
    if fewer < 3:
        return False
    if shared < 0.6 * fewer:
        figured = [sum(map(mostly_figures, side)) >= 3 for side in sides]
        whole = [prose[i] or figured[i] or ruled[i] or len(sides[i]) >= 10 for i in (0, 1)]
        return all(whole) and any(prose + figured + ruled) and not _drawn_in_turn(left, right)
    if not all(tabular):
        return False
    if _has_caption(left) and _has_caption(right) and (all(ruled) or _start_alike(gutter, left, right)):
        return True
    # Lists abreast under the same headings stay one table, as they are in a catalogue's text.
    return all(ruled) and not _same_headings(left, right)


def _in_one_frame(gutter: Gutter, band: list[TextLine], layer: Layer) -> bool:
    """Whether level rules cross over and under the gutter, and an upright rule between the texts joins them."""
    top, bottom, middle = baseline(band[0]), baseline(band[-1]), (gutter.x0 + gutter.x1) / 2
    over = layer.level_rules.crossing(-math.inf, top, middle)
    under = layer.level_rules.crossing(bottom, math.inf, middle)
    if not over or not under:
        return False
    inner = layer.upright_rules.within(min(line[0].x1 for line in band), max(line[-1].x0 for line in band))
    return any(rule.start < over[-1] + 3 and rule.end > under[0] - 3 for rule in inner)


def _drawn_in_turn(left: list[TextLine], right: list[TextLine]) -> bool:
    """Whether the page keeps drawing from one side into the other, as it does along the rows of one table."""
    ends = {line[-1].last + 1 for line in left}
    return sum(line[0].first in ends for line in right) >= 3


def _is_prose(lines: list[TextLine]) -> bool:
    wordy = sum(sum(span.text.count(" ") + 1 for span in line if span.kind is Kind.WORDS) >= 5 for line in lines)
    return wordy > 0.5 * len(lines) and sum(map(len, lines)) < 2 * len(lines)


def _is_tabular(lines: list[TextLine]) -> bool:
    return sum(len(line) > 1 for line in lines) >= max(2, 0.3 * len(lines))


def _is_ruled(lines: list[TextLine], layer: Layer) -> bool:
    width = median(line[-1].x1 - line[0].x0 for line in lines)
    left, right = min(line[0].x0 for line in lines), max(line[-1].x1 for line in lines)
    rules = layer.level_rules.within(baseline(lines[0]) - 2 * type_size(lines[0]), baseline(lines[-1]) + 8)
    margin = max(width, 40) / 2
    own = [rule for rule in rules if rule.start > left - margin and rule.end < right + margin]
    return sum(rule.end - rule.start > 0.8 * width for rule in own) >= 2


def _has_caption(lines: list[TextLine]) -> bool:
    return len(lines[0]) == 1 and lines[0][0].kind is not Kind.NUMBER


def _first_row(lines: list[TextLine]) -> TextLine:
    return next(line for line in lines if len(line) > 1)


def _start_alike(gutter: Gutter, left: list[TextLine], right: list[TextLine]) -> bool:
    """Whether two unruled sides each open as a table of its own would."""
    heads = _first_row(left)[0], _first_row(right)[0]
    if gutter.x1 - gutter.x0 < 1.5 * heads[0].size or any(head.kind is not Kind.WORDS for head in heads):
        return False
    captions = left[0][0], right[0][0]
    if all(caption.size > 1.05 * head.size for caption, head in zip(captions, heads)):
        return True
    titled = all(caption.text.lower().startswith("tab") for caption in captions)
    return titled or (heads[0].text == heads[1].text and captions[0].text != captions[1].text and len(left[-1]) > 2)


def _same_headings(left: list[TextLine], right: list[TextLine]) -> bool:
    headings = [{span.text for span in _first_row(side)} for side in (left, right)]
    return headings[0] == headings[1]
