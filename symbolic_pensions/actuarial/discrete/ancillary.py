"""Vested, disability and spouse benefits. An exit during age k gets a graded share of the pension B(k)."""

from typing import Any

from sympy import Expr, Lambda, Sum

from symbolic_pensions.actuarial.discrete.ages import k, n, r, x, y
from symbolic_pensions.actuarial.discrete.annuities import a_due, aT, saT
from symbolic_pensions.actuarial.discrete.benefits import B, b
from symbolic_pensions.actuarial.discrete.cost_methods import NC_AB, NC_BD, NC_BP, of_method
from symbolic_pensions.actuarial.discrete.decrements import qd, qm, qt
from symbolic_pensions.actuarial.discrete.interest import v
from symbolic_pensions.actuarial.discrete.liabilities import PVFB
from symbolic_pensions.actuarial.discrete.payment_forms import a_spouse
from symbolic_pensions.actuarial.discrete.salary import S, s
from symbolic_pensions.actuarial.discrete.survival import l, mortality_rate, npm, npT, pm
from symbolic_pensions.actuarial.quantity import function, quantity, symbol
from symbolic_pensions.kernel.syntax import substitute

__all__ = [
    "AL_CD_total",
    "AL_CP_total",
    "F_disability",
    "F_retirement",
    "F_spouse",
    "F_vested",
    "NC_AB_total",
    "NC_BD_total",
    "NC_BP_total",
    "NC_CD_total",
    "NC_CP_total",
    "PVFB_disability",
    "PVFB_spouse",
    "PVFB_total",
    "PVFB_vested",
    "TC_disability",
    "TC_spouse",
    "TC_vested",
    "a_disabled",
    "age_gap",
    "g_disability",
    "g_spouse",
    "g_vested",
    "l_disabled",
    "married",
    "mortality_rate_disabled",
    "npm_disabled",
    "pm_disabled",
    "waiting",
]

l_disabled = function("l_disabled", "{}^{d}l_{#1}", "lives on the table for the disabled", positive=True)


def _disabled(formula: Expr) -> Expr:
    return substitute(formula, {l: Lambda(x, l_disabled(x))})


pm_disabled = quantity(
    "pm_disabled",
    x,
    _disabled(pm(x)),
    "{}^{d}p^{(m)}_{#1}",
    "chance that a disabled life lasts one more year",
)
npm_disabled = quantity(
    "npm_disabled",
    (x, n),
    _disabled(npm(x, n)),
    "{}^{d}_{#2}p^{(m)}_{#1}",
    "chance that a disabled life lasts through the term",
)
mortality_rate_disabled = quantity(
    "mortality_rate_disabled",
    x,
    _disabled(mortality_rate(x)),
    "{}^{d}q^{(m)}_{#1}",
    "yearly rate of death of the disabled",
)
a_disabled = quantity(
    "a_disabled", x, _disabled(a_due(x)), r"\ddot{a}^{d}_{#1}", "life annuity to a disabled life"
)

g_vested = function("g_vested", "g^{(v)}_{#1}", "share of the accrued pension that a leaver keeps")
g_disability = function("g_disability", "g^{(d)}_{#1}", "share of the accrued pension paid on disablement")
g_spouse = function("g_spouse", "g^{(s)}_{#1}", "share of the accrued pension paid to a member's survivor")
waiting = symbol("waiting", "w", "years before a disability pension starts", integer=True, nonnegative=True)
married = symbol("married", "M", "chance that a member who dies leaves a spouse")
age_gap = symbol("age_gap", "u", "the spouse's age less the member's", integer=True)

_FOR_ONE = "for each 1 of accrued pension, at the start of the year of exit"
F_vested = quantity(
    "F_vested",
    x,
    g_vested(x) * npm(x + 1, r - x - 1) * v ** (r - x) * a_due(r),
    "{}^{v}F_{#1}",
    f"value of a leaver's deferred pension, {_FOR_ONE}",
)
F_disability = quantity(
    "F_disability",
    x,
    g_disability(x) * npm_disabled(x + 1, waiting) * v ** (waiting + 1) * a_disabled(x + waiting + 1),
    "{}^{d}F_{#1}",
    f"value of a disability pension, {_FOR_ONE}",
)
F_spouse = quantity(
    "F_spouse",
    x,
    married * g_spouse(x) * v * a_spouse(x + age_gap + 1),
    "{}^{s}F_{#1}",
    f"value of a spouse's pension, {_FOR_ONE}",
)
F_retirement = quantity(
    "F_retirement", r, a_due(r), "{}^{r}F_{#1}", "value of a retirement pension of 1 as it starts"
)

_ONE_YEAR = "term cost: value of the {} pensions that arise in one year"
TC_vested = quantity(
    "TC_vested", x, B(x) * qt(x) * F_vested(x), "{}^{v}(TC)_{#1}", _ONE_YEAR.format("vested")
)
TC_disability = quantity(
    "TC_disability", x, B(x) * qd(x) * F_disability(x), "{}^{d}(TC)_{#1}", _ONE_YEAR.format("disability")
)
TC_spouse = quantity(
    "TC_spouse", x, B(x) * qm(x) * F_spouse(x), "{}^{s}(TC)_{#1}", _ONE_YEAR.format("spouses'")
)


def _over_service(yearly: Expr, first: Expr = x) -> Expr:
    """The value at x of an amount that falls due at each age k in service, from `first` on."""
    return Sum(yearly * npT(x, k - x) * v ** (k - x), (k, first, r - 1))


PVFB_vested = quantity(
    "PVFB_vested",
    x,
    _over_service(TC_vested(k)),
    "{}^{v}(PVFB)_{#1}",
    "value of the pension that leaving may bring",
)
PVFB_disability = quantity(
    "PVFB_disability",
    x,
    _over_service(TC_disability(k)),
    "{}^{d}(PVFB)_{#1}",
    "value of the pension that disablement may bring",
)
PVFB_spouse = quantity(
    "PVFB_spouse",
    x,
    _over_service(TC_spouse(k)),
    "{}^{s}(PVFB)_{#1}",
    "value of the pension that death in service may bring",
)
PVFB_total = quantity(
    "PVFB_total",
    x,
    PVFB(x) + PVFB_vested(x) + PVFB_disability(x) + PVFB_spouse(x),
    "{}^{T}(PVFB)_{#1}",
    "value of the retirement and ancillary pensions together",
)


def _total(kind: str, code: str, definition: Expr) -> Any:
    return of_method(kind, code, definition, suffix="_total", mark="T", scope=" with ancillary benefits")


def _allocated(share: Expr) -> Expr:
    """The value of this year's share of the pension of each later exit, at age k."""
    return _over_service(share * (qt(k) * F_vested(k) + qd(k) * F_disability(k) + qm(k) * F_spouse(k)), x + 1)


NC_AB_total = _total("NC", "AB", NC_AB(x) + _allocated(b(x)))
NC_BD_total = _total("NC", "BD", NC_BD(x) + _allocated(B(k) / (k - y)))
NC_BP_total = _total("NC", "BP", NC_BP(x) + _allocated(B(k) * s(x) / S(k)))
NC_CD_total = _total("NC", "CD", PVFB_total(y) / aT(y, r - y))
NC_CP_total = _total("NC", "CP", s(x) * PVFB_total(y) / (s(y) * saT(y, r - y)))
AL_CD_total = _total("AL", "CD", PVFB_total(x) - NC_CD_total(x) * aT(x, r - x))
AL_CP_total = _total("AL", "CP", PVFB_total(x) - NC_CP_total(x) * saT(x, r - x))
