"""Service factor tables: a class of machine a row, and bands of daily hours for each class of driver."""

from beltcat.extract.model import Figure
from beltcat.extract.recipe import RecipeError
from beltcat.extract.sheet import Sheet
from beltcat.extract.vocabulary import QUANTITIES


def read_service(sheet: Sheet) -> list[Figure]:
    if not sheet.header:
        raise RecipeError("header_rows", "the table has no header of daily hours")
    mark = sheet.mark(cell for row in sheet.body for cell in row[1:])
    headings = sheet.headings()
    rows = [
        (machine, row)
        for machine, row in enumerate(sheet.body, 1)
        if not sheet.damaged(row, "" if all(cell.text for cell in row[1 : sheet.width]) else "has a cell too few")
    ]
    figures = []
    driver, hours = 1, -1.0
    for column in range(1, sheet.width):
        if not (key := sheet.key(sheet.header[-1][column], mark, "hours", "", "")):
            continue
        driver += (key.band.low or 0) <= hours
        hours = key.band.low or 0
        heading = " / ".join(headings[column][:-1])
        for machine, row in rows:
            value = sheet.value(row[column], mark)
            quantity = QUANTITIES["service_factor"]
            figures.append(
                Figure(sheet.name, sheet.targets, quantity, value, key, row[0].text, heading, (machine, driver))
            )
    return figures
