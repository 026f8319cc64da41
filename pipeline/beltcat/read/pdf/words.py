"""Glyphs into words, and words into phrases: the stretches of a line that could each be one cell."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from beltcat.read.pdf.shapes import Kind, Layer, Span, TextLine, into_lines

WORD_GAP = 0.16  # distances are in ems
PHRASE_GAP = 0.45

_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺"
_RAISE = str.maketrans("0123456789-+−–", _RAISED + "⁻⁻")
_UNRAISE = str.maketrans(_RAISED, "0123456789-+")
_LOWER = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_TYPED_MARK = re.compile(r"(.*\d)(⁽?[⁰¹²³⁴-⁹]+⁾?)")
_TAKES_POWER = re.compile(r".*[x×·*]10|(.*[^A-Za-z])?([mck]?m|in|ft|s)")
_LEADING_DIGITS = re.compile(r"[-+−]?\d{1,3}")
_THOUSANDS = re.compile(r"\d{3}([.,]\d+)?\**")


def read_phrases(layer: Layer) -> list[Span]:
    runs = _runs(layer.glyphs)
    lifts = _seat_small_type(runs)
    return [phrase for line in into_lines(runs) for phrase in _phrases(_words(line, lifts, layer), layer)]


def phrase_of(words: Sequence[Span]) -> Span:
    head = words[0]
    if len(words) == 1:
        return head
    return replace(
        head,
        text=" ".join(word.text for word in words),
        x1=max(word.x1 for word in words),
        last=words[-1].last,
        note=",".join(word.note for word in words if word.note),
        words=tuple(words),
    )


def as_prose(line: TextLine) -> str:
    """A line outside any table, where a raised mark has no cell to hold it."""
    words = (word for phrase in line for word in phrase.words or (phrase,))
    return " ".join(word.text + _in_line(word.note) for word in words)


def _in_line(mark: str) -> str:
    return mark.translate(_RAISE) if mark.isdigit() or not mark else f"^{mark}"


def _runs(glyphs: list[Span]) -> list[Span]:
    """Join glyphs that are drawn one after another, so that texts printed over each other do not interleave."""
    runs: list[Span] = []
    for glyph in glyphs:
        if runs:
            run = runs[-1]
            gap = (glyph.x0 - run.x1) / glyph.size
            if (
                -0.2 < gap < (0.05 if run.space else WORD_GAP)
                and abs(glyph.y - run.y) < 0.08 * run.size
                and abs(glyph.size - run.size) < 0.08 * run.size
            ):
                run.text += glyph.text
                run.x1, run.last, run.space = glyph.x1, glyph.last, glyph.space
                continue
        runs.append(replace(glyph))
    return runs


def _seat_small_type(runs: list[Span]) -> dict[Span, float]:
    """Move raised and lowered runs to the baseline of the run that they touch. Gives how far each was raised."""
    by_edge: dict[tuple[int, int], list[Span]] = defaultdict(list)
    for run in runs:
        for edge in {int(run.x0 // 8), int(run.x1 // 8)}:
            by_edge[edge, int(run.y // 16)].append(run)
    lifts: dict[Span, float] = {}
    for run in sorted((run for run in runs if len(run.text) <= 6), key=lambda run: -run.size):
        edges = {int(x // 8) for x in (run.x0 - 4, run.x0 + 1, run.x1 - 1, run.x1 + 4)}
        bands = {int((run.y + down) // 16) for down in (-5, 10)}
        hosts = [
            host for edge in edges for band in bands for host in by_edge.get((edge, band), ()) if _hosts(host, run)
        ]
        if hosts:
            host = min(hosts, key=lambda host: (host.last + 1 != run.first, abs(host.y - run.y)))
            lifts[run] = (host.y - run.y) / host.size
            run.y, run.size = host.y, host.size
    return lifts


def _hosts(host: Span, run: Span) -> bool:
    lift = (host.y - run.y) / host.size
    if not (0.12 < lift < 0.7 or -0.55 < lift < -0.08):
        return False
    after, before = (run.x0 - host.x1) / host.size, (host.x0 - run.x1) / host.size
    if run.size < 0.87 * host.size:
        return -0.2 < after < 0.35 or -0.2 < before < 0.35
    return lift > 0.2 and abs(after) < 0.1 and host.last + 1 == run.first and len(run.text) <= 2


def _words(line: TextLine, lifts: dict[Span, float], layer: Layer) -> list[Span]:
    groups: list[list[Span]] = []
    for run in line:
        if groups:
            before = groups[-1][-1]
            gap = (run.x0 - before.x1) / run.size
            reach = 0.05 if before.space else WORD_GAP
            if lifts.get(run, 0) > 0 or (before in lifts and len(groups[-1]) == 1):
                reach = 0.35
            if -0.2 < gap < reach and not layer.ruled_apart(before, run):
                groups[-1].append(run)
                continue
        groups.append([run])
    return [_word(group, lifts) for group in groups]


def _word(runs: list[Span], lifts: dict[Span, float]) -> Span:
    text, marks = "", []
    printed = []
    for run, following in zip(runs, [*(run.text for run in runs[1:]), ""]):
        lift = lifts.get(run, 0) if len(runs) > 1 else 0
        if lift > 0 and any(map(str.isalnum, run.text)):
            if following.startswith(("/", "⁄")) and run.text.isdigit():
                text += f" {run.text}" if text else run.text
            elif not text and following[:1].isalpha() and run.text.isdigit():
                text += run.text.translate(_RAISE) + " "
            elif _is_power(text, run.text) or (text and following[:1].isdigit()):
                text += run.text.translate(_RAISE) if run.text[-1].isdigit() else run.text
            else:
                marks.append(run.text)
                continue
        else:
            text += run.text.translate(_LOWER) if lift < 0 and text[-1:].isdigit() else run.text
        printed.append(run)
    if not printed:
        text, marks, printed = "".join(marks).translate(_RAISE), [], runs
    if not text.isascii() and (typed := _TYPED_MARK.fullmatch(text)) and not _TAKES_POWER.fullmatch(typed[1]):
        text, marks = typed[1], [typed[2].strip("⁽⁾").translate(_UNRAISE), *marks]
    word = printed[0]
    word.text, word.note = text, ",".join(marks)
    word.x0, word.x1, word.space = runs[0].x0, runs[-1].x1, runs[-1].space
    word.first, word.last = runs[0].first, runs[-1].last
    return word


def _is_power(base: str, raised: str) -> bool:
    """Whether raised figures are an exponent, as in mm² or 2×10⁶, and not a footnote mark."""
    return bool(re.fullmatch(r"[-−–]\d+", raised) or (raised.isdigit() and _TAKES_POWER.fullmatch(base)))


def _phrases(words: list[Span], layer: Layer) -> list[Span]:
    groups: list[list[Span]] = []
    for word in words:
        if groups and _one_phrase(groups[-1], word) and not layer.ruled_apart(groups[-1][-1], word):
            groups[-1].append(word)
        else:
            groups.append([word])
    return [phrase_of(group) for group in groups]


def _one_phrase(group: list[Span], right: Span) -> bool:
    left = group[-1]
    size = max(left.size, right.size)
    gap = right.x0 - left.x1
    if gap < -0.2 * size or gap > max(PHRASE_GAP * size, 1.15 * min(left.space, 0.65 * size)):
        return False
    if left.kind is Kind.NUMBER and right.kind is Kind.NUMBER:
        if any(word.kind is Kind.WORDS for word in group) and left.space:
            return True
        spaced = gap < 0.3 * size or abs(gap - left.space) < 0.03 * size
        return bool(spaced and _LEADING_DIGITS.fullmatch(left.text) and _THOUSANDS.fullmatch(right.text))
    return True
