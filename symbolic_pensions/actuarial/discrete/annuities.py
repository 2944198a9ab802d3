"""Annuities of 1 a year, paid in advance, on one life or during service.

A sum for life runs to infinity. A closed table ends it; a proof is given `converges(a_due(x))`.
"""

from sympy import Sum, oo

from symbolic_pensions.actuarial.discrete.ages import k, n, x
from symbolic_pensions.actuarial.discrete.interest import a_certain
from symbolic_pensions.actuarial.discrete.salary import s
from symbolic_pensions.actuarial.discrete.survival import on_life_table, on_service_table
from symbolic_pensions.actuarial.quantity import quantity, symbol
from symbolic_pensions.actuarial.standard import annuity, pure_endowment
from symbolic_pensions.actuarial.standard import life_expectancy as expectation_of_life

__all__ = [
    "aT",
    "a_certain_and_life",
    "a_deferred",
    "a_due",
    "a_increasing",
    "a_temporary",
    "cola",
    "endowment",
    "life_expectancy",
    "saT",
]

cola = symbol("cola", "c", "yearly increase of a pension in payment")

_for_life, _for_service = on_life_table(annuity(x), k), on_service_table(annuity(x, n), k)

endowment = quantity(
    "endowment",
    (x, n),
    on_life_table(pure_endowment(x, n)),
    "{}_{#2}E_{#1}",
    "value of 1 paid at the end of the term, if alive",
)
a_due = quantity("a_due", x, _for_life, r"\ddot{a}_{#1}", "life annuity")
a_temporary = quantity(
    "a_temporary",
    (x, n),
    on_life_table(annuity(x, n), k),
    r"\ddot{a}_{#1:\angl{#2}}",
    "life annuity that stops at the end of the term",
)
a_deferred = quantity(
    "a_deferred",
    (x, n),
    on_life_table(annuity(x, deferral=n), k),
    r"{}_{#2|}\ddot{a}_{#1}",
    "life annuity that starts at the end of the term",
)
a_certain_and_life = quantity(
    "a_certain_and_life",
    (x, n),
    a_certain(n) + a_deferred(x, n),
    r"\ddot{a}_{\overline{#1:\angl{#2}}}",
    "annuity certain for the term, and for life after it",
)
a_increasing = quantity(
    "a_increasing",
    x,
    Sum((1 + cola) ** (k - x) * _for_life.function, (k, x, oo)),
    r"{}^{c}\ddot{a}_{#1}",
    "life annuity that starts at 1 and rises each year",
)
life_expectancy = quantity(
    "life_expectancy",
    x,
    on_life_table(expectation_of_life(x), k),
    "e_{#1}",
    "whole years of life to be expected",
)

aT = quantity(
    "aT",
    (x, n),
    _for_service,
    r"\ddot{a}^{T}_{#1:\angl{#2}}",
    "annuity paid while in service, for the term at most",
)
saT = quantity(
    "saT",
    (x, n),
    Sum(s(k) / s(x) * _for_service.function, (k, x, x + n - 1)),
    r"{}^{s}\ddot{a}^{T}_{#1:\angl{#2}}",
    "value of the salaries of the term, for each 1 of present salary",
)
