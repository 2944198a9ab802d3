"""A plan's active members, and the aggregate methods, which divide totals where the others total quotients.

Member h of the census stands for `lives(h)` people who are alike in age, entry, pay and pension.
"""

from typing import Any

from sympy import Expr, Lambda, Sum

from symbolic_pensions.actuarial.discrete.ages import j, r, t, x, y
from symbolic_pensions.actuarial.discrete.annuities import aT, saT
from symbolic_pensions.actuarial.discrete.benefits import B, b
from symbolic_pensions.actuarial.discrete.cost_methods import TITLES
from symbolic_pensions.actuarial.discrete.liabilities import PVFB
from symbolic_pensions.actuarial.discrete.members import age_of, entry_age_of, h, over_members
from symbolic_pensions.actuarial.discrete.salary import S, s
from symbolic_pensions.actuarial.discrete.unfunded import Assets
from symbolic_pensions.actuarial.quantity import function, quantity
from symbolic_pensions.kernel.syntax import substitute

__all__ = [
    "AGGREGATE_NC",
    "AGGREGATE_TC",
    "YEARS_SHARE",
    "accrued_of",
    "lives",
    "of_member",
    "pay_of",
    "plan_total",
]

lives = function("lives", r"\ell_{#1}", "people for whom a member of the census stands", positive=True)
pay_of = function("pay_of", "s^{[#1]}_{#2}", "a member's salary, by age", positive=True)
accrued_of = function("accrued_of", "B^{[#1]}_{#2}", "a member's accrued pension, by age")


def of_member(formula: Expr) -> Expr:
    """A formula about one member, for member h."""
    return substitute(
        formula,
        {x: age_of(h), y: entry_age_of(h), s: Lambda(x, pay_of(h, x)), B: Lambda(x, accrued_of(h, x))},
    )


def plan_total(formula: Expr) -> Expr:
    """A formula about one member, added over the census."""
    return over_members(lives(h) * of_member(formula))


def total_cost(share: Expr, value: Expr) -> Expr:
    """What an aggregate method pays in year t: a share of the value of benefits that the fund lacks."""
    return share * (value - Assets(t))


def _total(name: str, formula: Expr, shown: str, what: str) -> Expr:
    return quantity(f"total_{name}", (), plan_total(formula), rf"\Sigma[{shown}]", f"census total of {what}")


_members = quantity("total_members", (), over_members(lives(h)), r"\Sigma[1]", "members in the census")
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
YEARS_SHARE = {
    "AB": _accruals / _total("future_accruals", B(r) - B(x), "B_r-B_x", "future accruals"),
    "BD": _members / _total("future_service", r - x, "r-x", "years to retirement"),
    "BP": _payroll / _total("future_pay", Sum(s(j), (j, x, r - 1)), "S_r-S_x", "pay until retirement"),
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
        total_cost(share, _value),
        rf"{{}}^{{A{code}\,r}}(TC)_{{#1}}",
        f"normal and supplemental cost of the plan in one (aggregate {TITLES[code]})",
    )
    for code, share in YEARS_SHARE.items()
}
