"""Our figures beside those that Pennisten printed."""

import csv
from decimal import Decimal
from functools import cache
from importlib.resources import files
from typing import NamedTuple

from . import cases

# A printed 0 stands for nothing at all. This is a tenth of a cent, which allows for floating point.
_NOTHING = 1e-9


class Cell(NamedTuple):
    table: int
    year: int
    column: str
    printed: str

    @property
    def computed(self) -> float:
        return cases.rows(self.table)[self.year][self.column]

    @property
    def gap(self) -> float:
        return float(self.printed) - self.computed

    @property
    def excess(self) -> float:
        """How far the gap goes beyond half a unit of the last printed digit."""
        last_digit = int(Decimal(self.printed).as_tuple().exponent)
        return abs(self.gap) - (_NOTHING if self.printed == "0" else 10.0**last_digit / 2)

    @property
    def matches(self) -> bool:
        return self.excess <= 0


@cache
def printed_cells() -> tuple[Cell, ...]:
    lines = files(__package__).joinpath("printed.csv").read_text(encoding="utf-8").splitlines()
    heading, *rows = csv.reader(line for line in lines if not line.startswith("#"))
    return tuple(
        Cell(int(table), int(year), column, printed)
        for table, year, *figures in rows
        for column, printed in zip(heading[2:], figures, strict=True)
    )
