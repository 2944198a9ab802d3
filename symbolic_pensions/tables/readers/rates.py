"""A series as a life table: from q, l or p by age, or from rates by years of service."""

from fractions import Fraction
from itertools import dropwhile, pairwise
from typing import NamedTuple

from symbolic_pensions.tables.life import LifeTable
from symbolic_pensions.tables.readers.cells import is_blank, readings, span_in
from symbolic_pensions.tables.readers.choice import Choice, choose, matching
from symbolic_pensions.tables.readers.headings import Kind
from symbolic_pensions.tables.readers.meaning import is_abridged, kind_by_values
from symbolic_pensions.tables.readers.series import ABRIDGED, Series, Values

_OLDEST = 120  # the age to which a rate for "20+" years of service carries on
NOT_RATES = {
    Kind.SCALE: "it is an improvement scale (a Projection Scale) and not a life table: "
    "apply it to one with --improvement (read_scale in Python)",
    Kind.FACTORS: "it holds factors or other figures, and is not a life table",
}
BY_SERVICE = (
    "the rates are by years of service or duration, not by age: "
    "give the age at entry with --selected-at (selected_at= in Python)"
)


class Options(NamedTuple):
    name: str
    close: bool
    fractional: str
    interpolate: bool


def chosen_table(choices: list[Choice], column: str | None, options: Options) -> LifeTable:
    found = [choice.series for choice in matching(choices, column)]
    # Nobody should have to pick a year of a scale, only to hear that it is a scale.
    all_refused = all(series.kind in NOT_RATES for series in found) and _is_refused(found[0])
    return life_table(found[0] if all_refused else choose(choices, column), options)


def _is_refused(series: Series) -> bool:
    with series.reading():
        return kind_by_values(series, next(series.readings())) in NOT_RATES


def life_table(series: Series, options: Options, entry_age: int | None = None) -> LifeTable:
    """The table by age. Rates by years of service need `entry_age`."""
    with series.reading():
        if series.by_service and entry_age is None and series.kind not in NOT_RATES:
            raise ValueError(BY_SERVICE)
        tables, errors = [], []
        for values in series.readings():
            try:
                tables.append(_table(series, values, options, entry_age or 0))
            except ValueError as error:
                errors.append(error)
        if not tables:
            raise errors[0]
        if tables[0].rates != tables[-1].rates and series.delimiter not in (",", None):
            entry = next(e for e in series.entries if len(set(readings(e.value).values())) > 1)
            raise ValueError(
                f"{entry.value} at {series.place(entry)} may hold a decimal mark or a thousands mark: "
                "save the file without thousands marks, or with more decimals"
            )
        return tables[0].closed() if options.close else tables[0]


def without_gaps(values: Values, interpolate: bool, axis: str = "age") -> Values:
    """A value for each year, on straight lines between those given if `interpolate` allows."""
    filled = dict(values)
    for (first, start), (last, end) in pairwise(values.items()):
        if last > first + 1 and not interpolate:
            raise ValueError(
                f"a value is missing at {axis} {first + 1}: the next is at {axis} {last}. "
                "To fill in between sample rates, use --interpolate (interpolate=True in Python)"
            )
        for year in range(first + 1, last):
            filled[year] = start + (end - start) * Fraction(year - first, last - first)
    return dict(sorted(filled.items()))


def _table(series: Series, values: Values, options: Options, entry_age: int) -> LifeTable:
    kind = kind_by_values(series, values)
    if kind in NOT_RATES:
        advice = "; if it does hold yearly rates of leaving, head the column 'qx'"
        raise ValueError(NOT_RATES[kind] + advice * (series.position is not None))
    if is_abridged(series, values):
        raise ValueError(ABRIDGED)
    values = without_gaps(values, options.interpolate, "service" if series.by_service else "age")
    if series.first_year is not None:
        values = _by_age(series, values, entry_age - series.first_year)
    if kind is Kind.L:
        # Zeros stand for the ages before a table starts.
        lives = dict(dropwhile(lambda item: not item[1], values.items())) or values
        return LifeTable.from_l(lives, fractional=options.fractional, name=options.name)
    rates = {age: 1 - p for age, p in values.items()} if kind is Kind.P else values
    try:
        return LifeTable(rates, fractional=options.fractional, name=options.name)
    except ValueError as error:
        if sum(rate > 1 for rate in rates.values()) * 2 > len(rates):
            raise ValueError(
                f"{error}; if these are not plain rates, head the column 'lx', '1000 qx' or 'qx %'"
            ) from None
        raise


def _by_age(series: Series, values: Values, offset: int) -> Values:
    by_age = {years + offset: value for years, value in values.items()}
    spans = [span_in(entry.age) for entry in series.entries if not is_blank(entry.value)]
    if series.kind is not Kind.L and any(span and span.last is None for span in spans):
        by_age |= dict.fromkeys(range(max(by_age), _OLDEST + 1), by_age[max(by_age)])
    return by_age
