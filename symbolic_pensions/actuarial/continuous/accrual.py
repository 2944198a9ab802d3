"""How a pension is bought: a density over the working years, a mass at entry and a mass at retirement."""

from sympy import Eq, Expr, Integral, Piecewise, exp, log

from symbolic_pensions.actuarial.continuous.growth import theta
from symbolic_pensions.actuarial.continuous.plan import a, r, x, y
from symbolic_pensions.actuarial.quantity import function, quantity, symbol
from symbolic_pensions.kernel.syntax import substitute
from symbolic_pensions.numeric.assumptions import assume

__all__ = [
    *("C", "M", "fully_accrued", "m", "m_a", "m_r", "no_masses", "over_accrual", "psi", "x_bar", "x_theta"),
]

m = function("m", meaning="pension purchase density", nonnegative=True)
m_a = symbol("m_a", "m_{a}", "share of the pension bought at entry", nonnegative=True)
m_r = symbol("m_r", "m_{r}", "share of the pension bought at retirement", nonnegative=True)


def over_accrual(value: Expr) -> Expr:
    """`value`, a formula in the age x, weighted by the share of the pension bought at each age."""
    at_entry, at_retirement = substitute(value, {x: a}), substitute(value, {x: r})
    return m_a * at_entry + Integral(value * m(x), (x, a, r)) + m_r * at_retirement


# M(r) is the share bought just before retirement, so it leaves out m_r.
M = quantity("M", x, m_a + Integral(m(y), (y, a, x)), "M(#1)", "share of the pension bought by an active age")
x_bar = quantity("x_bar", (), over_accrual(x), r"\bar{x}", "mean age at purchase")
psi = quantity(
    "psi", theta, over_accrual(exp(theta * x)), r"\psi(#1)", "moment generating function of the accrual"
)
C = quantity("C", theta, log(psi(theta)), "C(#1)", "cumulant generating function of the accrual")
x_theta = quantity(
    "x_theta",
    theta,
    Piecewise((x_bar, Eq(theta, 0)), (C(theta) / theta, True)),
    "x(#1)",
    "average age of normal cost payment",
)

fully_accrued = Eq(m_a + Integral(m(x), (x, a, r)) + m_r, 1)
no_masses = (Eq(m_a, 0), Eq(m_r, 0))

assume("that the cost method buys the whole pension", abs(fully_accrued.lhs - 1) < 1e-6)
