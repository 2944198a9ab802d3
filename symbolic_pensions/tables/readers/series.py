"""One column of a file, as yet unread, and the numbers in it."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from symbolic_pensions.tables.readers.cells import (
    NOT_AVAILABLE,
    UNITS,
    Span,
    age_in,
    is_blank,
    is_error,
    readings,
    span_in,
)
from symbolic_pensions.tables.readers.headings import Kind

ABRIDGED = "it is an abridged table, whose rows cover several years of age: a table needs each whole age"

Values = dict[int, Fraction]


class Entry(NamedTuple):
    age: str  # or years of service
    value: str
    line: int | None = None


@dataclass
class Series:
    """A column of values by age or service. Only the chosen one is read: a fault in another is harmless."""

    parts: tuple[str, ...]  # its sheet, year and headings
    entries: list[Entry]
    kind: Kind = Kind.Q
    fault: str = ""  # why it cannot be read
    sheet: str = ""
    titles: tuple[str, ...] = ()  # the lines just above it
    context: str = ""  # other text that describes it
    position: int | None = None  # its column in the sheet, from 0
    spare: bool = False  # such as an l beside a q: read only when it is asked for
    unit: int | None = None  # from its heading
    title_unit: int | None = None  # from a title, which may be about something else
    delimiter: str | None = ","  # of its file; None in a workbook
    first_year: int | None = None  # if the rows are years of service, the number of the first year: 0 or 1
    in_life_table: bool = False  # whether survivors, or widths of age groups, stand beside it
    duration: Span | None = None  # in a select table
    by_attained_age: bool | None = None  # in a select table, if the file says

    @property
    def by_service(self) -> bool:
        return self.first_year is not None

    @contextmanager
    def reading(self) -> Iterator[None]:
        """Raise its fault if it has one, and name its sheet in any complaint."""
        try:
            if self.fault:
                raise ValueError(self.fault)
            yield
        except ValueError as error:
            raise ValueError(f"sheet {self.sheet!r}: {error}" if self.sheet else str(error)) from None

    def older(self, years: int) -> "Series":
        """The same values at ages so many years later."""
        ages = [age_in(entry.age) for entry in self.entries]
        entries = [
            entry if age is None else entry._replace(age=str(age + years))
            for entry, age in zip(self.entries, ages, strict=True)
        ]
        return replace(self, entries=entries)

    def place(self, entry: Entry) -> str:
        return f"{'service' if self.by_service else 'age'} {entry.age}" + (
            f" (line {entry.line})" if entry.line else ""
        )

    def readings(self) -> Iterator[Values]:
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
        found: dict[int, Entry] = {}
        filled = list(self._filled())
        spans = [span for entry in filled if (span := span_in(entry.age))]
        # In "0-5, 5-10", a band stops short of its second number.
        overlap = any(a.last == b.first and a.first != a.last for a, b in pairwise(spans))
        for entry in filled:
            ages = self._ages(entry, overlap)
            if is_error(entry.value):
                raise ValueError(f"{self.place(entry)} holds the error {entry.value}: mend or clear the cell")
            if not readings(entry.value):
                raise ValueError(f"{entry.value[:40]!r} at {self.place(entry)} is not a number")
            for age in ages:
                if found.setdefault(age, entry).value != entry.value:
                    raise ValueError(
                        f"{self.place(entry)} appears twice, with {found[age].value} and {entry.value}"
                    )
        return dict(sorted(found.items()))

    def _filled(self) -> Iterator[Entry]:
        """The entries with values. Once nobody is left, a failed look-up or a remark loses nothing."""
        end = 0 if self.kind is Kind.L else self.unit or 1
        closed = False
        for entry in self.entries:
            is_idle = entry.value.upper() == NOT_AVAILABLE or entry.age.replace(" ", "").isalpha()
            if not is_blank(entry.value) and not (closed and is_idle):
                closed = end in readings(entry.value).values()
                yield entry

    def _ages(self, entry: Entry, overlap: bool) -> range:
        span, age = span_in(entry.age), age_in(entry.age)
        where = f"{entry.age!r}" + (f" on line {entry.line}" if entry.line else "")
        if span is None:
            what = "a number of years" if self.by_service else "a whole age"
            raise ValueError(
                f"{where} is not {what}, yet has the value {entry.value}: mend or remove the row"
            )
        if self.first_year is not None and span.last is not None and span.first != span.last:
            # A rate for a band of service is the rate in each of its years.
            return range(span.first or 0, span.last + (span.first is None or not overlap))
        if age is None:
            raise ValueError(
                f"{where} is a group of ages, so {ABRIDGED}. If each rate is for one year, "
                "give it one age in its group, and use --interpolate"
            )
        return range(age, age + 1)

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
