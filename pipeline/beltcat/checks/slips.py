"""The ways a number gets misprinted, and the places where a series breaks its order."""

import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence

from beltcat.extract.model import Value


def variants(value: Value) -> Iterator[tuple[float, str]]:
    """Each number that one slip would turn into the printed one, with the slip's name."""
    decimals = max(value.decimals, 0)
    digits = f"{abs(value.number):.{decimals}f}".replace(".", "")
    digits = "0" * bool(re.match(r"\D*0[0-9]", value.cell.text)) + digits
    for i, digit in enumerate(digits):
        for other in "0123456789".replace(digit, ""):
            yield int(digits[:i] + other + digits[i + 1 :]) / 10**decimals, "one wrong digit"
    for i in range(len(digits) - 1):
        if digits[i] != digits[i + 1]:
            yield int(digits[:i] + digits[i + 1] + digits[i] + digits[i + 2 :]) / 10**decimals, "two digits swapped"
    for shift in (1, 2, 3):
        yield int(digits) / 10 ** (decimals + shift), "a lost decimal point"
        yield int(digits) * 10**shift / 10**decimals, "a misplaced decimal point"


def likely_slip(value: Value, expected: float, tolerance: float) -> tuple[float, str] | None:
    """The one slip that best explains the printed number, given the expected one in the printed unit."""
    best = min(variants(value), key=lambda variant: abs(variant[0] - expected))
    return best if abs(best[0] - expected) <= tolerance + 1e-9 else None


def out_of_order(values: Sequence[float]) -> list[int]:
    """The fewest places to take out so that the rest never fall. Of two equal choices, the rougher one goes."""
    forward = _longest_run(values)
    backward = {len(values) - 1 - i for i in _longest_run([-value for value in reversed(values)])}

    def roughness(kept: set[int]) -> float:
        order = sorted(kept)
        slopes = [(values[b] - values[a]) / (b - a) for a, b in zip(order, order[1:])]
        return sum(abs(b - a) for a, b in zip(slopes, slopes[1:]))

    return sorted(set(range(len(values))) - (forward if forward == backward else min(forward, backward, key=roughness)))


def _longest_run(values: Sequence[float]) -> set[int]:
    ends: list[float] = []
    last: list[int] = []
    before: list[int] = []
    for i, value in enumerate(values):
        length = bisect_right(ends, value)
        ends[length : length + 1], last[length : length + 1] = [value], [i]
        before.append(last[length - 1] if length else -1)
    kept, i = set(), last[-1] if last else -1
    while i >= 0:
        kept.add(i)
        i = before[i]
    return kept
