"""A service table: active members leave by several causes, some of them at exact ages."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from math import prod
from typing import Any, NamedTuple

import numpy as np

from symbolic_pensions.tables.function import Column, TableFunction, Values
from symbolic_pensions.tables.life import LifeTable
from symbolic_pensions.tables.numbers import ByAge, exactly, probabilities, whole

# For each cause, the fraction of members who leave at each exact age.
ExactExits = Mapping[str, Mapping[int, Any]]

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(32)


class _Curve(NamedTuple):
    """Survival from one cause acting alone."""

    l: Callable[[Any], Any]
    slope: Callable[[Any], Any]
    kinks: Sequence[float]


class ServiceTable(LifeTable):
    """A table of all causes together, which also counts the exits by each cause.

    Each year, the `exact` fractions leave on their birthday. Of those who stay, `rates[cause]` leave by that
    cause during the year, with the other causes at work. l(x) counts members before the exits at exactly x.
    """

    def __init__(
        self,
        rates: Mapping[str, ByAge],
        first_age: int | None = None,
        *,
        exact: ExactExits | None = None,
        radix: Any = 1_000_000,
        fractional: str = "uniform",
        name: str = "",
    ) -> None:
        self._during = {cause: probabilities(q, first_age, f"the {cause} rate") for cause, q in rates.items()}
        self._exact = {cause: _exact_fractions(cause, q) for cause, q in (exact or {}).items()}
        self.causes = tuple({**self._during, **self._exact})
        super().__init__(
            {x: self._total(x) for x in self._ages()}, radix=radix, fractional=fractional, name=name
        )

    @staticmethod
    def from_decrements(
        decrements: Mapping[str, Any],
        first_age: int,
        last_age: int,
        *,
        exact: ExactExits | None = None,
        radix: Any = 1_000_000,
        fractional: str = "uniform",
        name: str = "",
    ) -> "ServiceTable":
        """Combine single-decrement tables and laws, whose forces add. `last_age` is the last with exits."""
        first_age, last_age = whole(first_age, "the first age"), whole(last_age, "the last age")
        everyone_leaves = sum(_exact_fractions(c, q).get(last_age, 0) for c, q in (exact or {}).items()) == 1
        years = range(first_age, last_age + (not everyone_leaves))
        if not years or not decrements:
            raise ValueError(
                f"a service table needs a decrement and a year between ages {first_age} and {last_age}"
            )
        curves = {cause: _curve(cause, decrement) for cause, decrement in decrements.items()}
        by_year = [_competing(curves, age) for age in years]
        rates = {cause: [year[cause] for year in by_year] for cause in decrements}
        return ServiceTable(rates, first_age, exact=exact, radix=radix, fractional=fractional, name=name)

    def exits(self, cause: str) -> TableFunction:
        """The number who leave by `cause` during the year of age that holds x, after the exact age."""
        return self._exits(cause)[0]

    def exact_exits(self, cause: str) -> TableFunction:
        """The number who leave by `cause` on the birthday that starts the year of age that holds x."""
        return self._exits(cause)[1]

    def closed(self) -> LifeTable:
        return self if self.is_closed else self._with({})

    def _with(self, rates: Mapping[int, Fraction]) -> LifeTable:
        raise TypeError(
            "a service table cannot be changed as a whole: change a decrement, and build it again"
        )

    def _function(self, *args: Any, **kwargs: Any) -> TableFunction:
        beyond = (
            f"the service table stops at age {self.last_age}; an exact exit of 1 at the last age closes it"
        )
        return replace(super()._function(*args, **kwargs), beyond=beyond)

    def _leaving_at(self, age: int) -> Fraction:
        return sum((fractions.get(age, Fraction(0)) for fractions in self._exact.values()), Fraction(0))

    def _ages(self) -> range:
        ages = [age for rates in self._during.values() for age in rates]
        if not ages:
            raise ValueError("a service table needs the rates of at least one cause")
        first, last = min(ages), max(ages)
        last += self._leaving_at(last + 1) == 1
        for cause, fractions in self._exact.items():
            if outside := [age for age in fractions if not first <= age <= last]:
                raise ValueError(f"{cause} at exact age {outside[0]} is outside the ages {first} to {last}")
        return range(first, last + 1)

    def _total(self, age: int) -> Fraction:
        exact = self._leaving_at(age)
        if exact < 1 and (missing := [cause for cause, rates in self._during.items() if age not in rates]):
            raise ValueError(
                f"the {missing[0]} rate is missing at age {age}; write 0 where a cause does not act"
            )
        during = sum((rates.get(age, Fraction(0)) for rates in self._during.values()), Fraction(0))
        if max(exact, during) > 1 + 1e-12:
            raise ValueError(
                f"the exits at age {age} add up to {float(max(exact, during)):.12g}, more than 1"
            )
        return min(exact + (1 - exact) * during, Fraction(1))

    def _of(self, cause: str, by_cause: Mapping[str, dict[int, Fraction]]) -> dict[int, Fraction]:
        if cause not in self.causes:
            raise ValueError(f"there is no cause {cause!r}: the causes are {', '.join(self.causes)}")
        return by_cause.get(cause, {})

    def _exits(self, cause: str) -> list[TableFunction]:
        during = {x: (1 - self._leaving_at(x)) * q for x, q in self._of(cause, self._during).items()}
        exact = self._of(cause, self._exact)
        both = self._count(
            f"{cause} exits", {x: during.get(x, 0) + exact.get(x, Fraction(0)) for x in during | exact}
        )
        parts = self._count(f"{cause} exits", during), self._count(f"exact {cause} exits", exact)
        return [replace(part, all_exits=both) for part in parts]

    def _count(self, symbol: str, shares: Mapping[int, Fraction]) -> TableFunction:
        survival = self._survival
        counts = Column([l * shares.get(x, 0) for x, l in enumerate(survival.lives.exact, self.first_age)])

        def count(ages: Values, order: int) -> Values:
            return counts.like(ages)[survival.locate(ages)[0]] * int(order == 0)

        return self._function(symbol, count, np.nextafter(self.last_age + 1, 0), end=self.last_age + 1)


def _exact_fractions(cause: str, fractions: Mapping[int, Any]) -> dict[int, Fraction]:
    exact = {whole(x, "an exact age"): exactly(q, f"{cause} at exact age {x}") for x, q in fractions.items()}
    for age, fraction in exact.items():
        if not 0 <= fraction <= 1:
            raise ValueError(f"{cause} at exact age {age} is {float(fraction):.12g}, which is outside 0..1")
    return exact


def _curve(cause: str, decrement: Any) -> _Curve:
    if isinstance(decrement, LifeTable) and not isinstance(decrement, ServiceTable):
        return _Curve(decrement.l, decrement.l.derivative(), ())
    if not hasattr(decrement, "require_numbers"):
        raise TypeError(f"the {cause} decrement must be a LifeTable or a law, not {decrement!r}")
    import sympy

    decrement.require_numbers()
    (x,), l = decrement.l.variables, decrement.l.expr
    kinks = [float(side) for test in l.atoms(sympy.Rel) for side in test.args if side.is_number]
    return _Curve(sympy.lambdify(x, l, "numpy"), sympy.lambdify(x, l.diff(x), "numpy"), kinks)


def _competing(curves: Mapping[str, _Curve], age: int) -> dict[str, float]:
    """Each cause's probability within the year: the integral of its force times survival from all causes."""
    kinks = sorted({age, age + 1, *(x for c in curves.values() for x in c.kinks if age < x < age + 1)})
    half = np.diff(kinks)[:, None] / 2
    ages = np.array(kinks[:-1])[:, None] + half * (_NODES + 1)
    survival, density = {}, {}
    for cause, (l, slope, _) in curves.items():
        if not (start := l(age)) > 0:
            raise ValueError(f"the {cause} decrement leaves nobody at age {age}")
        survival[cause], density[cause] = l(ages) / start, -slope(ages) / start
    others = {cause: prod(p for other, p in survival.items() if other != cause) for cause in curves}
    return {
        cause: min(float(np.sum(half * _WEIGHTS * density[cause] * others[cause])), 1) for cause in curves
    }
