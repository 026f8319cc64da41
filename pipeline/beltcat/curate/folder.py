"""One catalogue folder, read twice: as printed, and with its errata."""

import hashlib
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from beltcat.curate.errata import Applied, Slip, apply_errata, load_errata, place_slips
from beltcat.errors import BeltcatError
from beltcat.extract import Parts, bind, extract
from beltcat.extract.locate import find_all
from beltcat.extract.model import Catalogue
from beltcat.extract.recipe import Recipe, load_recipe
from beltcat.read import SUFFIXES, Progress, read_document
from beltcat.read.grid import Cell, Notice

RECIPE, ERRATA = "recipe.toml", "errata.toml"


@dataclass
class Extraction:
    printed: Catalogue
    corrected: Catalogue
    errata: list[Applied]
    slips: list[tuple[Slip, Cell]]
    source_name: str
    sha256: str
    lines: dict[tuple[int, int], str]
    starts: dict[str, Cell]  # the first cell of each recipe entry
    extracted: int
    skipped: list[str]  # a reason for each table
    unaccounted: list[Cell]
    notices: list[Notice]


def catalogue_folders(roots: Iterable[Path]) -> list[Path]:
    """Each root is a catalogue's folder, or a folder of them."""
    folders: dict[str, Path] = {}
    for root in roots:
        if not root.is_dir():
            raise BeltcatError(f"{root}: there is no such folder")
        inside = sorted(path for path in root.iterdir() if path.is_dir() and path.name[0] not in "._")
        found = [path for path in inside if (path / RECIPE).exists() or any(path.glob("source.*"))]
        found = [root if root.name not in ("", "..") else root.resolve()] if (root / RECIPE).exists() else found
        if not found:
            raise BeltcatError(f"{root}: no folder in it has a {RECIPE}; `beltcat new` starts one")
        for folder in found:
            if folders.setdefault(folder.name, folder) != folder:
                raise BeltcatError(f"{folder}: {folders[folder.name]} has the same name; rename one")
    return [folders[name] for name in sorted(folders)]


def _source(folder: Path, recipe: Recipe) -> Path:
    if recipe.source:
        return folder / recipe.source
    found = [path for path in folder.iterdir() if path.stem.lower() == "source" and path.suffix.lower() in SUFFIXES]
    if len(found) != 1:
        names = ", ".join(sorted(path.name for path in found)) or "none"
        raise BeltcatError(f"{folder}: it needs one source.txt, .pdf, .csv, .tsv or .xlsx, and has {names}")
    return found[0]


def extract_folder(folder: Path, progress: Progress | None = None) -> Extraction:
    recipe = load_recipe(folder / RECIPE)
    errata = load_errata(folder / ERRATA)
    source = _source(folder, recipe)
    document = read_document(source, recipe.pages, recipe.encoding, progress)
    try:
        grids = bind(folder / RECIPE, recipe, document)
    except BeltcatError as error:
        guessed = source.suffix == ".txt" and not recipe.encoding and "\ufffd" in source.read_text("utf-8", "replace")
        hint = f"; {source.name} is not UTF-8, so if its symbols are garbled set encoding" * guessed
        raise BeltcatError(f"{error}{hint}") from None
    parts: Parts = {}
    printed = extract(folder / RECIPE, recipe, grids, parts)
    mended, applied = apply_errata(folder / ERRATA, errata, grids)
    changed = any(item.erratum.replacement is not None for item in applied)

    used = {id(grids[table.name]) for table in recipe.table}
    reasons = {id(grid): skip.reason for skip in reversed(recipe.skip) for grid in find_all(document, skip)}
    others = [grid for grid in document.grids if id(grid) not in used]
    with source.open("rb") as file:
        checksum = hashlib.file_digest(file, "sha256").hexdigest()
    return Extraction(
        printed=printed,
        corrected=extract(folder / RECIPE, recipe, mended, parts) if changed else printed,
        errata=applied,
        slips=place_slips(folder / ERRATA, errata, document),
        source_name=source.name,
        sha256=checksum,
        lines={line.position: line.text for line in document.lines},
        starts={name: grid.rows[0][0] for name, grid in grids.items()},
        extracted=len(used),
        skipped=[reasons[id(grid)] for grid in others if id(grid) in reasons],
        unaccounted=[grid.rows[0][0] for grid in others if id(grid) not in reasons],
        notices=document.notices,
    )
