"""A plan's active members, and the aggregate methods, which divide totals where the others total quotients.

The census has `cells` rows. Row h stands for `lives(h)` members who are alike in age, entry, pay and pension.
"""

from typing import Any

from sympy import Expr, Lambda, Sum

from symbolic_pensions.actuarial.discrete.ages import r, t, x, y
from symbolic_pensions.actuarial.discrete.annuities import aT, saT
from symbolic_pensions.actuarial.discrete.benefits import B, b
from symbolic_pensions.actuarial.discrete.cost_methods import TITLES
from symbolic_pensions.actuarial.discrete.liabilities import PVFB
from symbolic_pensions.actuarial.discrete.salary import S, s
from symbolic_pensions.actuarial.discrete.unfunded import Assets
from symbolic_pensions.actuarial.quantity import function, quantity, symbol
from symbolic_pensions.kernel.syntax import substitute

__all__ = [
    "AGGREGATE_NC",
    "AGGREGATE_TC",
    "age_of",
    "cells",
    "entry_of",
    "h",
    "lives",
    "of_row",
    "pay_of",
    "pension_of",
    "plan_total",
]

h = symbol("h", meaning="a row of the census", integer=True)
cells = symbol("cells", "H", "rows in the census", integer=True, positive=True)
lives = function("lives", r"\ell_{#1}", "members in the row", positive=True)
age_of = function("age_of", "x_{#1}", "attained age in the row", integer=True)
entry_of = function("entry_of", "y_{#1}", "age at entry in the row", integer=True)
pay_of = function("pay_of", "s^{[#1]}_{#2}", "salary in the row, by age", positive=True)
pension_of = function("pension_of", "B^{[#1]}_{#2}", "accrued pension in the row, by age")


def of_row(formula: Expr) -> Expr:
    """A formula about one member, for a member of row h."""
    return substitute(
        formula, {x: age_of(h), y: entry_of(h), s: Lambda(x, pay_of(h, x)), B: Lambda(x, pension_of(h, x))}
    )


def plan_total(formula: Expr) -> Expr:
    """A formula about one member, added over the census."""
    return Sum(lives(h) * of_row(formula), (h, 1, cells))


def _total(name: str, formula: Expr, shown: str, what: str) -> Expr:
    return quantity(f"total_{name}", (), plan_total(formula), rf"\Sigma[{shown}]", f"census total of {what}")


_members = quantity("total_members", (), Sum(lives(h), (h, 1, cells)), r"\Sigma[1]", "members in the census")
_accruals = _total("accruals", b(x), "b_x", "this year's accruals")
_payroll = _total("payroll", s(x), "s_x", "this year's salaries")
_value = _total("value", PVFB(x), "(PVFB)_x", "the value of benefits")
_at_entry = _total("value_at_entry", PVFB(y), "(PVFB)_y", "the value of benefits at entry")
_level = r"\ddot{a}^T_{%s:\angl{r-%s}}"
_by_pay = r"s_%s\,{}^s\ddot{a}^T_{%s:\angl{r-%s}}"

_NORMAL_COSTS = {
    "AB": _accruals * _value / _total("pensions", B(r), "B_r", "projected pensions"),
    "BD": _members * _value / _total("service", r - y, "r-y", "service from entry to retirement"),
    "BP": _payroll * _value / _total("pay", S(r), "S_r", "pay from entry to retirement"),
    "CD": _members
    * _at_entry
    / _total("annuity_at_entry", aT(y, r - y), _level % ("y", "y"), "service annuities at entry"),
    "CP": _payroll
    * _at_entry
    / _total("pay_at_entry", s(y) * saT(y, r - y), _by_pay % ("y", "y", "y"), "the value of pay at entry"),
}
# The share of all that is not yet funded which this year pays.
_SHARES = {
    "AB": _accruals / _total("future_accruals", B(r) - B(x), "B_r-B_x", "future accruals"),
    "BD": _members / _total("future_service", r - x, "r-x", "years to retirement"),
    "BP": _payroll / _total("future_pay", S(r) - S(x), "S_r-S_x", "pay until retirement"),
    "CD": _members / _total("annuity", aT(x, r - x), _level % ("x", "x"), "service annuities"),
    "CP": _payroll
    / _total("pay_value", s(x) * saT(x, r - x), _by_pay % ("x", "x", "x"), "the value of future pay"),
}

AGGREGATE_NC: dict[str, Expr] = {
    code: quantity(
        f"NC_A{code}",
        (),
        cost,
        rf"{{}}^{{A{code}\,r}}(NC)",
        f"normal cost of the plan (aggregate {TITLES[code]})",
    )
    for code, cost in _NORMAL_COSTS.items()
}
AGGREGATE_TC: dict[str, Any] = {
    code: quantity(
        f"TC_A{code}",
        t,
        share * (_value - Assets(t)),
        rf"{{}}^{{A{code}\,r}}(TC)_{{#1}}",
        f"normal and supplemental cost of the plan in one (aggregate {TITLES[code]})",
    )
    for code, share in _SHARES.items()
}
