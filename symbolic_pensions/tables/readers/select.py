"""Gather the columns of a file into a select and ultimate table."""

from dataclasses import replace
from itertools import pairwise
from math import inf

from symbolic_pensions.tables.readers.cells import age_in, words
from symbolic_pensions.tables.readers.choice import Choice, how_to_pick, matching
from symbolic_pensions.tables.readers.series import Series
from symbolic_pensions.tables.select import SelectTable


def select_table(
    choices: list[Choice], column: str | None, close: bool, fractional: str, name: str
) -> SelectTable:
    if column and "duration" in words(column):
        raise ValueError(f"a select table takes every duration: leave the duration out of {column!r}")
    found = matching(choices, column)
    select = [c for c in found if c.series.duration not in (None, inf)]
    ultimates = [c for c in found if c.series.duration == inf]
    # The SOA's select tables may share an ultimate table, which words that pick one of them leave out.
    ultimates = ultimates or [c for c in choices if c.series.duration == inf and c.series.position is None]
    if not select or not ultimates:
        raise ValueError(
            "it is not a select and ultimate table, which has columns such as 'Duration 0' and 'Ultimate'"
        )
    by_duration = {choice.series.duration or 0: choice.series for choice in select}
    if len(by_duration) < len(select) or len(ultimates) > 1:
        firsts = [c for c in select if c.series.duration == min(by_duration)]
        raise ValueError(f"it holds several select tables; leaving out the duration, {how_to_pick(firsts)}")
    durations = sorted(by_duration)
    if durations[0] > 1 or any(later != duration + 1 for duration, later in pairwise(durations)):
        raise ValueError(f"the select durations must run on from 0 or 1, and are {durations}")

    columns = [next(by_duration[duration].readings()) for duration in durations]
    attained = _by_attained_age([by_duration[d] for d in durations], [max(c, default=0) for c in columns])
    rates = {x: [column.get(x + n * attained) for n, column in enumerate(columns)] for x in columns[0]}
    last = ultimates[0].series
    if not attained and last.position is not None:
        # On the row of an age at selection, the ultimate rate is for the age at which selection wears off.
        shifted = [
            e._replace(age=str(x + len(columns))) if (x := age_in(e.age)) is not None else e
            for e in last.entries
        ]
        last = replace(last, entries=shifted)
    ultimate = last.table(fractional, name)
    return SelectTable(rates, ultimate.closed() if close else ultimate)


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
