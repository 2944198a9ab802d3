"""Compound interest and annuities certain. The formulas make sense when i > -1."""

from sympy import Sum

from symbolic_pensions.actuarial.discrete.ages import k, n
from symbolic_pensions.actuarial.quantity import quantity, symbol
from symbolic_pensions.numeric.assumptions import assume

__all__ = ["a_certain", "a_certain_growing", "d", "growth", "i", "v"]

i = symbol("i", meaning="yearly rate of interest")
growth = symbol("growth", r"\gamma", "yearly rate at which payments grow")

v = quantity("v", (), 1 / (1 + i), "v", "value now of 1 due in a year")
d = quantity("d", (), i / (1 + i), "d", "yearly rate of discount")

a_certain = quantity(
    "a_certain",
    n,
    Sum(v**k, (k, 0, n - 1)),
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
