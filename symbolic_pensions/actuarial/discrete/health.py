"""Health benefits after retirement. Their cost varies with age, and rises each year with a level trend."""

from sympy import Max, Sum, oo

from symbolic_pensions.actuarial.discrete.ages import k, n, x
from symbolic_pensions.actuarial.discrete.decrements import qr
from symbolic_pensions.actuarial.discrete.early_retirement import r_first, r_last
from symbolic_pensions.actuarial.discrete.interest import v
from symbolic_pensions.actuarial.discrete.survival import npm, npT
from symbolic_pensions.actuarial.quantity import function, quantity, symbol
from symbolic_pensions.kernel.syntax import substitute

__all__ = [
    "PVFB_health",
    "PVFB_health_no_trend",
    "a_health",
    "a_health_deferred",
    "health_cost",
    "later_health_cost",
    "trend",
]

health_cost = function(
    "health_cost", "{}^{ER}C_{#1}", "the employer's yearly health cost at the age, at today's prices"
)
trend = symbol("trend", r"\eta", "yearly rise in the price of health care")

later_health_cost = quantity(
    "later_health_cost",
    (x, n),
    health_cost(x + n) * (1 + trend) ** n,
    "{}^{ER}_{#2}C_{#1}",
    "the employer's yearly health cost at the end of the term, at the prices of that time",
)
a_health = quantity(
    "a_health",
    x,
    Sum(later_health_cost(x, k - x) * npm(x, k - x) * v ** (k - x), (k, x, oo)),
    r"{}^{HB}\ddot{a}_{#1}",
    "value of a pensioner's health benefits for life",
)
a_health_deferred = quantity(
    "a_health_deferred",
    (x, n),
    (1 + trend) ** n * a_health(x + n),
    r"{}^{HB}_{#2|}\ddot{a}_{#1}",
    "value of health benefits for life, as it will stand on retiring at the end of the term",
)
PVFB_health = quantity(
    "PVFB_health",
    x,
    Sum(npT(x, k - x) * qr(k) * v ** (k - x) * a_health_deferred(x, k - x), (k, Max(x, r_first), r_last)),
    "{}^{HB}(PVFB)_{#1}",
    "value of an active member's health benefits, over all retirement ages",
)
PVFB_health_no_trend = quantity(
    "PVFB_health_no_trend",
    x,
    substitute(PVFB_health(x), {trend: 0}),
    r"{}^{HB^{\prime}}(PVFB)_{#1}",
    "value of an active member's health benefits, if their price never rose",
)
