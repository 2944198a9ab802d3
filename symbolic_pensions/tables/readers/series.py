"""One column of a file, as yet unread, and how it becomes a table."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from symbolic_pensions.tables.life import LifeTable
from symbolic_pensions.tables.readers.cells import UNITS, age_in, is_blank, readings
from symbolic_pensions.tables.readers.headings import Kind


class Entry(NamedTuple):
    age: str
    value: str
    line: int | None = None

    @property
    def place(self) -> str:
        return f"age {self.age}" + (f" (line {self.line})" if self.line else "")


@dataclass
class Series:
    """A column of values by age. Only the chosen one is read, so a fault in another does no harm."""

    parts: tuple[str, ...]  # its sheet, year and headings
    entries: list[Entry]
    kind: Kind = Kind.Q
    titles: tuple[str, ...] = ()  # the lines just above it
    context: str = ""  # other text that describes it
    position: int | None = None  # its column in the sheet, from 0
    spare: bool = False  # an l or p beside a q: read only when it is asked for
    unit: int | None = None  # from its heading
    title_unit: int | None = None  # from a title, which may be about something else
    delimiter: str | None = ","  # of its file; None in a workbook
    duration: float | None = None  # in a select table; infinite for the ultimate rates
    by_attained_age: bool | None = None  # in a select table, if the file says

    def table(self, fractional: str, name: str) -> LifeTable:
        tables, errors = [], []
        for values in self.readings():
            try:
                tables.append(self._table(values, fractional, name))
            except ValueError as error:
                errors.append(error)
        if not tables:
            raise errors[0]
        if tables[0].rates != tables[-1].rates and self.delimiter not in (",", None):
            entry = next(e for e in self.entries if len(set(readings(e.value).values())) > 1)
            raise ValueError(
                f"{entry.value} at {entry.place} may hold a decimal mark or a thousands mark: "
                "save the file without thousands marks, or with more decimals"
            )
        return tables[0]

    def readings(self) -> Iterator[dict[int, Fraction]]:
        """The values by age, under each decimal mark that the column leaves open, the likelier first."""
        entries = self._by_age()
        numbers = {age: readings(entry.value) for age, entry in entries.items()}
        shown = {mark for number in numbers.values() if len(number) == 1 for mark in number}
        for mark in shown if len(shown) == 1 else ",." if self.delimiter == ";" else ".,":
            values = {age: number.get(mark, next(iter(number.values()))) for age, number in numbers.items()}
            marked = {age: UNITS[e.value[-1]] for age, e in entries.items() if e.value[-1] in UNITS}
            unit = self._unit([value for age, value in values.items() if age not in marked])
            yield {age: value / marked.get(age, unit) for age, value in values.items()}

    def _by_age(self) -> dict[int, Entry]:
        entries: dict[int, Entry] = {}
        for entry in (entry for entry in self.entries if not is_blank(entry.value)):
            age = age_in(entry.age)
            if age is None:
                where = f" on line {entry.line}" if entry.line else ""
                raise ValueError(
                    f"{entry.age!r}{where} is not an age: a table needs a row for each whole age"
                )
            if not readings(entry.value):
                raise ValueError(f"{entry.value[:40]!r} at {entry.place} is not a number")
            if entries.setdefault(age, entry).value != entry.value:
                raise ValueError(f"{entry.place} appears twice, with {entries[age].value} and {entry.value}")
        return entries

    def _unit(self, values: list[Fraction]) -> int:
        if self.kind is Kind.L or not values:
            return 1
        largest = max(values)
        if self.unit == 100 and self.delimiter is None and largest <= 1:
            raise ValueError(
                "the heading says percent but no value is above 1, so cells may only be shown as percent: "
                "remove the unit from the heading, or save the sheet as CSV"
            )
        if self.title_unit and not self.unit and largest < 1:
            raise ValueError(
                f"the title says per {self.title_unit} but no value is above 1: "
                f"head the column '{self.title_unit} qx', or remove the unit from the title"
            )
        return self.unit or (self.title_unit if self.title_unit and largest > 1 else 1)

    def _table(self, values: dict[int, Fraction], fractional: str, name: str) -> LifeTable:
        if self.kind is Kind.L:
            return LifeTable.from_l(values, fractional=fractional, name=name)
        rates = {age: 1 - p for age, p in values.items()} if self.kind is Kind.P else values
        try:
            return LifeTable(rates, fractional=fractional, name=name)
        except ValueError as error:
            if sum(rate > 1 for rate in rates.values()) * 2 > len(rates):
                raise ValueError(
                    f"{error}; if these are not plain rates, head the column 'lx', '1000 qx' or 'qx %'"
                ) from None
            raise
