"""A page's glyphs and rules, sorted into layers by the way that their text runs."""

import math
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from pdfminer.layout import LTChar, LTContainer, LTCurve, LTItem, LTRect
from pdfplumber.page import Page

from beltcat.read.pdf.shapes import UNMAPPED, Layer, Rule, RuleSet, Span

Point = tuple[float, float]
THICKEST_RULE = 2.5


class View(NamedTuple):
    """The turn, and perhaps the mirroring, that sets some text upright."""

    cos: float
    sin: float
    hand: int

    def of(self, x: float, y: float) -> Point:
        return x * self.cos + y * self.sin, (x * self.sin - y * self.cos) * self.hand


UPRIGHT = View(1.0, 0.0, 1)


def read_layers(page: Page) -> list[Layer]:
    """The layers of a page, the upright one first."""
    chars: dict[View, list[LTChar]] = defaultdict(list)
    strokes: list[tuple[Point, Point]] = []
    layout = page.layout
    items = list(_leaves(layout))
    replaced = _replaced(items)
    for item in items:
        if isinstance(item, LTChar) and item not in replaced:
            if item.x1 >= layout.x0 and item.x0 <= layout.x1 and item.y1 >= layout.y0 and item.y0 <= layout.y1:
                chars[_view(*item.matrix[:4], item.adv < 0)].append(item)
        elif isinstance(item, LTCurve):
            strokes += _strokes(item)
    layers = []
    for view in sorted(chars, key=lambda view: (view != UPRIGHT, -len(chars[view]))):
        if glyphs := _without_doubles(_glyphs(chars[view], view)):
            layers.append(Layer(glyphs, view == UPRIGHT, *_rules(strokes, view)))
    return layers


def _leaves(items: Iterable[LTItem]) -> Iterator[LTItem]:
    for item in items:
        if isinstance(item, LTContainer):
            yield from _leaves(item)
        else:
            yield item


