"""Unit conversion tables: from, to, multiply by."""

import re

from beltcat.extract.model import Conversion
from beltcat.extract.recipe import RecipeError
from beltcat.extract.sheet import Sheet

_POWER_OF_TEN = re.compile(r"(.*?)\s*[·×x]\s*10\s*\^?([⁻-]?[⁰¹²³⁴⁵⁶⁷⁸⁹0-9]{1,2})")
_RAISED = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")


def read_conversions(sheet: Sheet) -> list[Conversion]:
    if sheet.width != 3:
        raise RecipeError("use_columns", f"conversions have three columns, and this table has {sheet.width}")
    mark = sheet.mark(row[2] for row in sheet.body)
    conversions = []
    for source, target, cell, *_ in (row for row in sheet.body if not sheet.damaged(row)):
        match = _POWER_OF_TEN.fullmatch(cell.text)
        value = sheet.value(cell, mark, text=match[1] if match else cell.text)
        exponent = int(match[2].translate(_RAISED)) if match else 0
        if value.known:
            number = float(f"{value.number:.{value.decimals}f}e{exponent}")
            value = value._replace(number=number, stored=number, decimals=value.decimals - exponent)
        conversions.append(Conversion(sheet.name, source.text, target.text, value))
    return conversions
