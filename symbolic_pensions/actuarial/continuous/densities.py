"""Cooper and Hickman's families of purchase densities, and Trowbridge's dual of a density."""

from typing import Any

from sympy import exp

from symbolic_pensions.actuarial.continuous.accrual import m
from symbolic_pensions.actuarial.continuous.life import deferred_annuity, life_annuity
from symbolic_pensions.actuarial.continuous.methods import CostMethod, unit_credit
from symbolic_pensions.actuarial.continuous.plan import a, r, x
from symbolic_pensions.actuarial.quantity import quantity

__all__ = ["exponential", "funding_density", "linear"]


def exponential(steepness: Any) -> CostMethod:
    """The method whose density grows with age at the force `steepness`."""
    if steepness in (0, 0.0):
        return unit_credit
    return CostMethod(steepness * exp(steepness * x) / (exp(steepness * r) - exp(steepness * a)))


def linear(slope: Any) -> CostMethod:
    """The method whose density is a straight line with this slope."""
    return CostMethod(1 / (r - a) + slope * (x - (a + r) / 2))


funding_density = quantity(
    "funding_density",
    x,
    m(x) * deferred_annuity(x) / life_annuity(r),
    "n(#1)",
    "pension funding density: the contribution per unit of value at retirement",
)
