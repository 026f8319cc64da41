"""Figures printed in sentences and formulas: temperatures, a procedure's constants, worked examples."""

from collections.abc import Iterator

from beltcat.extract.locate import heading, nearby
from beltcat.extract.model import Figure, Target
from beltcat.extract.recipe import RecipeError, Statement
from beltcat.extract.sheet import Reader
from beltcat.extract.template import compile_template
from beltcat.read.grid import Cell, Document, Grid


def find_statement(document: Document, entry: Statement) -> Grid:
    """The figures that the entry's templates pick out, each after the one before, as a grid that errata can mend.

    A row is the quantity's name and the figure, whose column is its place in the line.
    """
    start = heading(document, entry.under).position if entry.under else (0, 0)
    lines = [line for line in document.lines if line.position >= start]
    rows = []
    index, offset = 0, 0
    for text in entry.read:
        template = compile_template(text, "read")
        if not template.slots:
            raise RecipeError("read", f"{text!r} names no quantity")
        first = index
        while index < len(lines) and not (match := template.pattern.search(lines[index].text, offset)):
            index, offset = index + 1, 0
        if index == len(lines) or not match:
            found = nearby(text, (line.text for line in lines[first:]))
            raise RecipeError("read", f"no line fits {text!r}; {found}")
        line, offset = lines[index], match.end()
        for group, slot in enumerate(template.slots, 1):
            name = Cell(slot.quantities[0].name, line.line, 0, line.page)
            rows.append([name, Cell(match[group], line.line, match.start(group) + 1, line.page)])
    return Grid(rows)


def read_statement(reader: Reader, entry: Statement, grid: Grid) -> Iterator[Figure]:
    slots = [slot for text in entry.read for slot in compile_template(text, "read").slots]
    mark = reader.mark(row[1] for row in grid.rows)
    for slot, (_, cell) in zip(slots, grid.rows):
        targets: tuple[Target, ...] = tuple(
            (family.name, None) for family in reader.families if family.name in slot.scope
        )
        targets += tuple((family.name, section) for family, section in reader.pairs if section in slot.scope)
        for name in set(slot.scope) - {name for target in targets for name in target}:
            raise RecipeError("read", f"@{name} is none of this entry's families or sections")
        for quantity in slot.quantities:
            if quantity.unit == "text":
                raise RecipeError("read", f"{quantity.name} is text, which only a table can hold")
            value = reader.value(cell, mark, slot.unit, quantity.unit)
            yield Figure(entry.name, targets or reader.targets, quantity, value)
