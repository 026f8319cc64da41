"""The quantities that recipes may name, and the arguments that they may be tabulated by."""

import tomllib
from pathlib import Path
from typing import NamedTuple


class Quantity(NamedTuple):
    name: str
    topic: str
    unit: str
    meaning: str
    trend: str = ""

    @property
    def stored_name(self) -> str:
        return self.name if self.unit in ("", "text", self.name) else f"{self.name}_{self.unit}"

    @property
    def is_constant(self) -> bool:
        """One value a section, whatever row it is printed in."""
        return self.topic in ("section", "procedure")


QUANTITIES = {
    name: Quantity(name, topic, *entry)
    for topic, entries in tomllib.loads(Path(__file__).with_name("quantities.toml").read_text("utf-8")).items()
    for name, entry in entries.items()
}

# argument -> its stored unit
ARGUMENTS = {
    "length": "mm", "diameter": "mm", "centre": "mm", "width": "mm", "arc": "deg", "tension": "n", "hours": "",
    "code": "", "count": "", "pulleys": "",
}  # fmt: skip
