"""Commutation functions, and the annuities and insurances of 1 that they value."""

from sympy import Integral, exp, oo

from symbolic_pensions.actuarial.continuous.plan import delta, l, mu, r, x, y
from symbolic_pensions.actuarial.quantity import quantity

__all__ = [
    *("D", "N", "T", "deferred_annuity", "deferred_insurance", "insurance", "life_annuity"),
    "temporary_annuity",
]

D = quantity("D", x, exp(-delta * x) * l(x), "D_{#1}", "discounted survivors")
N = quantity("N", x, Integral(D(y), (y, x, oo)), r"\bar{N}_{#1}", "discounted years lived after an age")
T = quantity("T", x, Integral(l(y), (y, x, oo)), "T_{#1}", "lives above an age in a stationary population")

_endowment = exp(-delta * (y - x)) * l(y) / l(x)

life_annuity = quantity(
    "life_annuity", x, Integral(_endowment, (y, x, oo)), r"\bar{a}_{#1}", "value of 1 a year for life"
)
temporary_annuity = quantity(
    "temporary_annuity",
    x,
    Integral(_endowment, (y, x, r)),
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
    "insurance", x, Integral(_endowment * mu(y), (y, x, oo)), r"\bar{A}_{#1}", "value of 1 paid at death"
)
deferred_insurance = quantity(
    "deferred_insurance",
    x,
    D(r) / D(x) * insurance(r),
    r"{}_{r-#1|}\bar{A}_{#1}",
    "value of 1 paid at death after retirement",
)
