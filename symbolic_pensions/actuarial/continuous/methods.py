"""Actuarial cost methods, each a choice of accrual."""

from dataclasses import dataclass
from typing import Any

from sympy import Basic, Eq, Expr, Integral, Lambda, exp, sympify

from symbolic_pensions.actuarial.continuous.accrual import m, m_a, m_r
from symbolic_pensions.actuarial.continuous.growth import gamma
from symbolic_pensions.actuarial.continuous.plan import a, a_r, b, delta, l, r, s, x, y
from symbolic_pensions.actuarial.quantity import quantity
from symbolic_pensions.kernel.syntax import forall, substitute

__all__ = [
    "CostMethod",
    "entry_age",
    "entry_age_level",
    "entry_age_rate",
    "initial",
    "terminal",
    "unit_credit",
]


@dataclass(frozen=True)
class CostMethod:
    """A purchase density, as a formula in the age x, and the shares bought at entry and at retirement."""

    density: Any = 0
    at_entry: Any = 0
    at_retirement: Any = 0

    def __post_init__(self) -> None:
        for name, share in vars(self).items():
            if isinstance(share, str | Lambda) or not isinstance(sympify(share, strict=True), Expr):
                raise TypeError(f"{name} must be a number or a sympy expression, not {share!r}")
            if sympify(share).is_negative:
                raise ValueError(f"{name} cannot be negative: {share}")
            if name != "density" and x in sympify(share).free_symbols:
                raise ValueError(f"{name} is one share, so it cannot depend on the age x: {share}")
        # Another symbol named x would pass for a constant, and the density would silently be level.
        if any(symbol.name == "x" for symbol in sympify(self.density).free_symbols - {x}):
            raise ValueError("write the density in the age x of symbolic_pensions.actuarial.continuous.plan")

    @classmethod
    def proportional_to(cls, weight: Any) -> "CostMethod":
        """The method whose density is `weight`, a formula in x, scaled to buy the whole pension."""
        return cls(weight / Integral(substitute(weight, {x: y}), (y, a, r)))

    @property
    def values(self) -> dict[Any, Any]:
        """What to put for m, m_a and m_r, in `substitute` or in a theorem's `at`."""
        return {m: Lambda(x, self.density), m_a: self.at_entry, m_r: self.at_retirement}

    @property
    def facts(self) -> tuple[Basic, ...]:
        """The same choice as hypotheses, for `given`."""
        density = forall(Eq(m(x), self.density), (x, a, r))
        return density, Eq(m_a, self.at_entry), Eq(m_r, self.at_retirement)

    def of(self, expr: Basic) -> Basic:
        """`expr` under this method."""
        return substitute(expr, self.values)


initial = CostMethod(at_entry=1)
terminal = CostMethod(at_retirement=1)
unit_credit = CostMethod(1 / (r - a))
_discounted_salary = exp(-(delta - gamma) * x) * l(x) * s(x)
entry_age = CostMethod.proportional_to(_discounted_salary)
entry_age_level = CostMethod.proportional_to(exp(-delta * x) * l(x))

entry_age_rate = quantity(
    "entry_age_rate",
    (),
    b * a_r * substitute(_discounted_salary, {x: r}) / Integral(_discounted_salary, (x, a, r)),
    r"{}^{a}\pi_{a}",
    "entry age normal cost as a level share of salary",
)
