"""Pensions in payment, and the funding functions of the whole group."""

from sympy import Eq, Integral, Limit, Piecewise, exp, log, oo

from symbolic_pensions.actuarial.continuous.funding import aA, aV
from symbolic_pensions.actuarial.continuous.growth import tau, theta
from symbolic_pensions.actuarial.continuous.methods import initial
from symbolic_pensions.actuarial.continuous.plan import a_r, beta, delta, h, l, r, t, x, y
from symbolic_pensions.actuarial.quantity import quantity
from symbolic_pensions.kernel.syntax import converges, substitute

__all__ = [
    *("A", "B", "IV", "V", "a_r_tau", "K", "outgo_converges", "pensioners_die_out", "rV", "y_bar", "y_theta"),
]

B = quantity(
    "B", t, Integral(h(t + r - x) * l(x) / l(r) * beta(x), (x, r, oo)), "B(#1)", "rate of pension outgo"
)
# Not divided by l(x), so that it still has a value at the ages that a closed table does not reach.
K = quantity(
    "K",
    x,
    Integral(exp(-delta * (y - x)) * l(y) / l(r) * beta(y), (y, x, oo)),
    "K(#1)",
    "value at an age of what is still to be paid on a unit of first pension",
)
rV = quantity("rV", t, Integral(h(t + r - x) * K(x), (x, r, oo)), "(rV)(#1)", "value of pensions in payment")
A = quantity("A", t, aA(t) + rV(t), "A(#1)", "value of all members' future pensions")
V = quantity("V", t, aV(t) + rV(t), "V(#1)", "accrued liability for all members")
IV = quantity("IV", t, initial.of(V(t)), "{}^{I}V(#1)", "accrued liability under initial funding")

a_r_tau = quantity(
    "a_r_tau",
    (),
    substitute(a_r.definition, {delta: tau}),
    r"\bar{a}_{r}^{\prime\beta}",
    "the annuity at retirement, valued at the force of growth",
)
y_bar = quantity(
    "y_bar",
    (),
    Integral(x * a_r.definition.function, (x, r, oo)) / a_r,
    r"\bar{y}",
    "mean age at pension payment, when interest equals growth",
)
# As in the paper, this is meant for theta = delta - tau.
y_theta = quantity(
    "y_theta",
    theta,
    Piecewise((y_bar, Eq(theta, 0)), (r + (log(a_r_tau) - log(a_r)) / theta, True)),
    "y(#1)",
    "average age of pension payment",
)

outgo_converges = converges(a_r_tau)
pensioners_die_out = (
    converges(B(t)),
    converges(rV(t), near=t),
    converges(Integral(h(t + r - x).diff(t) * K(x), (x, r, oo)), near=t),
    Eq(Limit(h(t + r - x) * K(x), x, oo), 0),
)
