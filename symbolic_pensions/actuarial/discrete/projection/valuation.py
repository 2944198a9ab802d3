"""The vocabulary's formulas for one member, evaluated at each age in each year."""

from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np
from sympy import Dummy, Expr, Function, Lambda, Min

from symbolic_pensions.actuarial.discrete.ages import r, t, x, y
from symbolic_pensions.actuarial.discrete.annuities import cola
from symbolic_pensions.actuarial.discrete.benefits import B
from symbolic_pensions.actuarial.discrete.interest import i
from symbolic_pensions.actuarial.discrete.projection.basis import Assumptions, Plan
from symbolic_pensions.actuarial.discrete.projection.inputs import Array, number
from symbolic_pensions.actuarial.discrete.salary import (
    SS,
    entry_salary,
    inflation,
    productivity,
    s,
    scaled_salary,
)
from symbolic_pensions.actuarial.discrete.survival import l, lT
from symbolic_pensions.kernel.syntax import substitute
from symbolic_pensions.numeric.lambdify import lambdify

_age, _born, _first_salary = Dummy("age", integer=True), Dummy("born", integer=True), Dummy("first_salary")
_pay_surprise = Function("pay_surprise")

# A valuation in year t knows the rises so far, and expects the assumed ones from then on.
_salary = _pay_surprise(Min(_born + _age, t)) * substitute(
    scaled_salary(_age), {entry_salary: _first_salary * (1 + inflation) ** (_born + y - 1), productivity: 0}
)


class Valuation:
    """The yearly valuations of a plan whose pay rises by `rises` at the end of years 1, 2, and so on."""

    def __init__(self, plan: Plan, assumptions: Assumptions, first_salary: float, rises: Array) -> None:
        surprises = np.cumprod([1, *((1 + rises) / (1 + assumptions.pay_inflation))])
        self._years = np.arange(1, len(surprises) + 1)[:, np.newaxis]
        self._functions: dict[Any, Any] = {
            l: assumptions.mortality.l,
            lT: assumptions.service_table.l,
            B: Lambda(x, plan.pension),
            s: Lambda(_age, _salary),
            SS: _merit_scale(assumptions.merit),
            # Before year 1, pay rose as assumed.
            _pay_surprise: lambda year: surprises[np.maximum(year, 1).astype(int) - 1],
        }
        self._constants = {
            y: plan.entry_age,
            r: plan.retirement_age,
            i: assumptions.interest,
            cola: plan.pension_increase,
            inflation: assumptions.pay_inflation,
            _first_salary: first_salary,
        }

    def of(self, formula: Expr, ages: Any) -> Array:
        """`formula`, in the age x, with a row for each year and a column for each of `ages`."""
        evaluate = lambdify((x, t, _born, *self._constants), formula, self._functions)
        values: Array = evaluate(ages, self._years, self._years - ages, *self._constants.values())
        if not np.isfinite(values).all():
            row, column = np.argwhere(~np.isfinite(values))[0]
            raise ValueError(
                f"the valuation of year {row + 1} has no finite value at age {ages[column]}: "
                "check the pension formula and the merit scale"
            )
        return values


def _merit_scale(merit: float | Callable[[int], float]) -> Callable[[Any], Any]:
    """A scale for arrays of ages. `merit` gets one whole age at a time, so it may be a look-up."""

    @cache
    def at(age: int) -> float:
        value = number(merit(age) if callable(merit) else (1 + merit) ** age, f"the merit scale at age {age}")
        if value <= 0:
            raise ValueError(f"the merit scale must be positive, not {value} at age {age}")
        return value

    def scale(ages: Any) -> Any:
        distinct, places = np.unique(ages, return_inverse=True)
        return np.array([at(int(age)) for age in distinct])[places]

    return scale
