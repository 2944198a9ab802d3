"""One plan under two cost methods, year by year: the same pensions, but two contributions and two funds."""

from symbolic_pensions.actuarial.discrete.ages import t
from symbolic_pensions.actuarial.discrete.interest import growth, i
from symbolic_pensions.actuarial.quantity import function, quantity

__all__ = ["C1", "C2", "F1", "F2", "dF1", "dF2", "net_d", "net_i", "outgo"]

outgo = function("outgo", "B_{#1}", "pensions paid at the start of a year")
C1 = function("C1", "C^{(1)}_{#1}", "contribution at the start of a year, under method 1")
C2 = function("C2", "C^{(2)}_{#1}", "contribution at the start of a year, under method 2")
F1 = function("F1", "F^{(1)}_{#1}", "fund before the payments of a year, under method 1")
F2 = function("F2", "F^{(2)}_{#1}", "fund before the payments of a year, under method 2")

dF1 = quantity("dF1", t, F1(t + 1) - F1(t), r"\Delta F^{(1)}_{#1}", "growth of the first fund in a year")
dF2 = quantity("dF2", t, F2(t + 1) - F2(t), r"\Delta F^{(2)}_{#1}", "growth of the second fund in a year")

net_i = quantity("net_i", (), (1 + i) / (1 + growth) - 1, r"i^{\prime}", "rate of interest net of growth")
net_d = quantity("net_d", (), net_i / (1 + net_i), r"d^{\prime}", "rate of discount net of growth")
