"""Exact geometry of an open belt on two pulleys. Arguments are numbers or arrays, in any one unit of length."""

from typing import Any

import numpy as np

# ISO 3's R40 preferred numbers. Every second one is R20.
R40 = (100, 106, 112, 118, 125, 132, 140, 150, 160, 170, 180, 190, 200, 212, 224, 236, 250, 265, 280, 300,
       315, 335, 355, 375, 400, 425, 450, 475, 500, 530, 560, 600, 630, 670, 710, 750, 800, 850, 900, 950)  # fmt: skip


def preferred(step: int = 1) -> list[float]:
    """The R40 series (or with step 2, R20) from 1 to 95,000."""
    return [number * 10**decade / 100 for decade in range(5) for number in R40[::step]]


PREFERRED = frozenset(preferred())


def belt_length(small: Any, large: Any, centre: Any) -> Any:
    """L = 2C·cos φ + π(D + d)/2 + φ(D − d), where sin φ = (D − d)/2C."""
    half = (large - small) / 2
    return 2 * span(small, large, centre) + np.pi * (large + small) / 2 + 2 * half * np.arcsin(half / centre)


def shortcut_centre(small: Any, large: Any, length: Any) -> Any:
    """The catalogues' closed form for the centre distance. It runs long on steep drives."""
    b = 2 * length - np.pi * (large + small)
    return (b + np.sqrt(np.maximum(b * b - 8 * (large - small) ** 2, 0))) / 8


def centre_distance(small: Any, large: Any, length: Any) -> Any:
    """The inverse of belt_length. The belt must be longer than the large pulley's circumference.

    Length is convex in the centre distance, so Newton's steps from the shortcut fall straight onto the root.
    """
    centre = shortcut_centre(small, large, length)
    for _ in range(4):
        slope = 2 * span(small, large, centre) / centre
        centre = centre - (belt_length(small, large, centre) - length) / slope
    return centre


def span(small: Any, large: Any, centre: Any) -> Any:
    """The free length of belt between the pulleys."""
    return np.sqrt(centre**2 - ((large - small) / 2) ** 2)


def arc(small: Any, large: Any, centre: Any) -> Any:
    """The arc of contact on the small pulley, in degrees."""
    return 180 - 2 * np.degrees(np.arcsin((large - small) / (2 * centre)))


def belt_speed(diameter_mm: Any, rpm: Any) -> Any:
    """In m/s."""
    return np.pi * diameter_mm * rpm / 60_000


def running_shaft_load(static_tension: Any, pull: Any, arc_deg: Any) -> Any:
    """The resultant of the tight and slack spans, which carry the static tension plus and minus half the pull."""
    tight, slack = static_tension + pull / 2, static_tension - pull / 2
    return np.sqrt(tight**2 + slack**2 - 2 * tight * slack * np.cos(np.radians(arc_deg)))