def _replaced(items: list[LTItem]) -> set[LTChar]:
    """Glyphs that were painted out and then written over, as when a figure is corrected.

    Paint alone proves nothing, because it may be a transparent highlight.
    """
    bands: dict[int, list[tuple[int, LTChar]]] = defaultdict(list)
    patches = []
    for order, item in enumerate(items):
        if isinstance(item, LTChar) and not item.get_text().isspace():
            bands[int((item.y0 + item.y1) // 16)].append((order, item))
        elif bands and isinstance(item, LTRect) and item.fill and THICKEST_RULE < min(item.width, item.height) < 100:
            patches.append((order, item))
    replaced: set[LTChar] = set()
    for painted, patch in patches:
        inside = [
            (order, char)
            for band in range(int(patch.y0 // 8), int(min(patch.y1, patch.y0 + 1000) // 8) + 1)
            for order, char in bands.get(band, ())
            if patch.x0 < (char.x0 + char.x1) / 2 < patch.x1 and patch.y0 < (char.y0 + char.y1) / 2 < patch.y1
        ]
        old = [char for order, char in inside if order < painted]
        new = [char for order, char in inside if order > painted]
        if any(a.hoverlap(b) > a.width / 2 and a.voverlap(b) > a.height / 2 for a in old for b in new):
            replaced.update(old)
    return replaced


@lru_cache(maxsize=256)
def _view(a: float, b: float, c: float, d: float, backwards: bool) -> View:
    degrees = math.degrees(math.atan2(b, a)) + 180 * backwards
    square = 90 * round(degrees / 90)
    angle = math.radians(square if abs(degrees - square) < 3 else round(degrees))
    return View(round(math.cos(angle), 6), round(math.sin(angle), 6), 1 if a * d >= b * c else -1)


@lru_cache(maxsize=1024)
def _readable(text: str) -> str:
    if text.isspace() or text in ("\u200b", "\ufeff"):
        return " "
    if not text or text.startswith("(cid:") or any(unicodedata.category(c) in ("Cc", "Co", "Cs", "Cn") for c in text):
        return UNMAPPED
    if "\ufb00" <= text <= "\ufb06":
        return unicodedata.normalize("NFKC", text)
    return text.replace("\xad", "-")


def _glyphs(chars: list[LTChar], view: View) -> list[Span]:
    """Place each glyph by its matrix. A text rise is not in the matrix, and shows only in the glyph's box."""
    glyphs, drops = [], []
    usual_drops: dict[str, Counter[float]] = defaultdict(Counter)
    square = view.cos * view.sin == 0
    for char in chars:
        a, b, _, _, e, f = char.matrix
        x, y = view.of(e, f)
        width = abs(char.adv) * math.hypot(a, b)
        if square:
            edges = view.of(char.x0, char.y0)[1], view.of(char.x1, char.y1)[1]
            size, foot = abs(edges[0] - edges[1]), max(edges)
        else:
            size, foot = max(char.width, char.height), y
        if size > 0.01:
            drop = round((foot - y) / size, 2)
            drops.append(drop)
            usual_drops[char.fontname][drop] += 1
            glyphs.append(Span(_readable(char.get_text()), x, x + width, y, size, char.fontname))
    descents = {font: max(counts.most_common(1)[0][0], 0) for font, counts in usual_drops.items()}
    for glyph, drop in zip(glyphs, drops):
        glyph.y += (drop - descents[glyph.font]) * glyph.size
    return glyphs


def _without_doubles(glyphs: list[Span]) -> list[Span]:
    """Drop glyphs printed over their like, and fold spaces into the glyph before.

    A digit that is really repeated stands a whole width on, so it is never taken for a double.
    """
    kept: list[Span] = []
    seen: dict[tuple[str, int], list[Span]] = defaultdict(list)
    for index, glyph in enumerate(glyphs):
        if glyph.text == " ":
            if kept and not kept[-1].space and abs(glyph.x0 - kept[-1].x1) < 0.2 * glyph.size:
                kept[-1].space = glyph.x1 - glyph.x0
            continue
        reach = 0.4 * (glyph.x1 - glyph.x0)
        rise = min(0.15 * glyph.size, 2)
        if any(
            abs(other.x0 - glyph.x0) < reach
            and abs(other.y - glyph.y) <= rise
            and not _in_different_words(glyphs, index, kept, other.first)
            for band in range(int((glyph.y - rise) // 4), int((glyph.y + rise) // 4) + 1)
            for other in seen[glyph.text, band]
        ):
            continue
        seen[glyph.text, int(glyph.y // 4)].append(glyph)
        glyph.first = glyph.last = len(kept)
        kept.append(glyph)
    return kept


def _in_different_words(glyphs: list[Span], index: int, kept: list[Span], twin: int) -> bool:
    """Whether two like glyphs coincide by chance, in different texts printed over each other."""
    for step in (-1, 1):
        ours, theirs = index + step, twin + step
        while 0 <= ours < len(glyphs) and 0 <= theirs < len(kept) and abs(ours - index) < 12:
            a, b = glyphs[ours], kept[theirs]
            if a.text == " " or not a.overlaps(b) or abs(a.y - b.y) > 0.3 * a.size:
                break
            if a.text != b.text:
                if abs(a.centre - b.centre) < 0.4 * max(a.x1 - a.x0, b.x1 - b.x0):
                    return True
                break
            ours, theirs = ours + step, theirs + step
    return False


def _strokes(curve: LTCurve) -> list[tuple[Point, Point]]:
    if min(curve.width, curve.height) <= THICKEST_RULE:
        x, y = (curve.x0 + curve.x1) / 2, (curve.y0 + curve.y1) / 2
        return [((curve.x0, y), (curve.x1, y)) if curve.width > curve.height else ((x, curve.y0), (x, curve.y1))]
    if not curve.stroke:
        return []
    closed = len(curve.pts) == 4 and bool(curve.original_path) and (curve.original_path or [])[-1][0] == "h"
    return list(pairwise(curve.pts + curve.pts[:1] if closed else curve.pts))


def _rules(strokes: list[tuple[Point, Point]], view: View) -> tuple[RuleSet, RuleSet]:
    level, upright = [], []
    for start, end in strokes:
        (x0, y0), (x1, y1) = view.of(*start), view.of(*end)
        if abs(y1 - y0) < 0.5 < abs(x1 - x0):
            level.append(Rule(y0, min(x0, x1), max(x0, x1)))
        elif abs(x1 - x0) < 0.5 < abs(y1 - y0):
            upright.append(Rule(x0, min(y0, y1), max(y0, y1)))
    return RuleSet(level), RuleSet(upright)
