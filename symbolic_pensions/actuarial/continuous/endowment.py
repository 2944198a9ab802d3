"""Nesbitt's extension of purchase densities to the reserve of a policy that matures at age r."""

from sympy import Derivative, Eq, exp

from symbolic_pensions.actuarial.continuous.life import D
from symbolic_pensions.actuarial.continuous.plan import delta, mu, r, x
from symbolic_pensions.actuarial.quantity import function, quantity

__all__ = ["M_I", "M_S", "endowment_reserve", "m_I", "m_S", "pension_reserve", "premium", "reserve"]

premium = function("premium", r"\pi(#1)", "rate of premium")
reserve = function("reserve", "V(#1)", "reserve of a policy")

# Thiele's equation at age x, with 1 paid on death and with nothing paid.
_growth = premium(x) + delta * reserve(x)
endowment_reserve = Eq(reserve(x).diff(x), _growth - mu(x) * (1 - reserve(x)))
pension_reserve = Eq(reserve(x).diff(x), _growth + mu(x) * reserve(x))

_share = reserve(x) / reserve(r)
M_I = quantity(
    "M_I", x, _share * exp(delta * (r - x)), "M_{I}(#1)", "share of the maturity value met, under interest"
)
M_S = quantity(
    "M_S", x, _share * D(x) / D(r), "M_{S}(#1)", "share of the maturity value met, under survivorship too"
)
m_I = quantity("m_I", x, Derivative(M_I(x), x), "m_{I}(#1)", "maturity fund density under interest")
m_S = quantity("m_S", x, Derivative(M_S(x), x), "m_{S}(#1)", "maturity fund density under survivorship too")
