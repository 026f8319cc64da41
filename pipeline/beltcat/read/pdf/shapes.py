"""Positioned text and rules. Text is held as its reader sees it: x runs along the line and y down the page."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from dataclasses import dataclass, field
from enum import Enum
from functools import lru_cache
from typing import NamedTuple

UNMAPPED = "\ufffd"

CONTINUED = re.compile(
    r"\(?\b(continued|continues|cont['’]?d|cont\.)( (on|from) (the )?(next|previous|following) page| overleaf)?\.?\)?",
    re.IGNORECASE,
)
_NUMBER = re.compile(r"[-+−–±<>≤≥~(*•†]?[\d.,'\ufffd]*\d[\d.,'\ufffd]*(?: \d{3}[\d.,]*)*[*†‡%°\")]*")


class Kind(Enum):
    NUMBER = "number"
    CODE = "code"  # figures with a few letters: XPZ512, 2750 to 3750
    SIGN = "sign"  # neither letters nor figures: a dash, a bullet
    WORDS = "words"


@lru_cache(maxsize=4096)
def kind_of(text: str) -> Kind:
    if _NUMBER.fullmatch(text):
        return Kind.NUMBER
    letters = sum(map(str.isalpha, text))
    if any(map(str.isdigit, text)):
        return Kind.CODE if letters <= 6 else Kind.WORDS
    return Kind.WORDS if letters else Kind.SIGN


@dataclass(slots=True, eq=False)
class Span:
    """A glyph, a word or a phrase, on one baseline."""

    text: str
    x0: float
    x1: float
    y: float
    size: float
    font: str
    first: int = 0  # its first and last glyph, in the order that the page draws them
    last: int = 0
    space: float = 0.0  # the width of a space drawn straight after it
    note: str = ""
    words: tuple["Span", ...] = ()

    @property
    def centre(self) -> float:
        return (self.x0 + self.x1) / 2

    @property
    def middle(self) -> float:
        return self.y - 0.35 * self.size

    @property
    def kind(self) -> Kind:
        return kind_of(self.text)

    @property
    def is_figure(self) -> bool:
        return self.kind in (Kind.NUMBER, Kind.CODE)

    def overlaps(self, other: "Span") -> bool:
        return self.x0 < other.x1 and other.x0 < self.x1


TextLine = list[Span]


def baseline(line: TextLine) -> float:
    return line[len(line) // 2].y


def type_size(line: TextLine) -> float:
    return line[len(line) // 2].size


def mostly_figures(line: TextLine) -> bool:
    figures = sum(span.is_figure for span in line)
    return figures >= 2 and figures > sum(span.kind is Kind.WORDS for span in line)


def into_lines(spans: Iterable[Span]) -> list[TextLine]:
    """Spans grouped by baseline, top to bottom and left to right."""
    lines: list[TextLine] = []
    for span in sorted(spans, key=lambda span: span.y):
        if lines and span.y - baseline(lines[-1]) <= 0.35 * min(span.size, type_size(lines[-1])):
            lines[-1].append(span)
        else:
            lines.append([span])
    return [sorted(line, key=lambda span: span.x0) for line in lines]


class Rule(NamedTuple):
    """A printed line: `at` is the y of a level one and the x of an upright one."""

    at: float
    start: float
    end: float


class RuleSet:
    """Parallel rules, with pieces that continue one another joined."""

    def __init__(self, pieces: Iterable[Rule] = ()) -> None:
        tracks: list[list[Rule]] = []
        for piece in sorted(pieces):
            if tracks and piece.at - tracks[-1][0].at < 0.8:
                tracks[-1].append(piece)
            else:
                tracks.append([piece])
        self.rules: list[Rule] = []
        for track in tracks:
            joined: list[Rule] = []
            for piece in sorted(track, key=lambda rule: rule.start):
                if joined and piece.start <= joined[-1].end + 2.5:
                    joined[-1] = joined[-1]._replace(end=max(joined[-1].end, piece.end))
                else:
                    joined.append(piece._replace(at=track[0].at))
            self.rules += [rule for rule in joined if rule.end - rule.start > 4]
        self._places = [rule.at for rule in self.rules]

    def within(self, low: float, high: float) -> list[Rule]:
        return self.rules[bisect_left(self._places, low) : bisect_right(self._places, high)]

    def crossing(self, low: float, high: float, through: float) -> list[float]:
        """Where rules cut the way from `low` to `high`, taken at `through` on the other axis."""
        return [rule.at for rule in self.within(low, high) if rule.start <= through <= rule.end]


@dataclass
class Layer:
    """All of a page's text that runs one way, and the page's rules as seen from that side."""

    glyphs: list[Span]
    upright: bool
    level_rules: RuleSet = field(default_factory=RuleSet)
    upright_rules: RuleSet = field(default_factory=RuleSet)

    def ruled_apart(self, left: Span, right: Span) -> bool:
        return bool(self.upright_rules.crossing(left.x1 - 0.5, right.x0 + 0.5, left.middle))

    def ruled_under(self, upper: Span, lower: Span) -> bool:
        return bool(self.level_rules.crossing(upper.middle, lower.middle, lower.centre))
