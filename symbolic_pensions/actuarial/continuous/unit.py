"""The funding functions of one member aged x, for a unit of first pension and no benefit on leaving."""

from sympy import Expr, Integral, exp

from symbolic_pensions.actuarial.continuous.accrual import M, m
from symbolic_pensions.actuarial.continuous.plan import a, a_r, delta, h, l, r, t, x
from symbolic_pensions.actuarial.quantity import quantity

__all__ = ["A_x", "P_x", "Pa_x", "V_x", "over_members", "potential_pensions"]

# The age is a subscript, to tell these from the group's functions of time.
A_x = quantity("A_x", x, exp(-delta * (r - x)) * l(r) / l(x) * a_r, "A_{#1}", "value of a member's pension")
P_x = quantity("P_x", x, A_x(x) * m(x), "P_{#1}", "a member's rate of normal cost")
V_x = quantity("V_x", x, A_x(x) * M(x), "V_{#1}", "a member's accrued liability")
Pa_x = quantity("Pa_x", x, A_x(x) - V_x(x), "(Pa)_{#1}", "value of a member's future normal costs")

potential_pensions = quantity(
    "potential_pensions",
    (x, t),
    h(t + r - x) * l(x) / l(r),
    "k(#1, #2)",
    "pensions that the members of an age at a time would draw if none left",
)


def over_members(value: Expr) -> Expr:
    """The total at time t of `value`, a formula in the age x for a unit of pension, over active members."""
    return Integral(potential_pensions(x, t) * value, (x, a, r))
