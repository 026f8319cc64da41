"""A robust fit of the rating equation, so that each cell of a table is checked by all the others.

With n the speed, d the diameter and v = n·d, makers compute P = a·v + b·n + c·v³ + e·v·ln v. Some add further
terms, so three nested equations are tried, and a longer one is kept only where it clearly fits better.
Residuals are in units of each cell's last printed place.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

MIN_CELLS = 20
_TERM_COUNTS = (4, 9, 15)
_ROUNDING = 0.29  # the scatter that rounding alone gives
_MAX_SCATTER = 1.5
_MAX_OUTLIERS = 0.45
_MAX_LEVERAGE = 3.0


@dataclass(frozen=True)
class Fit:
    coefficients: np.ndarray
    speed_scale: float
    surface_scale: float
    scatter: float
    residual: np.ndarray  # printed less fitted
    score: np.ndarray  # the residual's size, allowing for how far the fit leans on or reaches for the cell

    def predict(self, speed: np.ndarray, diameter: np.ndarray) -> np.ndarray:
        terms = _terms(speed / self.speed_scale, speed * diameter / self.surface_scale)
        return terms[..., : len(self.coefficients)] @ self.coefficients

    @property
    def doubt(self) -> float:
        """A score above this is probably wrong."""
        return max(1.3, 4.5 * self.scatter)

    @property
    def error(self) -> float:
        """A score above this cannot be right."""
        return max(3.0, 7 * self.scatter)


def _terms(n: np.ndarray, v: np.ndarray) -> np.ndarray:
    n, v = np.broadcast_arrays(n, v)
    ln_v, ln_n, v2 = np.log(v), np.log(n), v * v
    basic = (v, n, v2 * v, v * ln_v)
    extended = (n * v2, n * ln_v, v2, v2 * v2, n * n)
    rare = (n * ln_n, v * ln_n, n * n / v, np.ones_like(v), n * n * v, n * v)
    return np.stack((*basic, *extended, *rare), axis=-1)


@lru_cache(maxsize=32)
def fit_table(cells: tuple[tuple[float, float, float, float], ...]) -> Fit | str:
    """Fit cells of (speed, diameter, power, last place), or say why they cannot be fitted."""
    if len(cells) < MIN_CELLS:
        return f"it has {len(cells)} cells, and the fit needs {MIN_CELLS}"
    speed, diameter, power, place = np.array(cells).T
    if len(set(speed)) < 3 or len(set(diameter)) < 3:
        return "the fit needs three speeds and three diameters"
    speed_scale, surface_scale = float(np.median(speed)), float(np.median(speed * diameter))
    terms = _terms(speed / speed_scale, speed * diameter / surface_scale) / place[:, None]
    target = power / place
    best: tuple[float, Fit] | None = None
    usable = np.ones(len(target), bool)
    for count in _TERM_COUNTS:
        if count * 4 > len(target) or (best and count > 9 and best[1].scatter < 1.15 * _ROUNDING):
            break
        x = terms[:, :count]
        start = target - x @ _least_absolute(x[usable], target[usable])
        usable = np.abs(start) < 30 * _scatter(start)
        coefficients, residual, score, scatter = _trimmed(x, target, np.abs(start) < 5 * _scatter(start))
        # A term must earn more than it could by bending towards one bad cell.
        loss = float(np.log1p(np.minimum(residual**2, 400)).sum()) + (1.5 * count)
        if best is None or loss < best[0]:
            best = loss, Fit(coefficients, speed_scale, surface_scale, scatter, residual, score)
    if best is None or best[1].scatter > _MAX_SCATTER or np.mean(best[1].score > best[1].doubt) > _MAX_OUTLIERS:
        return "its figures do not follow the rating equation closely enough"
    return best[1]


def _scatter(residual: np.ndarray) -> float:
    return max(_ROUNDING, 1.3 * float(np.median(np.abs(residual))))


def _least_absolute(x: np.ndarray, y: np.ndarray) -> np.ndarray:
    """Least absolute deviations by reweighting. Rows are scaled to one length, so that no far cell can lever it."""
    length = np.linalg.norm(x, axis=1)
    basis, values, turn = np.linalg.svd(x / length[:, None], full_matrices=False)
    rank = values > values[0] * 1e-10
    basis, y = basis[:, rank], y / length
    weight = np.ones(len(y))
    ridge = 1e-13 * np.eye(basis.shape[1])  # keeps the equations solvable when one cell has nearly all the weight
    for _ in range(40):
        weighted = basis.T * weight
        solution = np.linalg.solve(weighted @ basis + ridge * weight.max(), weighted @ y)
        weight = 1 / np.maximum(np.abs(y - basis @ solution), 0.2 / length)
    return turn[rank].T @ (solution / values[rank])


def _trimmed(x: np.ndarray, y: np.ndarray, kept: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray, float]:
    """Least squares on the kept cells, dropping the worst misfits and taking back any that fit after all."""
    for turn_number in range(60):
        basis, values, turn = np.linalg.svd(x[kept], full_matrices=False)
        rank = values > values[0] * 1e-10
        inverse = turn[rank].T / values[rank]
        coefficients = inverse @ (basis[:, rank].T @ y[kept])
        residual = y - x @ coefficients
        leverage = ((x @ inverse) ** 2).sum(axis=1)
        spread = np.where(kept, np.maximum(1 - leverage, 0.02), 1 + np.minimum(leverage, _MAX_LEVERAGE))
        score = np.abs(residual) / np.sqrt(spread)
        scatter = max(_ROUNDING, min(float(np.sqrt(np.mean(score[kept] ** 2))), 1.2 * _scatter(score[kept])))
        limit, worst = 4.5 * scatter, score[kept].max()
        if worst > limit and kept.sum() > 2 * x.shape[1]:
            kept = kept & (score < max(limit, 0.8 * worst))
        elif (~kept & (score <= limit)).any() and turn_number < 50:
            kept = score <= limit
        else:
            break
    return coefficients, residual, score, scatter
