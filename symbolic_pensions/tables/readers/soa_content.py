"""What an SOA table holds. Its declared content type and axes are not enough, and are sometimes wrong."""

import re
from collections import defaultdict
from dataclasses import dataclass, field, replace

from symbolic_pensions.tables.readers.cells import Span, readings, span_in, words
from symbolic_pensions.tables.readers.headings import ULTIMATE, Kind, year_of
from symbolic_pensions.tables.readers.series import ABRIDGED, Entry, Series

_PARTS_OF_A_YEAR = {"day", "week", "month", "quarter"}
# Its second duration is q[x-1]+1, as in the rest of the 92 series, though its description does not say so.
_BY_ATTAINED_AGE = {"AM92"}


@dataclass
class Table:
    description: str = ""
    axes: list[str] = field(default_factory=list)
    scaling: str = "0"
    # (the place on each axis, the value, the line)
    values: list[tuple[tuple[str, ...], str, int | None]] = field(default_factory=list)


def series_of(name: str, content: str, tables: list[Table], delimiter: str | None) -> list[Series]:
    tables = [replace(table, axes=_true_axes(table)) for table in tables]
    is_select = [_is_select(table) for table in tables]
    found = []
    for number, (table, select) in enumerate(zip(tables, is_select, strict=True), 1):
        ultimate = any(is_select) and not select
        title = f"table {number}" + (" (select)" if select else " (ultimate)" if ultimate else "")
        # Where several tables are of one sort, their descriptions tell them apart.
        description = re.split(r"[.,]? *(?:Basis:|Minimum\b)", table.description)[0]
        shown = description if is_select.count(select) > 1 else ""
        service = _service_band(table.description)
        for column, entries in _columns(table).items():
            kind = _kind(name, content, entries)
            duration = span_in(column.rpartition(" ")[2]) if select else ULTIMATE if ultimate else service
            found.append(
                Series(
                    parts=(title, shown, column),
                    entries=entries,
                    kind=kind,
                    fault=_fault(name, content, kind, table),
                    context=f"{name} ; {description} ; q(x)",
                    title_unit=10 ** int(table.scaling) if re.fullmatch("[1-9]", table.scaling) else None,
                    delimiter=delimiter,
                    first_year=int(entries[0].age != "0") if table.axes == ["duration"] else None,
                    duration=duration,
                    by_attained_age="[x-t]" in table.description or name in _BY_ATTAINED_AGE or bool(service),
                )
            )
    if not found:
        axes = sorted({axis for table in tables for axis in table.axes})
        raise ValueError(f"{name!r} has no rates by age: it runs by {' and '.join(axes) or 'no axis'}")
    return [_by_attained_age(series, found) if series.duration == ULTIMATE else series for series in found]


def _true_axes(table: Table) -> list[str]:
    axes = ["duration" if axis.lower().startswith("du") else axis.strip().lower() for axis in table.axes]
    if axes == ["duration"] and "attained age" in table.description.lower():
        return ["age"]
    places = table.values[0][0] if table.values else ()
    return axes[::-1] if axes == ["year", "age"] and year_of("".join(places[1:])) else axes


def _is_select(table: Table) -> bool:
    """Some ultimate tables declare a duration axis too, and do not use it."""
    return table.axes[1:] == ["duration"] and any(len(places) == 2 for places, _, _ in table.values)


def _service_band(description: str) -> Span | None:
    """The years in a description such as "Length of Service: 2, 3 and 4 Years"."""
    match = re.search(r"Length of Service: ([^.]*)", description)
    span = match and span_in(re.sub(r",.* and ", "-", match[1]))
    return ULTIMATE if span and span.last is None else span or None


def _columns(table: Table) -> dict[str, list[Entry]]:
    """The values by age or duration, for each place on the other axis."""
    columns = defaultdict(list)
    ages = next((n for n, axis in enumerate(table.axes) if "age" in words(axis)), None)
    rows = 0 if table.axes == ["duration"] else ages
    last = re.search(r"(?i)maximum policy (?:duration|year): ?(\d+) and over", table.description)
    for places, value, line in table.values:
        if rows is not None and rows < len(places) <= len(table.axes):
            others = [f"{table.axes[n]} {at}" for n, at in enumerate(places) if n != rows]
            is_open = ages is None and last is not None and places[rows] == last[1]
            columns[" ".join(others)].append(Entry(places[rows] + "+" * is_open, value, line))
    return columns


def _kind(name: str, content: str, entries: list[Entry]) -> Kind:
    if content.lower().startswith("projection scale"):
        return Kind.SCALE
    if re.search(r"(?i)\bfactors\b|claim cost", f"{content} {name}"):
        return Kind.FACTORS
    first = next((entry.value for entry in entries if entry.value), "")
    is_radix = any(number >= 1 for number in readings(first).values())
    return Kind.L if is_radix and content.lower() in ("life table", "generational mortality") else Kind.Q


def _fault(name: str, content: str, kind: Kind, table: Table) -> str:
    if table.scaling and not re.fullmatch(r"\d([.,]0*)?", table.scaling):
        return f"a scaling factor of {table.scaling} is not supported"
    if kind is Kind.FACTORS:
        return f"{name!r} holds factors or claim costs ({content}): it is not a life table or a scale"
    if kind is Kind.SCALE:
        return _scale_fault(name, table)
    if "abridged" in words(name):
        return ABRIDGED
    periods = _PARTS_OF_A_YEAR & {word for axis in table.axes for word in words(axis)}
    if periods or re.search(r"(?i)\bmonthly (mortality|waiver|incidence)", table.description):
        return f"its rates are for a {min(periods, default='month')} or so, and a life table's are for a year"
    return ""


def _scale_fault(name: str, table: Table) -> str:
    """The SOA files three other things under the same content type as its scales."""
    start = f"{name!r} is a Projection Scale, not a life table, and --improvement cannot use it:"
    if "trend" in words(name):
        return f"{start} it holds the exponents of a trend, not yearly rates of improvement"
    if table.axes[1:] and not year_of(table.values[0][0][-1]):
        return f"{start} its years are not calendar years"
    values = [value for _, value, _ in table.values]
    if any(value.startswith("-") for value in values) and all(
        v.startswith("-") or not v.strip("0.") for v in values
    ):
        return f"{start} it gives a fall in mortality as a negative rate"
    return ""


def _by_attained_age(ultimate: Series, found: list[Series]) -> Series:
    """Some ultimate rates are listed by issue age, as the column after the last select duration."""
    select = [series for series in found if series.duration not in (None, ULTIMATE)]
    if not select or select[-1].by_attained_age:
        return ultimate
    last, years = _rates(select[-1]), len(select)
    rates = _rates(ultimate)
    ages = [age for age in rates if age + years in rates]
    if rates.keys() != last.keys() or not ages:
        return ultimate
    # By attained age, the rate that follows the last select rate is further down the column, not beside it.
    beside = sum(abs(rates[age] - last[age]) < abs(rates[age + years] - last[age]) for age in ages)
    above = sum(rates[age] > last[age] for age in ages)
    return ultimate.older(years) if min(beside, above) > 0.75 * len(ages) else ultimate


def _rates(series: Series) -> dict[int, float]:
    return {
        int(entry.age): float(number)
        for entry in series.entries
        for number in list(readings(entry.value).values())[:1]
        if entry.age.isdigit()
    }
