"""Commutation functions, and the annuities and insurances of 1 that they value."""

from sympy import oo

from symbolic_pensions.actuarial import standard
from symbolic_pensions.actuarial.continuous.plan import in_plan, mu, r, x, y
from symbolic_pensions.actuarial.quantity import quantity

__all__ = [
    *("D", "N", "T", "deferred_annuity", "deferred_insurance", "insurance", "life_annuity"),
    "temporary_annuity",
]

D = quantity("D", x, in_plan(standard.commutation("D", x)), "D_{#1}", "discounted survivors")
N = quantity(
    "N",
    x,
    in_plan.naming(standard.commutation, D)(standard.commutation("N", x, continuous=True), y),
    r"\bar{N}_{#1}",
    "discounted years lived after an age",
)
T = quantity(
    "T", x, in_plan(standard.years_lived(x, oo), y), "T_{#1}", "lives above an age in a stationary population"
)

# Here l is smooth and never 0, so the density of the lifetime is survival times the force.
_by_force = in_plan.naming(
    standard.density, lambda age, time: in_plan(standard.survival(age, time)) * mu(age + time)
)

life_annuity = quantity(
    "life_annuity",
    x,
    in_plan(standard.annuity(x, timing="continuous"), y),
    r"\bar{a}_{#1}",
    "value of 1 a year for life",
)
temporary_annuity = quantity(
    "temporary_annuity",
    x,
    in_plan(standard.annuity(x, r - x, timing="continuous"), y),
    r"\bar{a}_{#1:\angl{r-#1}}",
    "value of 1 a year until retirement",
)
deferred_annuity = quantity(
    "deferred_annuity",
    x,
    D(r) / D(x) * life_annuity(r),
    r"{}_{r-#1|}\bar{a}_{#1}",
    "value of 1 a year from retirement",
)
insurance = quantity(
    "insurance",
    x,
    _by_force(standard.insurance(x, timing="continuous")),
    r"\bar{A}_{#1}",
    "value of 1 paid at death",
)
deferred_insurance = quantity(
    "deferred_insurance",
    x,
    D(r) / D(x) * insurance(r),
    r"{}_{r-#1|}\bar{A}_{#1}",
    "value of 1 paid at death after retirement",
)
