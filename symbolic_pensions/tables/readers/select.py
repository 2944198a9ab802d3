"""Follow lives from one age at selection: through select columns, or rates by years of service."""

from collections import defaultdict
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise

from symbolic_pensions.tables.life import LifeTable
from symbolic_pensions.tables.readers.cells import Span, words
from symbolic_pensions.tables.readers.choice import Choice, choose, how_to_pick, matching
from symbolic_pensions.tables.readers.headings import ULTIMATE, entry_age_of
from symbolic_pensions.tables.readers.rates import NOT_RATES, Options, life_table, without_gaps
from symbolic_pensions.tables.readers.series import Series, Values
from symbolic_pensions.tables.select import SelectTable


def selected_table(choices: list[Choice], column: str | None, options: Options, age: int) -> LifeTable:
    """The table, by attained age, of lives who entered or were selected at `age`."""
    found = matching(choices, column)
    entry_ages = [entry_age_of(" ".join(choice.series.parts)) for choice in found]
    by_entry = [choice for choice, entry in zip(found, entry_ages, strict=True) if entry == age]
    by_service = [
        c for c, entry in zip(found, entry_ages, strict=True) if c.series.by_service and entry is None
    ]
    if by_entry or by_service:
        select = [c for c in found if c.series.duration not in (None, ULTIMATE) and not c.series.by_service]
        return life_table(choose(by_entry + by_service + select, column), options, age)
    if listed := sorted({entry for entry in entry_ages if entry is not None}):
        raise ValueError(f"it has no rates for entry at {age}, only at {', '.join(map(str, listed))}")
    _refuse_one_duration(column)
    select = [choice for choice in found if choice.series.duration]
    if select and all(choice.series.duration != ULTIMATE for choice in choices):
        rates = _select_rates(select, options)
        if age not in rates:
            raise ValueError(
                f"there are no select rates for age {age}, only for {', '.join(map(str, rates))}"
            )
        return LifeTable(rates[age], age, fractional=options.fractional, name=options.name)
    return select_table(choices, column, options).at(age)


def select_table(choices: list[Choice], column: str | None, options: Options) -> SelectTable:
    _refuse_one_duration(column)
    found = matching(choices, column)
    select = [c for c in found if c.series.duration not in (None, ULTIMATE)]
    ultimates = [c for c in found if c.series.duration == ULTIMATE]
    # The SOA's select tables may share an ultimate table, which words that pick one of them leave out.
    shared = [c for c in choices if c.series.duration == ULTIMATE and c.series.position is None]
    if not select or not (ultimates := ultimates or shared):
        with found[0].series.reading():
            raise ValueError(
                NOT_RATES.get(found[0].series.kind)
                or "it is not a select and ultimate table, with columns such as 'Duration 0' and 'Ultimate'"
            )
    rates = _select_rates(select, options)
    ultimate = life_table(choose(ultimates, None), options)
    with select[0].series.reading():
        return SelectTable(rates, ultimate)


def _refuse_one_duration(column: str | None) -> None:
    if column and "duration" in words(column):
        raise ValueError(f"a select table takes every duration: leave the duration out of {column!r}")


def _select_rates(select: list[Choice], options: Options) -> dict[int, list[Fraction | None]]:
    """For each age at selection, the rate in each year of the select period."""
    if (by_duration := _by_duration(select)) is None:
        firsts = [c for c in select if c.series.duration == select[0].series.duration]
        raise ValueError(f"it holds several select tables; leaving out the duration, {how_to_pick(firsts)}")
    with select[0].series.reading():
        columns = _columns(by_duration)
        attained = _by_attained_age(list(by_duration.values()), [max(c, default=0) for c in columns])
    if options.interpolate:
        columns = [without_gaps(values, True) for values in columns]
    return {x: [values.get(x + n * attained) for n, values in enumerate(columns)] for x in columns[0]}


def years_in(durations: set[Span]) -> list[Span]:
    """For each year of a select period, the one of these durations that covers it."""
    spans = sorted(durations, key=lambda span: span.last or 0)
    # In "0-2, 2-5", a band stops short of its second number.
    overlap = any(a.last == b.first for a, b in pairwise(spans))
    years = [
        (year, span)
        for span in spans
        for year in range(
            span.first or 0, (span.last or 0) + (span.first in (None, span.last) or not overlap)
        )
    ]
    numbers = [year for year, _ in years]
    if not numbers or numbers[0] > 1 or any(later != year + 1 for year, later in pairwise(numbers)):
        raise ValueError(f"the select durations must run on from 0 or 1, and are {numbers}")
    return [span for _, span in years]


def _by_duration(select: list[Choice]) -> dict[Span, Series] | None:
    """A series for each duration, joined if it comes in pieces by age. None if there are several tables."""
    pieces = defaultdict(list)
    for _, series in select:
        pieces[series.duration or ULTIMATE].append(series)
    joined = {}
    for duration, (first, *others) in pieces.items():
        entries = [entry for series in (first, *others) for entry in series.entries]
        if others and (first.position is not None or len({entry.age for entry in entries}) < len(entries)):
            return None
        joined[duration] = replace(first, entries=entries)
    return joined


def _columns(by_duration: dict[Span, Series]) -> list[Values]:
    for series in by_duration.values():
        if refusal := series.fault or NOT_RATES.get(series.kind):
            raise ValueError(refusal)
    return [next(by_duration[span].readings()) for span in years_in(set(by_duration))]


def _by_attained_age(select: list[Series], last_ages: list[int]) -> bool:
    """Whether a row holds q[x-1]+1, for one attained age, or q[x]+1, for one age at selection."""
    said = {series.by_attained_age for series in select} - {None}
    if len(said) == 1:
        return bool(said.pop())
    # By attained age, each duration runs a year further than the one before.
    if len(select) > 1 and all(later == age + 1 for age, later in pairwise(last_ages)):
        return True
    raise ValueError(
        "the rows may be ages at selection or attained ages: head them 'Issue age' or 'Attained age'"
    )
