"""Figures that other figures of the same catalogue fix or bound."""

import math
import re
from collections.abc import Iterator
from dataclasses import replace
from statistics import median

from beltcat.checks.series import about, grouped, start_of
from beltcat.checks.slips import variants
from beltcat.extract.model import Catalogue, Figure
from beltcat.findings import Finding
from beltcat.numerals import plain
from beltcat.read.grid import where
from beltcat.units import defined_factor

_TAU = 2 * math.pi

# quantity, the quantity that bounds it, and the least and greatest ratio between them that a real belt allows
_BOUNDS = (
    ("groove_depth", "height", 0.9, 1.75),
    ("groove_below_datum", "height", 0.7, 1.4),
    ("height", "top_width", 0.4, 1.0),
    ("datum_width", "top_width", 0.75, 0.95),
    ("groove_top_width", "top_width", 0.88, 1.12),
    ("groove_pitch", "top_width", 1.05, 1.35),
    ("band_height", "height", 1.05, 1.45),
    ("tooth_depth", "height", 0.3, 0.8),
    ("tooth_depth", "tooth_pitch", 0.15, 0.5),
    ("datum_minus_inside", "height", 0.4 * _TAU, 0.9 * _TAU),
    ("outside_minus_datum", "height", 0.05 * _TAU, 0.5 * _TAU),
    ("outside_minus_inside", "height", 0.85 * _TAU, 1.15 * _TAU),
    ("min_pulley", "height", 3.5, 25),
    ("measuring_datum_circumference", "measuring_datum_diameter", 0.999 * math.pi, 1.001 * math.pi),
    ("measuring_effective_circumference", "measuring_effective_diameter", 0.999 * math.pi, 1.001 * math.pi),
)
# quantity, and the one in the same row that it cannot be below
_NOT_BELOW = (
    ("first_tension", "running_tension"),
    ("first_tension", "retension"),
    ("retension", "running_tension"),
    ("first_deflection_force", "running_deflection_force"),
    ("first_deflection_force", "retension_deflection_force"),
    ("retension_deflection_force", "running_deflection_force"),
)
_DEFLECTIONS = {
    "first_deflection_force": "first_tension",
    "running_deflection_force": "running_tension",
    "retension_deflection_force": "retension",
}


def check_relations(catalogue: Catalogue) -> Iterator[Finding]:
    for family, section in catalogue.sections():
        yield from _bounds(catalogue, family.name, section)
        yield from _tensions(catalogue, family.name, section)
        yield from _face_widths(catalogue, family.name, section)
    yield from _repeats(catalogue)
    for figure in catalogue.figures:
        if figure.key and figure.quantity.name == "arc_slope" and figure.value.known:
            arc = 180 - 2 * math.degrees(math.asin(min(figure.value.stored / 2, 1)))
            if (miss := abs(arc - start_of(figure.key))) > 1:
                message = f"(D − d)/C = {figure.value.cell.text} gives an arc of {arc:.0f}°"
                yield Finding("arc", "error" if miss > 5 else "warning", figure.table, figure.key.cell, figure.table,
                              message, round(arc), (figure.value.cell,))  # fmt: skip
        elif figure.key and figure.quantity.name == "banded_set":
            total = sum(map(int, re.findall("[0-9]{1,9}", figure.value.cell.text)))
            if total != start_of(figure.key):
                yield about(figure, "sum", "error", f"these bands make {total} belts")
        elif figure.quantity.topic in ("factor", "service") and figure.value.known:
            low, high = (0, 1) if figure.quantity.name.endswith("addition") else (0.4, 1.7)
            low, high = (1, 3) if figure.grade else (low, high)
            if not low <= figure.value.stored <= high:
                yield about(figure, "range", "error", f"such a factor lies between {low} and {high}")


def _words(name: str) -> str:
    return name.replace("_", " ")


def _bounds(catalogue: Catalogue, family: str, section: str) -> Iterator[Finding]:
    for name, other, low, high in _BOUNDS:
        if not (base := catalogue.stated(other, family, section)):
            continue
        least, most = low * base.value.stored, high * base.value.stored
        for figure in catalogue.find(name, family, section):
            value = figure.value
            if not least - value.place / 2 <= value.stored <= most + value.place / 2:
                slips = {number for number, how in variants(value) if least <= number * value.scale <= most
                         and how == "one wrong digit"}  # fmt: skip
                ends = " to ".join(plain(value.as_printed(end)) for end in (least, most))
                message = f"with a {_words(other)} of {base.value.cell.text} it must be {ends}"
                yield about(figure, "proportion", "error", message, slips.pop() * value.scale if len(slips) == 1 else None)


