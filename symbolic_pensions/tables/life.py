"""A life table: a rate for each whole age, and an assumption between ages."""

from collections.abc import Mapping
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from math import inf
from typing import Any

import numpy as np

from symbolic_pensions.tables.function import Formula, Survival, TableFunction
from symbolic_pensions.tables.improvement import ImprovementScale, calendar_year
from symbolic_pensions.tables.numbers import ByAge, by_age, exactly, probabilities, whole

# Published tables often end on 0.999999 in place of 1.
_NEARLY_ONE = Fraction("0.9999")
_FRACTIONAL = ("uniform", "constant-force")


class LifeTable:
    """A table of rates q. Between whole ages, deaths are "uniform" or at a "constant-force"."""

    def __init__(
        self,
        rates: ByAge,
        first_age: int | None = None,
        *,
        radix: Any = 100_000,
        fractional: str = "uniform",
        name: str = "",
    ) -> None:
        if fractional not in _FRACTIONAL:
            raise ValueError(f"fractional must be 'uniform' or 'constant-force', not {fractional!r}")
        self._radix = exactly(radix, "the radix")
        if self._radix <= 0:
            raise ValueError(f"the radix must be positive, not {radix}")
        self._rates = _up_to_closing(probabilities(rates, first_age, "q"))
        self.first_age, self.last_age = min(self._rates), max(self._rates)
        self.is_closed = self._rates[self.last_age] >= _NEARLY_ONE
        self.fractional, self.name = fractional, name

    @staticmethod
    def from_l(
        survivors: ByAge, first_age: int | None = None, *, fractional: str = "uniform", name: str = ""
    ) -> "LifeTable":
        """The table with these values of l. It is closed if they reach 0."""
        lives = by_age(survivors, first_age, "l")
        for age, count in lives.items():
            if count < 0:
                raise ValueError(f"l is negative at age {age}: {float(count):.12g}")
            if count > lives.get(age - 1, count):
                raise ValueError(
                    f"l rises at age {age}, from {float(lives[age - 1]):.12g} to {float(count):.12g}"
                )
        rates = {age: 1 - lives[later] / lives[age] for age, later in pairwise(lives) if lives[age]}
        if not rates:
            raise ValueError(f"l needs a positive value at age {min(lives)} and a value at the next age")
        return LifeTable(rates, radix=lives[min(lives)], fractional=fractional, name=name)

    @staticmethod
    def from_law(
        law: Any, first_age: int, last_age: int, *, radix: Any = 100_000, fractional: str = "uniform"
    ) -> "LifeTable":
        """A law's rates at the whole ages from `first_age` to `last_age`."""
        law.require_numbers()
        rates = {age: float(law.q(age).evalf(20)) for age in range(first_age, last_age + 1)}
        return LifeTable(rates, radix=radix, fractional=fractional, name=law.name)

    @property
    def rates(self) -> dict[int, float]:
        """The rates by age, as they were given."""
        return {age: float(rate) for age, rate in self._rates.items()}

    @cached_property
    def l(self) -> TableFunction:
        """The number of lives at age x."""
        return self._function("l", self._survival.l, self.last_age + 1, end=self.last_age + 1)

    @cached_property
    def d(self) -> TableFunction:
        """l(x) - l(x + 1)."""
        return self._function("d", self._survival.d, self.last_age, end=self.last_age + 1)

    @cached_property
    def q(self) -> TableFunction:
        """The probability of leaving within a year of age x. It is 1 once a table closes."""
        return self._function("q", self._survival.q, self.last_age)

    @cached_property
    def p(self) -> TableFunction:
        """1 - q(x)."""
        return self._function("p", self._survival.p, self.last_age, end=self.last_age)

    @cached_property
    def mu(self) -> TableFunction:
        """The force of decrement, -l'(x) / l(x)."""
        return self._function("mu", self._survival.mu, self.last_age + 1)

    def closed(self) -> "LifeTable":
        """This table if it is closed, and otherwise this table with one more year, in which q is 1."""
        return self if self.is_closed else self._with({**self._rates, self.last_age + 1: Fraction(1)})

    def scaled(self, factor: Any) -> "LifeTable":
        """Each rate times `factor`, up to 1. A closed table keeps its closing rate."""
        scale = exactly(factor, "the factor")
        if scale < 0:
            raise ValueError(f"the factor cannot be negative: {factor}")
        return self._times(dict.fromkeys(self._rates, scale))

    def generational(self, scale: ImprovementScale, *, base_year: int, born: int) -> "LifeTable":
        """The table of lives born in one year: age x has the rate of the year `born + x`.

        This table is for `base_year`, and its own rates stand for that year and earlier ones.
        """
        born = calendar_year(born, "the year of birth")
        return self._improved(scale, base_year, {age: born + age for age in self._rates})

    def static(self, scale: ImprovementScale, *, base_year: int, year: int) -> "LifeTable":
        """This table, which is for `base_year`, with each rate improved to one calendar year."""
        year = calendar_year(year, "the year")
        if year < calendar_year(base_year, "the base year"):
            raise ValueError(f"the year {year} is before the base year {base_year}")
        return self._improved(scale, base_year, dict.fromkeys(self._rates, year))

    def spliced(self, later: "LifeTable", age: int) -> "LifeTable":
        """This table's rates below `age`, and those of `later` from that age on."""
        age = whole(age, "the age of the splice")
        if age not in _rates_of(later):
            raise ValueError(f"a splice at {age} needs a rate at that age in the second table, {later!r}")
        if age - 1 not in self._rates or (self.is_closed and age > self.last_age):
            raise ValueError(f"a splice at {age} needs lives who reach that age on the first table, {self!r}")
        earlier = {x: rate for x, rate in self._rates.items() if x < age}
        return self._with(earlier | {x: rate for x, rate in later._rates.items() if x >= age})

    def blended(self, other: "LifeTable", weight: Any) -> "LifeTable":
        """Each rate is (1 - weight) times this table's plus `weight` times the other's.

        `weight` is a number or a mapping by age. The blend has the ages at which each table with any weight
        has a rate. A closed table has q = 1 at all later ages.
        """
        ages = range(min(self.first_age, min(_rates_of(other))), max(self.last_age, other.last_age) + 1)
        weights = probabilities(
            weight if hasattr(weight, "items") else dict.fromkeys(ages, weight), None, "the weight"
        )
        rates = {}
        for age, share in weights.items():
            terms = [(w, table._rate(age)) for w, table in ((1 - share, self), (share, other)) if w]
            if all(rate is not None for _, rate in terms):
                rates[age] = sum((w * rate for w, rate in terms if rate), Fraction(0))
        if not rates:
            raise ValueError(f"the tables have no age in common: {self!r} and {other!r}")
        return self._with(rates)

    def shifted(self, years: int) -> "LifeTable":
        """The table of lives rated `years` older. A setback is negative."""
        shift = whole(years, "the shift")
        return self._with({age - shift: rate for age, rate in self._rates.items() if age >= shift})

    def without(self, other: "LifeTable") -> "LifeTable":
        """The decrement left when `other` is taken out, max(0, 1 - p / p_other), at the ages both have."""
        ages = [age for age in self._rates if other._rates.get(age, 1) < _NEARLY_ONE]
        return self._with(
            {x: max(Fraction(0), 1 - (1 - self._rates[x]) / (1 - other._rates[x])) for x in ages}
        )

    def __repr__(self) -> str:
        name = f" {self.name!r}" if self.name else ""
        ending = "closed" if self.is_closed else "open"
        return f"<{type(self).__name__}{name}, ages {self.first_age} to {self.last_age}, {ending}>"

    def _with(self, rates: Mapping[int, Fraction]) -> "LifeTable":
        return LifeTable(rates, radix=self._radix, fractional=self.fractional, name=self.name)

    def _rate(self, age: int) -> Fraction | None:
        return Fraction(1) if self.is_closed and age > self.last_age else self._rates.get(age)

    def _improved(self, scale: ImprovementScale, base_year: int, years: Mapping[int, int]) -> "LifeTable":
        if not isinstance(scale, ImprovementScale):
            raise TypeError(f"the scale must be an ImprovementScale, such as read_scale gives, not {scale!r}")
        living = {age: year for age, year in years.items() if age < self.last_age or not self.is_closed}
        table = self._times(scale.factors(base_year, living))
        # Exact products of a century's factors would make l slow, and add nothing.
        return self._with({age: exactly(rate, "q") for age, rate in table.rates.items()})

    def _times(self, factors: Mapping[int, Fraction]) -> "LifeTable":
        rates = {}
        for age, rate in self._rates.items():
            closing = self.is_closed and age == self.last_age
            rates[age] = rate if closing else min(rate * factors[age], Fraction(1))
            if rates[age] == 1:
                break
        return self._with(rates)

    def _leaving_at(self, age: int) -> Fraction:
        """The part of the year's rate that leaves at exactly this age."""
        return Fraction(0)

    @cached_property
    def _survival(self) -> Survival:
        total = {**self._rates, self.last_age: Fraction(1)} if self.is_closed else self._rates
        exact = [self._leaving_at(age) for age in total]
        rates = [(q - e) / (1 - e) if e < 1 else e for q, e in zip(total.values(), exact, strict=True)]
        return Survival(self.first_age, self._radix, rates, exact, self.fractional == "uniform")

    def _function(self, symbol: str, formula: Formula, last: int, end: int | None = None) -> TableFunction:
        return TableFunction(
            name=f"{symbol} of {self.name}" if self.name else symbol,
            formula=formula,
            first=self.first_age,
            last=inf if self.is_closed else last,
            breaks=np.arange(self.first_age, self.last_age + 2, dtype=float),
            end=end if self.is_closed else None,
            beyond=f"the table stops at age {self.last_age} with q = {self.rates[self.last_age]:.6g}; "
            "to close it, use --close, read_table(..., close=True) or table.closed()",
        )


def _rates_of(table: Any) -> dict[int, Fraction]:
    if not isinstance(table, LifeTable):
        raise TypeError(
            f"the other table must be a LifeTable, from read_table or LifeTable.from_law, not {table!r}"
        )
    return table._rates


def _up_to_closing(rates: dict[int, Fraction]) -> dict[int, Fraction]:
    """Drop the ones or zeros with which some tables are padded after q reaches 1."""
    closing = next((age for age, rate in rates.items() if rate == 1), max(rates))
    for age, rate in rates.items():
        if age > closing and 0 < rate < _NEARLY_ONE:
            raise ValueError(f"q is 1 at age {closing}, yet age {age} has a rate of {float(rate):.12g}")
    return {age: rate for age, rate in rates.items() if age <= closing}
