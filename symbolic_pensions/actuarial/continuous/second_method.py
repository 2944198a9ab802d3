"""A second cost method, marked with the subscript 1, to compare with the first."""

from typing import Any

from sympy import Basic

from symbolic_pensions.actuarial.continuous.accrual import M, m, m_a, m_r, x_theta
from symbolic_pensions.actuarial.continuous.funding import P, aV
from symbolic_pensions.actuarial.continuous.growth import theta
from symbolic_pensions.actuarial.continuous.plan import t, x
from symbolic_pensions.actuarial.continuous.retired import V
from symbolic_pensions.actuarial.quantity import function, quantity, symbol
from symbolic_pensions.kernel.syntax import substitute

__all__ = ["M1", "P1", "V1", "aV1", "m1", "m1_a", "m1_r", "second", "to_second", "x1_theta"]

m1 = function("m1", "m_{1}(#1)", "purchase density of a second method", nonnegative=True)
m1_a = symbol("m1_a", "m_{1a}", "share that the second method buys at entry", nonnegative=True)
m1_r = symbol("m1_r", "m_{1r}", "share that the second method buys at retirement", nonnegative=True)

to_second: dict[Any, Any] = {m: m1, m_a: m1_a, m_r: m1_r}


def second(formula: Basic) -> Basic:
    """`formula`, said of the second method."""
    return substitute(formula, to_second)


M1 = quantity("M1", x, second(M(x)), "M_{1}(#1)", "share bought by an age under the second method")
P1 = quantity("P1", t, second(P(t)), "P_{1}(#1)", "rate of normal cost under the second method")
aV1 = quantity("aV1", t, second(aV(t)), "(aV)_{1}(#1)", "accrued liability under the second method")
x1_theta = quantity(
    "x1_theta", theta, second(x_theta(theta)), "x_{1}(#1)", "average age under the second method"
)
V1 = quantity("V1", t, second(V(t)), "V_{1}(#1)", "accrued liability for all members under the second method")
