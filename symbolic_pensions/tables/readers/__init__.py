"""Tables from the SOA's collection and from files as people save them.

A file becomes sheets of cells (text, workbook), and the sheets become series of values by age or service
(blocks, roles and columns, or soa). `column` picks one series (choice). Once its values confirm what it
is (meaning), it is read as a table (rates, select) or as a scale (scales).
"""

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from pathlib import Path

from symbolic_pensions.tables import sult
from symbolic_pensions.tables.improvement import ImprovementScale
from symbolic_pensions.tables.life import LifeTable
from symbolic_pensions.tables.numbers import whole
from symbolic_pensions.tables.readers.catalogue import locate
from symbolic_pensions.tables.readers.choice import Choice, label
from symbolic_pensions.tables.readers.rates import Options, chosen_table
from symbolic_pensions.tables.readers.scales import improvement_scale
from symbolic_pensions.tables.readers.select import select_table, selected_table
from symbolic_pensions.tables.readers.sheets import series_of_file
from symbolic_pensions.tables.select import SelectTable

__all__ = ["read_scale", "read_select_table", "read_table"]

SIZE_LIMIT = 50_000_000  # bytes, both of a file and of what it unpacks to

Source = str | os.PathLike[str]


def read_table(
    source: Source,
    column: str | int | None = None,
    *,
    close: bool = False,
    fractional: str = "uniform",
    selected_at: int | None = None,
    interpolate: bool = False,
) -> LifeTable:
    """Read "soa:NUMBER", "soa:WORDS", "sult", or an XTbML, CSV, text or Excel file.

    `column` picks one of several tables, by its name or some words of it. `close` adds a year with q = 1 to a
    table that stops short. `selected_at` follows lives from that age, through a select table or rates by
    years of service. `interpolate` draws straight lines between rates at sample ages or durations.
    """
    with _naming(source) as name:
        if sult.is_sult(source):
            if column is not None or selected_at is not None:
                raise ValueError("it is one ultimate table, with no columns and no select rates")
            return LifeTable(sult.rates(), radix=sult.RADIX, fractional=fractional, name="sult")
        choices, words = _choices(source, column)
        options = Options(name, close, fractional, interpolate)
        if selected_at is None:
            return chosen_table(choices, words, options)
        if (age := whole(selected_at, "the age at selection")) < 0:
            raise ValueError(f"the age at selection cannot be negative: {age}")
        table = selected_table(choices, words, options, age)
        return table.closed() if close else table


def read_select_table(
    source: Source,
    column: str | None = None,
    *,
    close: bool = False,
    fractional: str = "uniform",
    interpolate: bool = False,
) -> SelectTable:
    """Read a select and ultimate table whole. The arguments are those of `read_table`."""
    with _naming(source) as name:
        return select_table(*_choices(source, column), Options(name, close, fractional, interpolate))


def read_scale(source: Source, column: str | None = None, *, interpolate: bool = False) -> ImprovementScale:
    """Read yearly rates of mortality improvement, by age or by age and year, as `read_table` reads rates."""
    with _naming(source) as name:
        choices, words = _choices(source, column)
        return improvement_scale([choice.series for choice in choices], words, interpolate, name)


@contextmanager
def _naming(source: Source) -> Iterator[str]:
    """Give the source's short name, and put it in front of any complaint."""
    if not isinstance(source, str | os.PathLike):
        raise TypeError(f"the source must be a path or text such as 'soa:818', not {source!r}")
    try:
        yield Path(source).name
    except ValueError as error:
        raise ValueError(f"{os.fspath(source)}: {error}") from None


def _choices(source: Source, column: str | int | None) -> tuple[list[Choice], str | None]:
    """The tables of a source, and the words that pick among them."""
    words = None if column is None else str(column)
    if isinstance(source, str) and (match := re.fullmatch(r"(?is)\s*soa:\s*(.*?)\s*", source)):
        path, rest = locate(match[1])
        choices = _bundled(path)
        return choices, words or (rest if len(choices) > 1 else "") or None
    return _read(Path(source).expanduser()), words


def _read(path: Path) -> list[Choice]:
    return label(series_of_file(_load(path), SIZE_LIMIT))


_bundled = lru_cache(maxsize=32)(_read)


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
