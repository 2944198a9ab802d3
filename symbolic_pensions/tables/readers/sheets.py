"""The series of a file, sheet by sheet."""

import re

from symbolic_pensions.tables.readers import soa
from symbolic_pensions.tables.readers.cells import Loader, Sheet
from symbolic_pensions.tables.readers.columns import series_in
from symbolic_pensions.tables.readers.headings import Kind
from symbolic_pensions.tables.readers.series import Series
from symbolic_pensions.tables.readers.text import decode, read_text
from symbolic_pensions.tables.readers.workbook import OLD_EXCEL, ZIP, read_workbook

_FIRST_ROWS = 3000
_NO_TABLE = "no table found: it needs a column of whole ages headed 'age', and one of 'qx' or 'lx'"


def series_of_file(data: bytes, size_limit: int) -> list[Series]:
    if data.startswith((ZIP, OLD_EXCEL)):
        found = [s for name, load in read_workbook(data, size_limit).items() for s in _of_sheet(name, load)]
    elif not (text := decode(data).lstrip("\ufeff")).strip():
        raise ValueError("the file is empty")
    elif re.match(r"\s*<[?!A-Za-z]", text):
        found = soa.read_xtbml(text.lstrip())
    else:
        found = _of_sheet("", read_text(text))
    if not found:
        raise ValueError(_NO_TABLE)
    return found


def _of_sheet(name: str, load: Loader) -> list[Series]:
    """A sheet that cannot be read gives one series with the fault, which is raised if it is asked for."""
    try:
        sheet = load(_FIRST_ROWS)
        found = _series(sheet)
        # Reading a long sheet is slow, and it is more often a list of members than a table.
        if len(sheet.rows) >= _FIRST_ROWS - 1:
            if not any(map(_may_be_table, found)):
                raise ValueError(f"{_NO_TABLE}, with a row for each age, in its first {_FIRST_ROWS:,} rows")
            found = _series(load(None))
    except ValueError as error:
        found = [Series((name,), [], Kind.UNNAMED, fault=str(error), spare=True)]
    for series in found:
        series.sheet = name
    return found


def _series(sheet: Sheet) -> list[Series]:
    return soa.read_export(sheet) if soa.is_export(sheet) else series_in(sheet)


def _may_be_table(series: Series) -> bool:
    ages = [entry.age for entry in series.entries if entry.value]
    return series.kind in (Kind.Q, Kind.SCALE) or 5 <= len(ages) == len(set(ages))
