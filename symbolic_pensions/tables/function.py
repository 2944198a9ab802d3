"""A function of age read off a table, and the arithmetic of survival between whole ages."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from math import comb, inf
from typing import Any

import mpmath
import numpy as np
from numpy.typing import NDArray

# A one-dimensional array of floats, or of mpmath numbers.
Values = NDArray[Any]
# (ages, order) -> the derivative of that order at those ages.
Formula = Callable[[Values, int], Values]

# A float age that rounding has pushed this far out of a table is taken at the table's edge.
_ROUNDING = 1e-12


@dataclass(frozen=True, eq=False, repr=False)
class TableFunction:
    """A function such as `table.l`. It takes floats, arrays and mpmath numbers, and answers in kind."""

    name: str
    formula: Formula
    first: float
    last: float
    breaks: NDArray[np.float64]  # the ages at which it has a kink or a jump
    end: float | None  # the age from which it is 0
    beyond: str  # why an age after `last` is refused
    order: int = 0
    all_exits: "TableFunction | None" = None  # if it counts a part of the exits by a cause, the whole

    def __call__(self, age: Any) -> Any:
        ages = _as_ages(age)
        values = self.formula(self._in_range(ages.ravel()), self.order) if ages.size else ages
        if ages.dtype == object:
            values = _to_mpf(values)
        return values.reshape(ages.shape) if ages.ndim else values.item()

    def derivative(self, order: int = 1) -> "TableFunction":
        """The derivative, taken from the right at a kink."""
        if order < 0:
            raise ValueError(f"the order of a derivative cannot be {order}")
        return replace(self, order=self.order + order)

    def __repr__(self) -> str:
        return f"<{self.name}{chr(39) * self.order}>"

    def _in_range(self, ages: Values) -> Values:
        youngest, oldest = ages.min(), ages.max()
        if self.first <= youngest and oldest <= self.last:
            return ages
        slack = 0 if ages.dtype == object else _ROUNDING
        if youngest < self.first - slack:
            raise ValueError(
                f"{self.name} has no value at age {float(youngest):.12g}: "
                f"the table starts at age {self.first:g}"
            )
        if oldest > self.last + slack:
            raise ValueError(f"{self.name} has no value at age {float(oldest):.12g}: {self.beyond}")
        if youngest != youngest or oldest != oldest:
            raise ValueError(f"{self.name} has no value at age nan")
        return ages.clip(self.first, self.last)


@dataclass
class Column:
    """Exact numbers, a row for each age, served as floats or at mpmath's working precision."""

    exact: Sequence[Fraction]
    _by_precision: dict[int | None, Values] = field(default_factory=dict)

    def like(self, ages: Values) -> Values:
        precision = mpmath.mp.prec if ages.dtype == object else None
        if precision not in self._by_precision:
            self._by_precision[precision] = np.array(
                [mpmath.mpf(n.numerator) / n.denominator if precision else float(n) for n in self.exact]
            )
        return self._by_precision[precision]


class Survival:
    """The formulas of a table. Each year, a fraction may leave at the exact age, and then a rate applies."""

    def __init__(
        self,
        first_age: int,
        radix: Fraction,
        rates: Sequence[Fraction],
        at_exact_age: Sequence[Fraction],
        uniform: bool,
    ) -> None:
        lives, staying, total = [radix], [], []
        for rate, exact in zip(rates, at_exact_age, strict=True):
            staying.append(lives[-1] * (1 - exact))
            lives.append(staying[-1] * (1 - rate))
            total.append(1 - (1 - exact) * (1 - rate))
        self.first_age, self.uniform = first_age, uniform
        self.end = first_age + len(rates) if lives[-1] == 0 else None
        self.jumps = any(at_exact_age)
        # A closed table has one more row, which serves all later ages.
        zero, one = ([Fraction(0)], [Fraction(1)]) if self.end else ([], [])
        self.lives, self.staying = Column(lives), Column(staying + zero)
        self.rates, self.total = Column([*rates, *zero]), Column(total + one)
        self.rows = len(rates) + len(zero)

    def locate(self, ages: Values) -> tuple[NDArray[np.intp], Values]:
        """Each age's row, and the part of that year that has passed."""
        years = np.minimum(ages - self.first_age, self.rows)
        row = np.minimum(years.astype(np.intp), self.rows - 1)
        return row, years - row

    def l(self, ages: Values, order: int) -> Values:
        row, part = self.locate(ages)
        rate = self.rates.like(ages)[row]
        shape = _uniform(rate, part, order) if self.uniform else _constant_force(rate, part, order)
        values: Values = self.staying.like(ages)[row] * shape
        return np.where(part == 0, self.lives.like(ages)[row], values) if self.jumps and not order else values

    def d(self, ages: Values, order: int) -> Values:
        return self.l(ages, order) - self.l(ages + 1, order)

    def q(self, ages: Values, order: int) -> Values:
        row, part = self.locate(ages)
        values = self.total.like(ages)[row] * (order == 0)
        # At whole ages q is the table's own rate, with no rounding.
        between = ((part != 0) | (order > 0)) & (ages < (self.end or inf))
        if between.any():
            values[between] = self._per_life(self.d, ages[between], order)
        return values

    def p(self, ages: Values, order: int) -> Values:
        return int(order == 0) - self.q(ages, order)

    def mu(self, ages: Values, order: int) -> Values:
        return self._per_life(lambda x, n: -self.l(x, n + 1), ages, order)

    def _per_life(self, numerator: Formula, ages: Values, order: int) -> Values:
        """A derivative of numerator / l, by Leibniz's rule."""
        lives = [self.l(ages, n) for n in range(order + 1)]
        if (nobody := lives[0] == 0).any():
            raise ValueError(f"the table has no lives at age {float(ages[nobody][0]):.12g}, and so no force")
        ratio: list[Values] = []
        for n in range(order + 1):
            known = sum(comb(n, k) * ratio[k] * lives[n - k] for k in range(n))
            ratio.append((numerator(ages, n) - known) / lives[0])
        return ratio[order]


def _uniform(rate: Values, part: Values, order: int) -> Values:
    return 1 - part * rate if order == 0 else -rate if order == 1 else 0 * rate


def _constant_force(rate: Values, part: Values, order: int) -> Values:
    # No finite force gives q = 1, so deaths in a closing year are uniform.
    closing = rate == 1
    finite = np.where(closing, 0 * rate, rate)
    log_p = np.frompyfunc(mpmath.log1p, 1, 1)(-finite) if rate.dtype == object else np.log1p(-finite)
    return np.where(closing, _uniform(rate, part, order), (1 - finite) ** part * log_p**order)


_to_mpf = np.frompyfunc(mpmath.mpf, 1, 1)


def _as_ages(age: Any) -> Values:
    ages = np.asarray(age)
    if ages.dtype == object and any(isinstance(value, mpmath.mpf) for value in ages.flat):
        return np.asarray(_to_mpf(ages), dtype=object)
    try:
        if ages.dtype.kind in "iufO" and age is not None:
            return ages.astype(float, copy=False)
    except (TypeError, ValueError):
        pass
    raise TypeError(
        f"a table takes numbers as ages, not {age!r}; "
        "for a formula, use lambdify(..., functions={l: table.l})"
    )
