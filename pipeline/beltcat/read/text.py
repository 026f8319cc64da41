"""Text files: tab-separated lines, Markdown tables, delimited files and text with a cell a line."""

import csv
import io
import re
from collections.abc import Iterator
from pathlib import Path

from beltcat.errors import BeltcatError
from beltcat.read.blocks import Row, assemble
from beltcat.read.decode import read_text
from beltcat.read.grid import Document
from beltcat.read.stream import read_stream

_RULE = re.compile(r"[-:|\s]*-[-:|\s]*")


def read_plain(path: Path, encoding: str | None) -> Document:
    text = read_text(path, encoding)
    document = assemble(path, _rows(text))
    if sum(len(grid.rows) for grid in document.grids) * 100 > len(document.lines):
        return document
    readings = [document, read_stream(path, text)]
    if not readings[1].grids:
        if delimiter := _delimiter(text, sure=True):
            return assemble(path, _delimited(path, text, delimiter))
        aligned = (Row(re.split(r"\s{2,}", line.strip()), i) for i, line in enumerate(text.split("\n"), 1))
        readings.append(assemble(path, aligned))
    return max(readings, key=lambda reading: sum(len(grid.rows) for grid in reading.grids))


def read_delimited(path: Path, encoding: str | None) -> Document:
    return assemble(path, delimited_rows(path, encoding))


def delimited_rows(path: Path, encoding: str | None = None) -> Iterator[Row]:
    text = read_text(path, encoding)
    if hint := re.match(r'"?sep=(.)"?[^\w\n]*\n', text, re.IGNORECASE):
        return _delimited(path, text[hint.end() - 1 :], hint[1])
    return _delimited(path, text, _delimiter(text) or ",")


def _rows(text: str) -> Iterator[Row]:
    for number, line in enumerate(text.split("\n"), 1):
        piped = line.strip().removeprefix("- ")
        if piped.startswith("|"):
            if not (_RULE.fullmatch(piped) and "--" in piped):
                yield Row(re.split(r"(?<!\\)\|", piped[1:].removesuffix("|")), number)
        else:
            yield Row(re.sub(r"^\s*#+ ", "", line).split("\t"), number)


def _delimiter(text: str, sure: bool = False) -> str | None:
    """The delimiter on most lines. A comma is tried last, because it may be the decimal mark."""
    lines = [line for line in re.sub(r'"[^"]*"', "x", text[:200_000]).split("\n") if line.strip()]
    for mark in "\t;|,":
        if sum(mark in line for line in lines) >= (0.8 if sure else 0.5) * len(lines):
            return None if sure and mark == "," and any("  " in line for line in lines) else mark
    return None


def _delimited(path: Path, text: str, delimiter: str) -> Iterator[Row]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=delimiter != " ")
    line = 1
    try:
        for texts in reader:
            if any(cell.count("\n") > 1 and cell.count(delimiter) > cell.count("\n") for cell in texts[-1:]) and (
                text.count('"') % 2
            ):
                raise BeltcatError(f"{path}, line {line}: a quotation mark is never closed")
            yield Row(texts, line)
            line = reader.line_num + 1
    except csv.Error as error:
        raise BeltcatError(f"{path}, line {line}: {error}") from None
