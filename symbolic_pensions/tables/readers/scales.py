"""Gather the columns of a file into an improvement scale: one column, or one for each calendar year."""

from collections import defaultdict
from dataclasses import replace

from symbolic_pensions.tables.improvement import ImprovementScale
from symbolic_pensions.tables.readers.choice import choose, label
from symbolic_pensions.tables.readers.headings import Kind, sexes_in, year_of
from symbolic_pensions.tables.readers.meaning import FASTEST_IMPROVEMENT, kind_by_values
from symbolic_pensions.tables.readers.rates import without_gaps
from symbolic_pensions.tables.readers.series import Series, Values


def improvement_scale(
    found: list[Series], column: str | None, interpolate: bool, name: str
) -> ImprovementScale:
    group = _chosen(found, column)
    by_year: dict[int | None, Values] = {}
    for series in group:
        with series.reading():
            if (year := _without_year(series)[1]) in by_year:
                raise ValueError("two columns of the scale have the same heading: give each its own")
            by_year[year] = without_gaps(_rates(series), interpolate)
    with group[0].reading():
        if None in by_year:
            return ImprovementScale(by_year[None], name=name)
        by_age: dict[int, Values] = defaultdict(dict)
        for year in sorted(filter(None, by_year)):
            for age, rate in by_year[year].items():
                by_age[age][year] = rate
        rates = {age: without_gaps(row, interpolate, "year") for age, row in by_age.items()}
        return ImprovementScale(rates, name=name)


def _chosen(found: list[Series], column: str | None) -> list[Series]:
    """The columns of the scale that `column` picks. One that is called a scale comes before any other."""
    groups = defaultdict(list)
    for series in [series for series in found if series.kind in (Kind.SCALE, Kind.UNNAMED)]:
        groups[_without_year(series)[0], series.titles].append(series)
    if not groups:
        return found[:1]  # Reading it says what is wrong.
    firsts = [
        replace(group[0], parts=parts, spare=group[0].kind is not Kind.SCALE)
        for (parts, _), group in groups.items()
    ]
    chosen = choose(label(firsts), column, "--improvement-column")
    return groups[chosen.parts, chosen.titles]


def _without_year(series: Series) -> tuple[tuple[str, ...], int | None]:
    """Its name with the year taken out, and that year. The first part of the name is its sheet's."""
    for n in reversed(range(1, len(series.parts))):
        if year := year_of(series.parts[n]):
            rest = " ".join(sorted(sexes_in(series.parts[n]))) or "by year"
            return (*series.parts[:n], rest, *series.parts[n + 1 :]), year
    return series.parts, None


def _rates(series: Series) -> Values:
    values = next(series.readings())
    if series.by_service or kind_by_values(series, values) not in (Kind.SCALE, Kind.UNNAMED):
        raise ValueError(
            "it is not an improvement scale, which has a yearly rate for each age, or each age and year, "
            "under a heading such as 'Improvement'"
        )
    for age, rate in values.items():
        if abs(rate) > FASTEST_IMPROVEMENT:
            raise ValueError(
                f"{float(rate):.12g} at age {age} is too large for a yearly rate of improvement; "
                "if the scale is in percent, put % in its heading"
            )
    return values