def _tensions(catalogue: Catalogue, family: str, section: str) -> Iterator[Finding]:
    def rows(name: str, other: str) -> Iterator[tuple[Figure, Figure]]:
        partners = {figure.key: figure for figure in catalogue.find(other, family, section)}
        return ((f, partners[f.key]) for f in catalogue.find(name, family, section) if f.key in partners)

    for name, other in _NOT_BELOW:
        for figure, partner in rows(name, other):
            if figure.value.stored < partner.value.stored:
                finding = about(figure, "tension", "error", f"it is below the {_words(other)}, {partner.value.cell.text}")
                yield replace(finding, also=(partner.value.cell,))
    constant = catalogue.constant("deflection_constant", family, section) or 0.0
    divisor = catalogue.constant("deflection_divisor", family, section)
    for name, other in _DEFLECTIONS.items() if divisor else ():
        for figure, partner in rows(name, other):
            force = (partner.value.stored + constant) / (divisor or 1)
            if abs(force - figure.value.stored) > 3 * figure.value.place:
                message = f"a tension of {partner.value.cell.text} gives {plain(figure.value.as_printed(force))}"
                yield replace(about(figure, "tension", "error", message, force), also=(partner.value.cell,))


def _face_widths(catalogue: Catalogue, family: str, section: str) -> Iterator[Finding]:
    """Widths grow by one groove pitch a groove, from twice the edge distance."""
    for name in ("face_width", "deep_face_width"):
        rows = [(start_of(figure.key), figure) for figure in catalogue.find(name, family, section) if figure.key]
        slopes = [
            (b.value.stored - a.value.stored) / (j - i)
            for place, (i, a) in enumerate(rows)
            for j, b in rows[place + 3 :]
            if j != i
        ]
        if not slopes:
            continue
        pitch = median(slopes)
        single = median(figure.value.stored - (count - 1) * pitch for count, figure in rows)
        place = min(figure.value.place for _, figure in rows)
        for count, figure in rows:
            width = single + (count - 1) * pitch
            if abs(width - figure.value.stored) > 1.6 * place:
                yield about(figure, "face-width", "error", "the other widths grow by one groove pitch a groove", width)
        for quantity, seen in (("groove_pitch", pitch), ("groove_edge", single / 2)) if name == "face_width" else ():
            for stated in catalogue.find(quantity, family, section):
                if abs(stated.value.stored - seen) > 0.6 * stated.value.place:
                    yield about(stated, "face-width", "error", "the table of pulley widths is built on another", seen)


def _repeats(catalogue: Catalogue) -> Iterator[Finding]:
    """A figure printed twice, perhaps in two units, must agree within its rounding."""
    constants = (figure for figure in catalogue.figures if figure.quantity.is_constant and figure.value.known)
    pairs = ((target, figure) for figure in constants for target in figure.targets)
    for group in grouped(pairs, lambda pair: (pair[0], pair[1].quantity, pair[1].label)).values():
        first = group[0][1].value
        for _, figure in group[1:]:
            same_form = (first.scale, first.decimals) == (figure.value.scale, figure.value.decimals)
            rounding = 0 if same_form else (first.place + figure.value.place) / 2 + 0.001 * abs(first.stored)
            if abs(figure.value.stored - first.stored) > rounding:
                message = f"{where(first.cell.page, first.cell.line)} prints {first.cell.text} for it"
                yield replace(about(figure, "repeat", "error", message, first.stored), also=(first.cell,))


def check_conversions(catalogue: Catalogue) -> Iterator[Finding]:
    for table, source, target, factor in catalogue.conversions:
        subject = f"{source} to {target}"
        defined = defined_factor(source, target)
        if defined is None:
            yield Finding("not-checked", "warning", table, factor.cell, subject, "these units have no known definition")
        elif abs(defined - factor.number) > max(factor.place, 2e-6 * defined):
            expected = float(f"{defined:.7g}")
            yield Finding("conversion", "error", table, factor.cell, subject, f"by definition it is {defined:.7g}", expected)
