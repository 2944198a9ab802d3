"""Supplemental costs, which pay off one piece of unfunded liability.

An explicit cost runs for n years, counted from 0. An implicit one runs over a member's remaining service.
"""

from typing import Any

from sympy import Expr, Sum

from symbolic_pensions.actuarial.discrete.ages import j, k, n, r, x
from symbolic_pensions.actuarial.discrete.annuities import aT, saT
from symbolic_pensions.actuarial.discrete.benefits import B, b
from symbolic_pensions.actuarial.discrete.interest import a_certain, a_certain_growing, growth, i
from symbolic_pensions.actuarial.discrete.liabilities import PVFB, unit_pension
from symbolic_pensions.actuarial.discrete.salary import s
from symbolic_pensions.actuarial.quantity import function, quantity, symbol

__all__ = [
    "SC",
    "SC_AB",
    "SC_CD",
    "SC_CP",
    "TC_CD",
    "ULB",
    "SC_dollar",
    "SC_percent",
    "ULB_dollar",
    "ULB_percent",
    "arising_age",
    "b_total",
    "member_assets",
    "shortfall",
]

shortfall = symbol("shortfall", r"(\Delta UL)", "a piece of unfunded liability, as it arises")

SC = function(
    "SC", "(SC_n)_{#1}", "instalment on a piece of unfunded liability, that many years after it arose"
)
SC_dollar = quantity("SC_dollar", j, shortfall / a_certain(n), r"{}^{LD}(SC)_{#1}", "level dollar instalment")
SC_percent = quantity(
    "SC_percent",
    j,
    shortfall * (1 + growth) ** j / a_certain_growing(n),
    "{}^{LP}(SC)_{#1}",
    "instalment that is a level share of a growing payroll",
)


def _balance(instalment: Any) -> Expr:
    return shortfall * (1 + i) ** j - Sum(instalment(k) * (1 + i) ** (j - k), (k, 0, j - 1))


_OWED = "what is still owed after that many"
ULB = quantity("ULB", j, _balance(SC), r"(\Delta_n ULB)_{#1}", f"{_OWED} instalments")
ULB_dollar = quantity(
    "ULB_dollar", j, _balance(SC_dollar), "{}^{LD}(ULB)_{#1}", f"{_OWED} level dollar instalments"
)
ULB_percent = quantity(
    "ULB_percent", j, _balance(SC_percent), "{}^{LP}(ULB)_{#1}", f"{_OWED} level percent instalments"
)

arising_age = symbol("arising_age", "x_0", "the member's age when the unfunded liability arose", integer=True)
member_assets = function("member_assets", "(Assets)_{#1}", "the part of the fund set against one member")
_x0 = arising_age
_extra_accrual = shortfall / unit_pension(_x0) * b(x) / (B(r) - B(_x0))

b_total = quantity(
    "b_total",
    x,
    b(x) + _extra_accrual,
    "b^{T}_{#1}",
    "the year's accrual with its share of the unfunded pension",
)
SC_AB = quantity(
    "SC_AB",
    x,
    _extra_accrual * unit_pension(x),
    "{}^{AB}(SC_n)_{#1}",
    "supplemental cost spread in step with future accruals",
)
SC_CD = quantity(
    "SC_CD",
    x,
    shortfall / aT(_x0, r - _x0),
    "{}^{CD}(SC_n)_{#1}",
    "supplemental cost spread evenly over future service",
)
SC_CP = quantity(
    "SC_CP",
    x,
    shortfall * s(x) / (s(_x0) * saT(_x0, r - _x0)),
    "{}^{CP}(SC_n)_{#1}",
    "supplemental cost spread as a level share of future pay",
)
TC_CD = quantity(
    "TC_CD",
    x,
    (PVFB(x) - member_assets(x)) / aT(x, r - x),
    "{}^{CD}(TC)_{#1}",
    "level yearly cost of all that a member's assets do not cover",
)
