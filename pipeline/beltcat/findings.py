"""A finding: something wrong, missing or different in a catalogue. Extractors and checks both raise them."""

from dataclasses import dataclass
from typing import Literal

from beltcat.read.grid import Cell

Severity = Literal["error", "warning", "info"]


@dataclass(frozen=True)
class Finding:
    kind: str
    severity: Severity
    table: str
    cell: Cell  # where to look
    subject: str
    message: str
    expected: float | None = None  # in the printed unit
    also: tuple[Cell, ...] = ()  # further cells that an error puts in doubt

    @property
    def cells(self) -> tuple[Cell, ...]:
        return (self.cell, *self.also)
