"""XLSX workbooks. A sheet is a page, and a number reads as the sheet shows it unless that would hide a digit."""

import re
import warnings
import zipfile
from collections.abc import Iterator
from decimal import Decimal
from pathlib import Path
from typing import Any

from beltcat.errors import BeltcatError
from beltcat.read.blocks import Row
from beltcat.read.limits import MAX_UNPACKED_BYTES, require_within


def workbook_rows(path: Path) -> Iterator[Row]:
    import openpyxl

    try:
        with zipfile.ZipFile(path) as archive:
            require_within(path, sum(item.file_size for item in archive.infolist()), MAX_UNPACKED_BYTES, "bytes")
        with path.open("rb") as file, warnings.catch_warnings():
            warnings.simplefilter("ignore")
            book = openpyxl.load_workbook(file, read_only=True, data_only=True)
            for page, sheet in enumerate(book.worksheets, 1):
                sheet.reset_dimensions()
                for line, cells in enumerate(sheet.iter_rows(), 1):
                    texts = [_text(cell) for cell in cells]
                    while texts and not texts[-1]:
                        texts.pop()
                    yield Row(texts, line, page)
    except BeltcatError:
        raise
    except Exception as error:  # openpyxl passes on whatever its zip and XML parsers raise
        raise BeltcatError(f"{path}: it is not a readable XLSX workbook ({error})") from None


def _text(cell: Any) -> str:
    value = cell.value
    if isinstance(value, bool) or not isinstance(value, int | float):
        return "" if value is None else str(value)
    exact = Decimal(f"{value:.15g}")
    shown = re.search(r"\.(0+)", cell.number_format or "")
    decimals = max(len(shown[1]) if shown else 0, -int(exact.as_tuple().exponent))
    return f"{exact:.{decimals}f}"
