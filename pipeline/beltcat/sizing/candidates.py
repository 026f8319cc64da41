"""Candidate drives as parallel arrays, cheap to filter."""

import numpy as np


class Candidates:
    """Named columns of one length. Taking rows moves an index, and a column is copied only when next read."""

    def __init__(self, **columns: np.ndarray) -> None:
        self._current = columns
        self._waiting: list[tuple[dict[str, np.ndarray], np.ndarray]] = []

    def take(self, index: np.ndarray) -> None:
        self._waiting = [(columns, earlier[index]) for columns, earlier in self._waiting if columns]
        self._waiting.append((self._current, index))
        self._current = {}

    def __contains__(self, name: str) -> bool:
        return name in self._current or any(name in columns for columns, _ in self._waiting)

    def __getitem__(self, name: str) -> np.ndarray:
        if name not in self._current:
            columns, index = next(pair for pair in reversed(self._waiting) if name in pair[0])
            self._current[name] = columns.pop(name)[index]
        return self._current[name]

    def __setitem__(self, name: str, column: np.ndarray) -> None:
        self._current[name] = column

    def at(self, rows: np.ndarray | int) -> dict[str, np.ndarray]:
        """Every column, for some of the rows."""
        waiting = {name: column[index[rows]] for columns, index in self._waiting for name, column in columns.items()}
        return waiting | {name: column[rows] for name, column in self._current.items()}


def least_of_each(group: np.ndarray, value: np.ndarray) -> np.ndarray:
    """The index of each group's least value, the first of equals. A group's rows must lie together."""
    if not len(group):
        return np.arange(0)
    starts = np.flatnonzero(np.diff(group, prepend=-1))
    least = np.repeat(np.minimum.reduceat(value, starts), np.diff(starts, append=len(group)))
    winners = np.flatnonzero(value == least)
    return winners[np.diff(group[winners], prepend=-1) != 0]
