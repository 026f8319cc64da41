"""Grids and a recipe -> a catalogue's values. A module reads a shape of table, never a maker."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from beltcat.errors import BeltcatError
from beltcat.extract.belts import read_belts
from beltcat.extract.conversions import read_conversions
from beltcat.extract.figures import read_figures
from beltcat.extract.locate import find_one
from beltcat.extract.model import Catalogue, Figure, Selection
from beltcat.extract.ratings import read_ratings
from beltcat.extract.recipe import Recipe, RecipeError, Scoped
from beltcat.extract.selection import read_selection
from beltcat.extract.service import read_service
from beltcat.extract.sheet import Reader, Sheet
from beltcat.extract.statements import find_statement, read_statement
from beltcat.read.grid import Document, Grid

Parts = dict[tuple[str, int], Catalogue]


@contextmanager
def _following(path: Path, entry: Scoped) -> Iterator[None]:
    try:
        yield
    except RecipeError as error:
        raise BeltcatError(f"{path}: {entry.name!r}: {error}") from None


def bind(path: Path, recipe: Recipe, document: Document) -> dict[str, Grid]:
    """The grid that each entry of the recipe at `path` means."""
    grids: dict[str, Grid] = {}
    whole: dict[int, str] = {}
    for table in recipe.table:
        with _following(path, table):
            grid = grids[table.name] = find_one(document, table)
            if not (table.use_columns or table.use_rows) and whole.setdefault(id(grid), table.name) != table.name:
                raise RecipeError("caption", f"it finds the same table as {whole[id(grid)]!r}; is its own missing?")
    for statement in (*recipe.statement, *recipe.example):
        with _following(path, statement):
            grids[statement.name] = find_statement(document, statement)
    return grids


def extract(path: Path, recipe: Recipe, grids: dict[str, Grid], parts: Parts | None = None) -> Catalogue:
    """`parts` keeps what each table gave, so that a second reading redoes only the grids that are new."""
    catalogue = Catalogue(path.parent.name, recipe)
    parts = {} if parts is None else parts
    for table in recipe.table:
        key = (table.name, id(grids[table.name]))
        if key not in parts or table.continues:
            part = parts[key] = Catalogue(catalogue.name, recipe)
            with _following(path, table):
                _read_table(part, Sheet(recipe, table, grids[table.name], part.findings), catalogue.selections)
        catalogue.extend(parts[key])
    for entries, figures in ((recipe.statement, catalogue.figures), (recipe.example, catalogue.examples)):
        for entry in entries:
            with _following(path, entry):
                found = list(read_statement(Reader(recipe, entry, catalogue.findings), entry, grids[entry.name]))
                figures += _checked(found, "read", example=entries is recipe.example)
    return catalogue


def _checked(figures: list[Figure], key: str, example: bool = False) -> list[Figure]:
    for figure in figures:
        topic = figure.quantity.topic
        if (topic == "example") != example or topic == "service":
            raise RecipeError(key, f"{figure.quantity.name} does not belong in this kind of entry")
    return figures


def _read_table(catalogue: Catalogue, sheet: Sheet, selections: list[Selection]) -> None:
    match sheet.entry.shape:
        case "ratings":
            catalogue.ratings.append(read_ratings(sheet))
        case "additions":
            catalogue.additions.append(read_ratings(sheet))
        case "belts":
            catalogue.lists += read_belts(sheet)
        case "figures":
            catalogue.figures += _checked(read_figures(sheet), "columns")
        case "service":
            catalogue.figures += read_service(sheet)
        case "selection":
            catalogue.selections += read_selection(sheet, selections)
        case "conversions":
            catalogue.conversions += read_conversions(sheet)
