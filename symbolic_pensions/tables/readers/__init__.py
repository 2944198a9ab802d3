"""Life tables from the SOA's collection and from files as people save them.

A file becomes sheets of cells (text, workbook), the sheets become series of values by age (blocks and
columns, or soa), `column` picks one series (choice), and that one is read as numbers (series).
"""

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from pathlib import Path

from symbolic_pensions.tables.life import LifeTable
from symbolic_pensions.tables.readers import soa
from symbolic_pensions.tables.readers.choice import Choice, choose, label
from symbolic_pensions.tables.readers.columns import series_in
from symbolic_pensions.tables.readers.select import select_table
from symbolic_pensions.tables.readers.series import Series
from symbolic_pensions.tables.readers.text import decode, read_text
from symbolic_pensions.tables.readers.workbook import OLD_EXCEL, ZIP, read_workbook
from symbolic_pensions.tables.select import SelectTable

__all__ = ["read_select_table", "read_table"]

SIZE_LIMIT = 50_000_000  # bytes, both of a file and of what it unpacks to

Source = str | os.PathLike[str]


def read_table(
    source: Source,
    column: str | int | None = None,
    *,
    close: bool = False,
    fractional: str = "uniform",
    selected_at: int | None = None,
) -> LifeTable:
    """Read "soa:NUMBER", or an XTbML, CSV, text or Excel file.

    `column` picks one of several tables, by its name or some words of it. `close` adds a year with q = 1 to a
    table that stops short. `selected_at` follows lives selected at that age through a select table.
    """
    with _naming(source) as name:
        choices, words = _choices(source), None if column is None else str(column)
        if selected_at is None:
            table = choose(choices, words).table(fractional, name)
        else:
            table = select_table(choices, words, close, fractional, name).at(selected_at)
        return table.closed() if close else table


def read_select_table(
    source: Source, column: str | None = None, *, close: bool = False, fractional: str = "uniform"
) -> SelectTable:
    """Read a select and ultimate table whole. The arguments are those of `read_table`."""
    with _naming(source) as name:
        return select_table(_choices(source), column, close, fractional, name)


@contextmanager
def _naming(source: Source) -> Iterator[str]:
    """Give the source's short name, and put it in front of any complaint."""
    if not isinstance(source, str | os.PathLike):
        raise TypeError(f"the source must be a path or text such as 'soa:818', not {source!r}")
    try:
        yield Path(source).name
    except ValueError as error:
        raise ValueError(f"{os.fspath(source)}: {error}") from None


def _soa_number(source: Source) -> str | None:
    match = re.fullmatch(r"(?i)\s*soa:\s*(.*?)\s*", source) if isinstance(source, str) else None
    return match[1] if match else None


def _choices(source: Source) -> list[Choice]:
    number = _soa_number(source)
    return label(_series(_load(Path(source).expanduser()))) if number is None else _bundled(number)


@lru_cache(maxsize=32)
def _bundled(number: str) -> list[Choice]:
    return label(_series(_load(soa.bundled_path(number))))


def _load(path: Path) -> bytes:
    if not path.exists():
        raise FileNotFoundError(
            f"{path}: no such file; a table is a file's path or soa:NUMBER, such as soa:818"
        )
    if path.stat().st_size <= SIZE_LIMIT:
        # A pipe has no size until it is read.
        with path.open("rb") as file:
            if len(data := file.read(SIZE_LIMIT + 1)) <= SIZE_LIMIT:
                return data
    raise ValueError(f"the file is too large: the size limit is {SIZE_LIMIT / 1e6:g} MB")


def _series(data: bytes) -> list[Series]:
    if data.startswith((ZIP, OLD_EXCEL)):
        sheets = read_workbook(data, SIZE_LIMIT)
    elif not (text := decode(data).lstrip("\ufeff")).strip():
        raise ValueError("the file is empty")
    elif re.match(r"\s*<[?!A-Za-z]", text):
        return soa.read_xtbml(text.lstrip())
    else:
        sheets = [read_text(text)]
    found = [s for sheet in sheets for s in (soa.read_export if soa.is_export(sheet) else series_in)(sheet)]
    if not found:
        raise ValueError(
            "no table found: it needs a column of whole ages headed 'age', and one of 'qx' or 'lx'"
        )
    return found
