"""Catalogue tables as arrays. A blank or suspect cell is NaN, and so is anything interpolated through one."""

from typing import NamedTuple

import numpy as np

from beltcat.store import Record

_SNAP = 1e-7  # a point this near a printed one is that point


class Reading(NamedTuple):
    value: np.ndarray
    short: np.ndarray  # the table stops short, and the safe side was taken
    corrected: np.ndarray  # it rests on a corrected cell


def distinct(*arrays: np.ndarray) -> np.ndarray:
    """As np.unique, whose first call spends longer on imports than a whole search takes."""
    return np.array(sorted({value for array in arrays for value in array.tolist()}))


def _usable(row: Record, column: str) -> float:
    return np.nan if row["status"] == "suspect" or row[column] is None else row[column]


def _bracket(axis: np.ndarray, x: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    """The printed points either side of x (one point twice, if x is on it), x's share, and whether x is inside."""
    low = np.clip(np.searchsorted(axis, x * (1 + _SNAP), "right") - 1, 0, len(axis) - 1)
    on_point = np.abs(x - axis[low]) <= _SNAP * x
    inside = on_point | ((x > axis[0]) & (x < axis[-1]))
    high = np.where(on_point | ~inside, low, np.minimum(low + 1, len(axis) - 1))
    share = np.where(high > low, (x - axis[low]) / np.where(high > low, axis[high] - axis[low], 1), 0)
    return low, high, share, inside


class Surface:
    """Power by speed and by diameter or band of ratio."""

    def __init__(self, rows: list[Record], across: str) -> None:
        self.rows = rows
        speeds, columns = (np.array([row[key] for row in rows]) for key in ("rpm", across))
        self.speeds, self.columns = distinct(speeds), distinct(columns)
        i, j = np.searchsorted(self.speeds, speeds), np.searchsorted(self.columns, columns)
        shape = (len(self.speeds), len(self.columns))
        self.power, self.corrected, self.index = np.full(shape, np.nan), np.zeros(shape, bool), np.full(shape, -1)
        self.power[i, j] = [_usable(row, "power_kw") for row in rows]
        self.corrected[i, j] = [row["status"] == "corrected" for row in rows]
        self.index[i, j] = range(len(rows))

    def rating(self, rpm: np.ndarray, diameter: np.ndarray) -> Reading:
        """Linear in both directions, and never outside the table."""
        a, b, s, rpm_inside = _bracket(self.speeds, rpm)
        c, d, t, inside = _bracket(self.columns, diameter)
        p, fixed = self.power, self.corrected
        value = (p[a, c] * (1 - t) + p[a, d] * t) * (1 - s) + (p[b, c] * (1 - t) + p[b, d] * t) * s
        corrected = fixed[a, c] | fixed[a, d] | fixed[b, c] | fixed[b, d]
        return Reading(np.where(rpm_inside & inside, value, np.nan), np.zeros(len(rpm), bool), corrected)

    def addition(self, rpm: np.ndarray, ratio: np.ndarray) -> Reading:
        """Above the last speed the last row holds. Below the table, or beside a doubt, nothing is added."""
        a, b, s, inside = _bracket(self.speeds, rpm)
        band = self._band(ratio)
        value = self.power[a, band] * (1 - s) + self.power[b, band] * s
        lost = np.isnan(value) | (~inside & (rpm < self.speeds[0]))
        banded = band >= 0
        corrected = banded & (self.corrected[a, band] | self.corrected[b, band])
        return Reading(np.where(banded & ~lost, value, 0.0), banded & (lost | ~inside), corrected)

    def _band(self, ratio: np.ndarray) -> np.ndarray:
        return np.searchsorted(self.columns, np.floor(ratio * 100 + 0.5 + 1e-9) / 100 + 1e-9, "right") - 1

    def sources(self, rpm: float, x: float, banded: bool = False) -> list[Record]:
        speeds = _bracket(self.speeds, np.array([rpm]))[:2]
        columns = [self._band(np.array([x]))] if banded else _bracket(self.columns, np.array([x]))[:2]
        found = {int(self.index[i[0], j[0]]) for i in speeds for j in columns if j[0] >= 0}
        return [self.rows[i] for i in sorted(found) if i >= 0]


class Curve:
    """A figure by one argument: printed points are interpolated, and printed bands are used as bands."""

    def __init__(self, rows: list[Record]) -> None:
        self.rows = sorted(rows, key=lambda row: -np.inf if row["low"] is None else row["low"])
        self.argument: str = rows[0]["argument"]
        self.low = np.array([-np.inf if row["low"] is None else row["low"] for row in self.rows])
        self.high = np.array([np.inf if row["high"] is None else row["high"] for row in self.rows])
        self.value = np.array([_usable(row, "value") for row in self.rows])
        self.corrected = np.array([row["status"] == "corrected" for row in self.rows])
        self.points = bool((self.low == self.high).all())

    def _cells(self, x: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The two cells that x rests on, and its share. In a gap between bands they are the bands either side."""
        if self.points:
            return _bracket(self.low, x)[:3]
        band = np.minimum(np.searchsorted(np.maximum.accumulate(self.high), x * (1 - _SNAP)), len(self.rows) - 1)
        return np.where(x * (1 + _SNAP) < self.low[band], np.maximum(band - 1, 0), band), band, np.zeros(len(x))

    def at(self, x: np.ndarray, safe: np.ufunc = np.minimum) -> Reading:
        """Beyond either end the end's value holds, marked as short. In a gap, `safe` picks between the two bands."""
        a, b, share = self._cells(x)
        short = (x * (1 + _SNAP) < self.low[0]) | (x * (1 - _SNAP) > self.high[-1])
        if self.points:
            value = self.value[a] * (1 - share) + self.value[b] * share
        else:
            value = safe(self.value[a], self.value[b])
            short |= (a != b) & (self.low[b] - self.high[a] > 1)
        return Reading(value, short, self.corrected[a] | self.corrected[b])

    def factor(self, x: np.ndarray) -> Reading:
        """A rising factor. Its first value would overrate what lies below it, so there its steepest fall goes on."""
        reading = self.at(x)
        if not np.isfinite(self.low[0]) or not (x < self.low[0]).any():
            return reading
        slopes = np.diff(self.value) / np.maximum(np.diff(self.low), 1e-9)
        steepest = np.nanmax(slopes) if np.isfinite(slopes).any() else np.nan
        return reading._replace(
            value=np.where(x < self.low[0], reading.value - steepest * (self.low[0] - x), reading.value)
        )

    def travel(self, x: np.ndarray) -> Reading:
        """An allowance. Past the table's end it grows in proportion to the belt."""
        reading = self.at(x, np.maximum)
        return reading._replace(value=reading.value * np.maximum(x / self.high[-1], 1))

    def sources(self, x: float) -> list[Record]:
        a, b, _ = self._cells(np.array([x]))
        return [self.rows[i] for i in sorted({int(a[0]), int(b[0])})]
