"""Puts pages together: joins tables that run over a page break, and gives each the text around it."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from beltcat.read.grid import Cell, Document, Grid
from beltcat.read.pdf.page import PageText, Piece
from beltcat.read.pdf.shapes import CONTINUED, Kind, kind_of

Extents = list[tuple[float, float]]
Rows = list[list[Cell]]

_PAGE_LABEL = re.compile(r"\b(page|seite|p\.) ?\d+( ?(of|/) ?\d+)?|^\W*\d+( ?(of|/) ?\d+)?\W*$", re.IGNORECASE)
_FOLIO = re.compile(r"^(?:\w{1,2}[-–])?(\d+)\b|\b(?:\w{1,2}[-–])?(\d+)(?: ?(?:/|of) ?\d+)?$")


@dataclass
class _Run:
    """A table being put together, and where it has got to."""

    grid: Grid
    columns: Extents
    pieces: list[tuple[PageText, Piece]]

    @property
    def firm(self) -> bool:
        return len(self.grid.rows) > 1 and (len(self.pieces) > 1 or self.pieces[0][1].firm)


def stitch(path: Path, pages: Iterable[PageText]) -> Document:
    pages = list(pages)
    runs: list[_Run] = []
    ending: list[_Run] = []
    for page in pages:
        before, ending = ending, []
        for piece in page.pieces:
            run = next((run for run in reversed(before) if not piece.aside and _extend(run, page, piece)), None)
            if run:
                before = []
            else:
                run = _Run(Grid(list(piece.rows)), piece.columns, [(page, piece)])
                runs.append(run)
            if not piece.aside:
                ending = [run] if run.firm else [*ending, run]
    for run in runs:
        if not run.firm:
            for page, piece in run.pieces:
                for number in piece.lines:
                    line = page.lines[number - 1]
                    page.lines[number - 1] = line._replace(text=" ".join(filter(None, line.text.split("\t"))))
    runs = [run for run in runs if run.firm]
    _surround(runs, pages)
    lines = [line for page in pages for line in page.lines]
    return Document(path, [run.grid for run in runs], lines, [notice for page in pages for notice in page.notices])


def _surround(runs: list[_Run], pages: list[PageText]) -> None:
    owners = {(page.number, line): run for run in runs for page, piece in run.pieces for line in piece.lines}
    text: list[str] = []
    waiting: list[Grid] = []
    previous = 0
    for page in pages:
        if page.number != previous + 1:
            text, waiting = [], []
        previous = page.number
        for line in page.lines:
            run = owners.get(line.position)
            if run is None:
                text.append(line.text)
                for grid in waiting:
                    grid.below = line.text
                waiting = []
                continue
            if line.position == run.grid.position:
                run.grid.above = list(text)
            if not run.pieces[0][1].aside:  # an upright inset leaves the page's title to the turned table
                text = []
            if line.position == run.grid.rows[-1][0].address[:2]:
                waiting.append(run.grid)


def _extend(run: _Run, page: PageText, piece: Piece) -> bool:
    """Add a piece to a table if it continues it."""
    if run.pieces[-1][0].number + 1 != page.number or not _nothing_between(run, page, piece):
        return False
    rows, columns = run.grid.rows, run.columns
    repeated = 0
    while repeated < min(len(rows), len(piece.rows)) and _repeats(piece.rows[repeated], rows[repeated]):
        repeated += 1
    fresh = piece.rows[repeated:]
    places = _match_columns(columns, piece.columns, fresh)
    if places is None and len(piece.columns) > len(columns):  # a column that was blank so far
        old = _match_columns(piece.columns, columns, rows)
        if old is None:
            return False
        rows, columns = [_spread(row, old, len(piece.columns)) for row in rows], piece.columns
        places = {index: index for index in range(len(columns))}
    elif repeated and _headed_alike(rows, piece.rows[:repeated]):
        places = {index: index for index in range(len(piece.columns))}
    if places is None:
        return False
    fresh = [_spread(row, places, len(columns)) for row in fresh]
    if not fresh or not _reads_on(rows, repeated, fresh):
        return False
    run.pieces.append((page, piece))
    pages = {page.number: page for page, _ in run.pieces}
    for row in fresh if rows is run.grid.rows else rows + fresh:
        lines = pages[row[0].page or 0].lines
        lines[row[0].line - 1] = lines[row[0].line - 1]._replace(text="\t".join(_texts(row)))
    run.grid.rows = rows + fresh
    run.columns = piece.columns if len(places) == len(piece.columns) == len(columns) else columns
    return True


def _headed_alike(rows: Rows, header: Rows) -> bool:
    """Whether a repeated header names every column, each as before, so that positions need not agree."""
    named = all(any(cell.text for cell in column) for column in zip(*header))
    return named and all(_texts(old)[: len(new)] == _texts(new) for old, new in zip(rows, header))


def _texts(row: list[Cell]) -> list[str]:
    return [cell.text for cell in row]


def _repeats(new: list[Cell], old: list[Cell]) -> bool:
    """Whether a row says what another did, or does so for fewer lists abreast."""
    ours, theirs = (list(filter(None, _texts(row))) for row in (new, old))
    return ours == theirs or (len(ours) > 1 and set(ours) == set(theirs) and ours == theirs[: len(ours)])


def _spread(row: list[Cell], places: dict[int, int], width: int) -> list[Cell]:
    if len(places) == len(row) == width:
        return row
    cells = {place: row[index] for index, place in places.items()}
    return [cells.get(i, Cell("", row[0].line, 0, row[0].page))._replace(column=i + 1) for i in range(width)]


def _match_columns(known: Extents, new: Extents, rows: Rows) -> dict[int, int] | None:
    """Which known column each new one with any text is. Facing pages may have the table shifted as a whole."""
    filled = [index for index, column in enumerate(zip(*rows)) if any(cell.text for cell in column)]
    shifts = [known[0][0] - new[0][0], known[0][1] - new[0][1]] if len(new) == len(known) else []
    for shift in (0.0, *shifts):
        places = {}
        for index in filled:
            left, right = new[index]
            hits = [i for i, (x0, x1) in enumerate(known) if x0 < right + shift and left + shift < x1]
            if len(hits) == 1:
                places[index] = hits[0]
        if len(set(places.values())) == len(filled):
            return places
    return None


def _reads_on(rows: Rows, repeated: int, fresh: Rows) -> bool:
    """Whether the fresh rows are more of the same body: no other header, and no new start from the first key."""
    body = [row for row in rows[1:] if _has_key(row)]
    keyed = len(body) > len(rows) / 2
    if keyed and any(_has_key(row) for row in rows[1:repeated]):
        return False
    first = fresh[0]
    if len(rows) <= max(repeated, 3) and not body:  # the header alone was left at the foot of the page
        return any(kind_of(cell.text) is Kind.NUMBER for cell in first) and _has_key(first)
    openings = {_key(rows[0]), _key((body or rows)[0]), _key(rows[min(repeated, len(rows) - 1)])}
    if _key(first) in openings and _key(first) not in map(_key, rows[-1:] + fresh[1:2]):
        return False
    tail = rows[max(len(rows) - 5, repeated, 1) :]
    if not repeated and not first[0].text and tail and all(row[0].text for row in tail):
        return False
    for index, cell in enumerate(first):
        kinds = {kind_of(row[index].text) for row in tail if row[index].text}
        label = index == 0 and repeated and Kind.NUMBER not in kinds
        if kinds and kind_of(cell.text) is Kind.WORDS and Kind.WORDS not in kinds and not label:
            return False
    return True


def _key(row: list[Cell]) -> str:
    return next(filter(None, _texts(row)))


def _has_key(row: list[Cell]) -> bool:
    return kind_of(row[0].text) in (Kind.NUMBER, Kind.CODE)


def _nothing_between(run: _Run, page: PageText, piece: Piece) -> bool:
    """Whether the text between two pieces is only what pages repeat, page numbers, and words such as 'continued'."""
    last_page, last_piece = run.pieces[-1]
    old_head, old_foot = _around(last_page, last_piece)
    new_head, new_foot = _around(page, piece)
    announced = any(CONTINUED.search(text) for text in old_foot)
    said = {_bare(text) for text in old_head}
    news = []
    for text in new_head:
        bare = _bare(text)
        cited = CONTINUED.search(text) and any(re.match(re.escape(bare) + r"(?![\w.-]\w|\w)", old) for old in said)
        if bare and bare not in said and not cited and not _is_folio(text, old_head + old_foot, -1):
            news.append(text)
    # A page that was announced may vary a little in a long preamble, but not in its title or the table's caption.
    if news and not (announced and 5 * len(news) <= len(new_head) and not {new_head[0], new_head[-1]} & set(news)):
        return False
    repeats = {_bare(text) for text in new_foot[-len(old_foot) - 2 :]} | {""}
    return announced or all(
        _bare(text) in repeats or text[0] in "*†‡⁰¹²³" or _is_folio(text, new_foot[-2:] + new_head[:2], 1)
        for text in old_foot
    )


def _around(page: PageText, piece: Piece) -> tuple[list[str], list[str]]:
    texts = [line.text for line in page.lines]
    return texts[: piece.lines.start - 1], texts[piece.lines.stop - 1 :]


def _bare(text: str) -> str:
    return " ".join(_PAGE_LABEL.sub("", CONTINUED.sub("", text)).split()).strip(" -–—,:").lower()


def _is_folio(text: str, neighbours: list[str], step: int) -> bool:
    """Whether a line is a running head or foot: its number at one end is one away on the neighbouring page."""
    if re.match(r"tab|fig|sect|type|part", text, re.IGNORECASE):
        return False
    return any(
        int(theirs[1] or theirs[2]) == int(ours[1] or ours[2]) + step
        and _without(text, ours) == _without(other, theirs)
        and (ours[1] or len(_without(text, ours)) > 10 or "." in text)
        for ours in _FOLIO.finditer(text)
        for other in neighbours
        for theirs in _FOLIO.finditer(other)
    )


def _without(text: str, match: re.Match[str]) -> str:
    return (text[: match.start()] + text[match.end() :]).strip()
