"""How a belt's five lengths relate, by its maker's own offsets."""

import math
from typing import NamedTuple

from beltcat.extract.model import Catalogue, Figure
from beltcat.extract.recipe import Family

# quantity -> the longer length, the shorter, and what to multiply the figure by
_OFFSETS = {
    "outside_minus_datum": ("outside", "datum", 1.0),
    "datum_minus_inside": ("datum", "inside", 1.0),
    "outside_minus_inside": ("outside", "inside", 1.0),
    "pitch_offset": ("pitch", "effective", 2 * math.pi),
}


class Offset(NamedTuple):
    mm: float
    figures: tuple[Figure, ...]  # the printed figures that it is made of


def offsets_from(catalogue: Catalogue, family: Family, section: str, start: str) -> dict[str, Offset]:
    """What to add to one kind of length for each other kind that the catalogue gives a way to know."""
    links = [("pitch", "datum", Offset(0.0, ()))] if family.pitch_is_datum else []
    for quantity, (longer, shorter, factor) in _OFFSETS.items():
        if figure := catalogue.stated(quantity, family.name, section):
            links.append((longer, shorter, Offset(figure.value.stored * factor, (figure,))))
    known = {start: Offset(0.0, ())}
    queue = [start]
    for kind in queue:
        for longer, shorter, link in links:
            for near, far, sign in ((shorter, longer, 1), (longer, shorter, -1)):
                if near == kind and far not in known:
                    known[far] = Offset(known[kind].mm + sign * link.mm, known[kind].figures + link.figures)
                    queue.append(far)
    return known
