"""Writes the pages of the manual that come from schemas/ and the recipes' vocabulary."""

from pathlib import Path

from beltcat.curate.schemas import SQL_TYPES, declarations
from beltcat.extract.vocabulary import QUANTITIES


def pages() -> dict[Path, str]:
    lines = ["# Data dictionary", "", "Generated from `schemas/` by `make dictionary`. A type with `?` may be null."]
    for name, table in declarations().items():
        lines += ["", f"## {name}", "", f"{table['description']}.", "", "| Column | Type | Meaning |", "|---|---|---|"]
        lines += [
            f"| `{column}` | {SQL_TYPES[spec['dtype']]}{'?' * spec.get('nullable', False)} | {spec['description']} |"
            for column, spec in table["columns"].items()
        ]
    lines += ["", "## The names in quantity columns", "", "A recipe writes the name without its unit."]
    lines += ["", "| Topic | Quantity | Meaning |", "|---|---|---|"]
    lines += [f"| {q.topic} | `{q.stored_name}` | {q.meaning} |" for q in QUANTITIES.values()]
    return {Path(__file__).with_name("data-dictionary.md"): "\n".join(lines) + "\n"}


if __name__ == "__main__":
    for path, text in pages().items():
        path.write_text(text, "utf-8")
