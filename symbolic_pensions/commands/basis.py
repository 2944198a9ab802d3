"""One table from the options of a command: read, then spliced or blended, then improved."""

from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction

from symbolic_pensions.tables.improvement import ImprovementScale
from symbolic_pensions.tables.life import LifeTable
from symbolic_pensions.tables.numbers import exactly
from symbolic_pensions.tables.readers import read_scale, read_table
from symbolic_pensions.tables.readers.headings import sexes_in


@dataclass(frozen=True)
class Basis:
    """The values of the options for one table, as they were typed."""

    source: str
    close: bool = False
    fractional: str = "uniform"
    interpolate: bool = False
    column: str | None = None
    selected_at: int | str | None = None
    second: str | None = None
    second_column: str | None = None
    splice: str | None = None
    blend: str | None = None
    improvement: str | None = None
    improvement_column: str | None = None
    base_year: str | None = None
    born: str | None = None
    year: str | None = None

    def table(self) -> LifeTable:
        table = self._improved(
            self._combined(self._read(self.source, self.column, self._whole("selected_at")))
        )
        return table.closed() if self.close else table

    def _read(self, source: str, column: str | None, selected_at: int | None) -> LifeTable:
        return read_table(
            source,
            _decoded(column),
            fractional=self.fractional,
            selected_at=selected_at,
            interpolate=self.interpolate,
        )

    def _combined(self, table: LifeTable) -> LifeTable:
        has_second, ways = self._given("second", "second_column"), self._given("splice", "blend")
        if not has_second and not ways:
            return table
        if not has_second:
            raise ValueError(f"{ways[0]} needs a second table: add --with SOURCE or --with-column NAME")
        if len(ways) != 1:
            raise ValueError(f"{has_second[0]} needs either --splice AGE or --blend WEIGHT")
        # The tables of a blend are for the same lives. After a splice, selection has worn off.
        selected_at = None if self.blend is None else self._whole("selected_at")
        second = self._read(self.second or self.source, self.second_column, selected_at)
        if (age := self._whole("splice")) is not None:
            return table.spliced(second, age)
        return table.blended(second, _share(self.blend or ""))

    def _improved(self, table: LifeTable) -> LifeTable:
        if self.improvement is None:
            if strays := self._given("improvement_column", "base_year", "born", "year"):
                raise ValueError(f"{strays[0]} goes with a scale: add --improvement SOURCE")
            return table
        base_year, born, year = map(self._whole, ("base_year", "born", "year"))
        if base_year is None:
            raise ValueError("--improvement needs --base-year, the year that the table's own rates are for")
        if born is not None and year is None:
            return table.generational(self._scale(self.improvement), base_year=base_year, born=born)
        if year is not None and born is None:
            return table.static(self._scale(self.improvement), base_year=base_year, year=year)
        raise ValueError("--improvement needs either --born, for a generation, or --year, for a static table")

    def _scale(self, source: str) -> ImprovementScale:
        try:
            return read_scale(source, _decoded(self.improvement_column), interpolate=self.interpolate)
        except ValueError:
            # Of a scale for each sex, take the one for the table's, if --column names it.
            sexes = sexes_in(_decoded(f"{self.column} {self.second_column}") or "")
            if self.improvement_column is None and self.second is None and len(sexes) == 1:
                with suppress(ValueError):
                    return read_scale(source, *sexes, interpolate=self.interpolate)
            raise

    def _given(self, *options: str) -> list[str]:
        return [flag(option) for option in options if getattr(self, option) is not None]

    def _whole(self, option: str) -> int | None:
        if (value := getattr(self, option)) is not None and not str(value).isdecimal():
            what = "age" if option in ("selected_at", "splice") else "year"
            raise ValueError(f"{flag(option)} takes a whole {what}, not {value}")
        return None if value is None else int(value)


def flag(option: str) -> str:
    return "--" + option.replace("second", "with").replace("_", "-")


def _share(text: str) -> Fraction:
    share = exactly(text.removesuffix("%"), "the weight of --blend") / (100 if text.endswith("%") else 1)
    if not 0 <= share <= 1:
        raise ValueError(f"--blend takes a weight from 0 to 1, such as 0.4 or 40%, not {text}")
    return share


def _decoded(words: str | None) -> str | None:
    """In an ASCII locale, the bytes of a word such as männlich arrive undecoded."""
    return words and words.encode(errors="surrogateescape").decode(errors="replace")
