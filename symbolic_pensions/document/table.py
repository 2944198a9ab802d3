"""A numeric table of a derivation, computed at build time, for the page and for a CSV file."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from numbers import Integral
from typing import Any

from sympy import Basic

from symbolic_pensions.document.entry import Labelled
from symbolic_pensions.document.wording import Prose, Wording
from symbolic_pensions.render import pages
from symbolic_pensions.render.spreadsheet import csv_text

Decimals = int | Mapping[str, int]
Row = dict[str, Any]


class Table(Labelled):
    kind = series = "table"

    def __init__(
        self,
        label: str,
        title: Prose,
        says: Prose,
        columns: Mapping[str, Prose | None],
        rows: Callable[[], Iterable[Any]],
        groups: Sequence[tuple[Prose, int]],
        decimals: Decimals,
        csv_decimals: Decimals | None,
        shown: Callable[[Row], Any] | None,
        csv: bool,
        typeset: bool,
    ) -> None:
        super().__init__(label, title, says)
        if not isinstance(columns, Mapping) or not columns:
            raise TypeError('`columns` maps CSV names to headings: {"age": "Age", "cost": "Normal cost"}')
        if not callable(rows):
            raise TypeError(
                "`rows` is a function with no arguments that gives the rows, such as lambda: [...]"
            )
        self.columns = list(columns)
        self.headings = {name: Wording.of(words) for name, words in columns.items() if words is not None}
        self.groups = [(Wording.of(words), span) for words, span in groups]
        self.decimals = self._by_column(decimals, dict.fromkeys(columns, 2))
        self.csv_decimals = self._by_column({} if csv_decimals is None else csv_decimals, self.decimals)
        self._rows, self._shown = rows, shown
        self.csv, self.typeset = csv, typeset

    def formulas(self) -> Iterator[Basic]:
        yield from super().formulas()
        for heading in self.headings.values():
            yield from heading.formulas()

    @property
    def path(self) -> str:
        return f"data/{self.paper.name}_table{self.label}.csv"

    def printed(self, within: str, part: str = "") -> pages.Words:
        return super().printed(within) if self.typeset else self.path

    def rows(self) -> list[Row]:
        """Compute the rows, each as a dict by column name."""
        rows = []
        for number, row in enumerate(self._rows(), 1):
            if isinstance(row, Mapping):
                if missing := [name for name in self.columns if name not in row]:
                    raise ValueError(f"row {number} of table {self.label} lacks {', '.join(missing)}")
                rows.append(dict(row))
            elif not isinstance(row, Iterable):
                raise TypeError(f"row {number} of table {self.label} is {row}, not a tuple or dict of cells")
            elif len(cells := list(row)) == len(self.columns):
                rows.append(dict(zip(self.columns, cells, strict=True)))
            else:
                raise ValueError(
                    f"row {number} of table {self.label} has {len(cells)} cells, not {len(self.columns)}"
                )
        return rows

    def page(self, rows: list[Row]) -> pages.Table:
        within = self.paper.name
        return pages.Table(
            self.label,
            self.title.printed(within),
            tuple(heading.printed(within) for heading in self.headings.values()),
            tuple(
                tuple(_cell(row[name], self.decimals[name], within, ",") for name in self.headings)
                for row in rows
                if self._shown is None or self._shown(row)
            ),
            tuple((words.printed(within), span) for words, span in self.groups),
            self.says.printed(within),
        )

    def files(self, rows: list[Row]) -> dict[str, str]:
        cells = ([_cell(row[n], self.csv_decimals[n], self.paper.name) for n in self.columns] for row in rows)
        return {self.path: csv_text([self.columns, *cells])}

    def _by_column(self, decimals: Decimals, default: dict[str, int]) -> dict[str, int]:
        chosen = decimals if isinstance(decimals, Mapping) else dict.fromkeys(self.columns, decimals)
        for name, count in chosen.items():
            if name not in self.columns:
                raise ValueError(f"table {self.label} has decimals for {name!r}, which is not a column")
            if not isinstance(count, int) or count < 0:
                raise ValueError(f"decimals are a whole number from 0 up, not {count!r}")
        return {**default, **chosen}


def _cell(value: Any, decimals: int, within: str, thousands: str = "") -> pages.Words:
    if value is None:
        return ""
    if isinstance(value, Integral):
        # Whole numbers are often years, which take no comma.
        return f"{int(value):{thousands if abs(int(value)) > 9999 else ''}}"
    if isinstance(value, Labelled):
        return value.printed(within)
    if isinstance(value, str | tuple) or (isinstance(value, Basic) and not value.is_number):
        return Wording.of(value).printed(within)
    if not math.isfinite(number := float(value)):
        raise ValueError(f"a cell comes to {number}; use None for a blank")
    # Twelve digits first, so that a tie rounds alike whatever the last bits are on this machine.
    steady = float(f"{number:.12g}") if abs(number) < 10.0 ** (10 - decimals) else number
    return f"{steady:z{thousands}.{decimals}f}"
