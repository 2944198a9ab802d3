"""What a series is, judged by its values as well as its words, so that one thing is never read as another."""

import re
from fractions import Fraction
from itertools import pairwise

from symbolic_pensions.tables.readers.cells import words
from symbolic_pensions.tables.readers.headings import Kind, mentions_decrement, year_of
from symbolic_pensions.tables.readers.series import Series, Values

# No scale improves mortality faster than this in a year.
FASTEST_IMPROVEMENT = Fraction("0.2")
_LOWEST_OLD_AGE_RATE = Fraction("0.03")  # of mortality at 95 and over
_GROUPED = re.compile(r"(?i)(?<!un)abridged|abr[ée]g[ée]e|abreviada|abgekürzte|\b(n|5) ?_?q ?[_(]?x")


def kind_by_values(series: Series, values: Values) -> Kind:
    """The kind that the words gave it, unless they gave none or the values rule it out."""
    numbers = list(values.values())
    if series.kind not in (Kind.SCALE, Kind.UNNAMED) or series.by_service or not numbers:
        return series.kind
    if series.kind is Kind.SCALE:
        # A title such as "RP-2014, MP-2021" may stand over the projected rates.
        return Kind.Q if _is_mortality(values) else Kind.SCALE
    if not series.unit and "rate" not in words(series.parts[-1]) and _are_survivors(numbers):
        return Kind.L
    # Rates of other causes than death may have any shape.
    if not mentions_decrement(" ".join([*series.parts, series.context])):
        if _are_near_one(values):
            return Kind.FACTORS
        if _is_scale(series, values):
            return Kind.SCALE
    return Kind.Q if _is_mortality(values) else Kind.UNNAMED


def is_abridged(series: Series, values: Values) -> bool:
    """Whether each value covers the years up to the next age. Otherwise a gap lies between yearly rates."""
    steps = [later - age for age, later in pairwise(values)]
    wide = sum(step > 1 for step in steps)
    if series.by_service or not wide:
        return False
    is_said = bool(_GROUPED.search(" ".join([*series.parts, series.context])))
    is_life_table = series.in_life_table or kind_by_values(series, values) is Kind.L
    return is_said or list(values)[:3] == [0, 1, 5] or (is_life_table and wide > 1 and wide * 2 > len(steps))


def _are_survivors(numbers: list[Fraction]) -> bool:
    """Survivors never rise. So as not to be rates per 1000, they start from a radix, or above 1000."""
    lives = numbers[next((n for n, count in enumerate(numbers) if count), 0) :]
    falls = [1 - later / count for count, later in pairwise(lives) if count]
    if not falls or any(later > count for count, later in pairwise(lives)) or lives[-1] < 0:
        return False
    if not any(0 < count < lives[0] for count in lives):
        return lives[0] > 1000 and lives[-1] == 0
    is_radix = re.fullmatch("1|10000+", str(lives[0])) is not None
    return is_radix or ((lives[0] in (100, 1000) or lives[0] > 1000) and falls[-1] > falls[0])


def _is_mortality(values: Values) -> bool:
    """Rates that double into old age: steadily, or to more than any scale."""
    first, last = values[min(values)], values[max(values)]
    late = list(values.values())[-20:]
    is_steady = max(values) >= 70 and len(late) == 20 and all(0 < a < b for a, b in pairwise(late))
    return last > 2 * abs(first) and (is_steady or FASTEST_IMPROVEMENT < last <= 1)


def _is_scale(series: Series, values: Values) -> bool:
    """Small rates that are negative, or that do not rise in old age as mortality does."""
    if max(map(abs, values.values())) > FASTEST_IMPROVEMENT:
        return False
    old = [value for age, value in values.items() if age >= 60]
    if max(values) >= 95 and old[-1] < _LOWEST_OLD_AGE_RATE and len(set(values.values())) > 1:
        return True
    by_year = any(map(year_of, series.parts))
    return by_year and (min(values.values()) < 0 or (len(old) > 2 and old[-1] < old[0] < 0.05))


def _are_near_one(values: Values) -> bool:
    """Chances of survival, or factors: no cause takes most lives in every year from youth to old age."""
    rates = [value for age, value in values.items() if age < 90]
    lowest = 0.5 if len(rates) > 5 and min(values) < 60 else 0.9
    return len(set(rates)) > 2 and all(lowest <= rate <= 2 for rate in rates)
