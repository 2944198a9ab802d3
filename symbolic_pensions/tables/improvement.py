"""An improvement scale: the share by which mortality falls each year."""

import warnings
from collections.abc import Mapping
from fractions import Fraction
from itertools import pairwise
from math import prod
from typing import Any

from symbolic_pensions.tables.numbers import by_age, exactly, whole

_ADULT = 20  # Published scales start at "20 and under", or younger.
_EVERY_YEAR = 0


class ImprovementScale:
    """Yearly rates of improvement, as `{age: rate}` or `{age: {year: rate}}`. The last year's carry on.

    The rate for a year takes mortality from the year before to that year.
    """

    def __init__(self, rates: Mapping[int, Any], *, name: str = "") -> None:
        if not hasattr(rates, "items"):
            raise TypeError(f"a scale is a mapping by age, not {rates!r}; read_scale reads a file")
        self._rates = {whole(age, "an age"): _by_year(age, row) for age, row in rates.items()}
        ages = by_age(dict.fromkeys(self._rates, 0), None, "the scale")
        self.first_age, self.last_age, self.name = min(ages), max(ages), name
        years = self._rates[self.first_age].keys()
        for age, row in self._rates.items():
            if odd := row.keys() ^ years:
                lacking = age if min(odd) in years else self.first_age
                raise ValueError(f"the scale has no rate for age {lacking} in {min(odd)}")
        self._first_year, self._last_year = min(years), max(years)

    def rate(self, age: int, year: int) -> float:
        """The rate at this age in this year. An age outside the scale has the nearest age's rate."""
        return float(self._rate(whole(age, "the age"), calendar_year(year, "the year")))

    def factors(self, base_year: int, years: Mapping[int, int]) -> dict[int, Fraction]:
        """For each age, the product of 1 - rate over the years after `base_year`, up to that age's year."""
        base_year = calendar_year(base_year, "the base year")
        self._warn_outside([age for age, year in years.items() if year > base_year])
        return {age: self._factor(age, range(base_year + 1, year + 1)) for age, year in years.items()}

    def __repr__(self) -> str:
        name = f" {self.name!r}" if self.name else ""
        years = f", years {self._first_year} to {self._last_year}" if self._last_year != _EVERY_YEAR else ""
        return f"<ImprovementScale{name}, ages {self.first_age} to {self.last_age}{years}>"

    def _factor(self, age: int, years: range) -> Fraction:
        rates = [self._rate(age, year) for year in years]
        return Fraction(prod(r.denominator - r.numerator for r in rates), prod(r.denominator for r in rates))

    def _rate(self, age: int, year: int) -> Fraction:
        if year < self._first_year:
            raise ValueError(f"the scale has no rate for {year}: it starts in {self._first_year}")
        return self._rates[min(max(age, self.first_age), self.last_age)][min(year, self._last_year)]

    def _warn_outside(self, ages: list[int]) -> None:
        """It is usual to carry a scale down to children, and to carry on a last rate of 0, but no more."""
        too_young = self.first_age > _ADULT and any(age < self.first_age for age in ages)
        too_old = any(self._rates[self.last_age].values()) and any(age > self.last_age for age in ages)
        if too_young or too_old:
            warnings.warn(
                f"the scale has only ages {self.first_age} to {self.last_age}, "
                "so the other ages of the table improve as the nearest of those does",
                stacklevel=5,
            )


def calendar_year(value: Any, what: str) -> int:
    if not 1000 <= (year := whole(value, what)) < 3000:
        raise ValueError(f"{what} must be a calendar year such as 2014, not {value}")
    return year


def _by_year(age: int, row: Any) -> dict[int, Fraction]:
    what = f"the scale at age {age}"
    if hasattr(row, "items"):
        rates = {calendar_year(year, "a year of the scale"): exactly(r, what) for year, r in row.items()}
    else:
        rates = {_EVERY_YEAR: exactly(row, what)}
    if not rates:
        raise ValueError(f"{what} has no years")
    for year, later in pairwise(sorted(rates)):
        if later != year + 1:
            raise ValueError(f"{what} is missing the year {year + 1}")
    if (largest := max(rates.values(), key=abs)) >= 1 or largest <= -1:
        raise ValueError(f"{what} is {float(largest):.12g}: write 0.01 for an improvement of 1% a year")
    return rates
