"""The funding functions of the active members."""

from sympy import Integral, exp

from symbolic_pensions.actuarial.continuous.accrual import M, over_accrual
from symbolic_pensions.actuarial.continuous.methods import initial
from symbolic_pensions.actuarial.continuous.plan import a, a_r, delta, h, r, t, x
from symbolic_pensions.actuarial.quantity import quantity

__all__ = ["IP", "TP", "P", "Pa", "aA", "aV", "cohort_value"]

TP = quantity("TP", t, h(t) * a_r, "{}^{T}P(#1)", "rate of cost under terminal funding")

# The value at time t of the pensions of those then aged x.
cohort_value = exp(-delta * (r - x)) * TP(t + r - x)

aA = quantity(
    "aA", t, Integral(cohort_value, (x, a, r)), "(aA)(#1)", "value of the active members' future pensions"
)
P = quantity("P", t, over_accrual(cohort_value), "P(#1)", "rate of normal cost")
aV = quantity(
    "aV", t, Integral(cohort_value * M(x), (x, a, r)), "(aV)(#1)", "accrued liability for active members"
)
Pa = quantity(
    "Pa", t, Integral(cohort_value * (1 - M(x)), (x, a, r)), "(Pa)(#1)", "value of future normal costs"
)
IP = quantity("IP", t, initial.of(P(t)), "{}^{I}P(#1)", "rate of normal cost under initial funding")
