"""Compound interest and annuities certain. The formulas make sense when i > -1."""

from sympy import Sum

from symbolic_pensions.actuarial.discrete.ages import k, n
from symbolic_pensions.actuarial.quantity import quantity, symbol
from symbolic_pensions.actuarial.standard.annuities import annuity_certain
from symbolic_pensions.actuarial.standard.interest import d, i, v
from symbolic_pensions.numeric.assumptions import assume

__all__ = ["a_certain", "a_certain_growing", "d", "growth", "i", "v"]

growth = symbol("growth", r"\gamma", "yearly rate at which payments grow")

a_certain = quantity(
    "a_certain",
    n,
    annuity_certain(n).definition,
    r"\ddot{a}_{\angl{#1}}",
    "annuity certain of 1 a year, in advance",
)
a_certain_growing = quantity(
    "a_certain_growing",
    n,
    Sum((1 + growth) ** k * v**k, (k, 0, n - 1)),
    r"{}^{s}\ddot{a}_{\angl{#1}}",
    "annuity certain in advance that starts at 1 and grows with the payroll",
)

assume("i > -1", i > -1)
