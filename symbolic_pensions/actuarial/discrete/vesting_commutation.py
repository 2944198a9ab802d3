"""Bloch and Purnell's (1972) functions of the withdrawal rates alone, and the liabilities they value.

The formulas make sense when i > -1 and every rate of withdrawal is below 1.
"""

from collections.abc import Callable

from sympy import Expr, Max, Product, Sum

from symbolic_pensions.actuarial.discrete.ages import j, k, r, x, y, z
from symbolic_pensions.actuarial.discrete.interest import v
from symbolic_pensions.actuarial.discrete.survival import l
from symbolic_pensions.actuarial.quantity import function, quantity, symbol

__all__ = [
    "AB",
    "APL",
    "AVL",
    "FSB",
    "FSCP",
    "FSCV",
    "AVL_graded",
    "D",
    "Dt",
    "TVL_career",
    "TVL_unit",
    "a_monthly",
    "c_v",
    "deferred",
    "deferred_t",
    "grading",
    "lt",
    "m_v",
    "q_bar",
    "r_v",
    "stays",
    "term_cost",
    "unit_benefit",
    "w",
]

w = function("w", "w_{#1}", "yearly rate of withdrawal, were it the only exit")
stays = quantity(
    "stays", x, Product(1 - w(j), (j, x, r - 1)), "t_{#1}", "chance of not withdrawing before retirement"
)
c_v = quantity("c_v", x, w(x) / stays(x), "c^{v}_{#1}", "withdrawals in the year for each member who stays")
m_v = quantity("m_v", x, Sum(c_v(k), (k, x, r - 1)), "m^{v}_{#1}", "sum of c from this age on")
r_v = quantity("r_v", x, Sum(m_v(k), (k, x, r - 1)), "r^{v}_{#1}", "sum of m from this age on")

D = quantity("D", x, v**x * l(x), "D_{#1}", "lives, discounted to age 0")
lt = quantity("lt", x, l(x) / stays(x), "l^{t}_{#1}", "members in service")
Dt = quantity("Dt", x, D(x) / stays(x), "D^{t}_{#1}", "members in service, discounted to age 0")
q_bar = quantity(
    "q_bar", x, 1 - lt(x + 1) / lt(x), r"\bar{q}_{#1}", "chance of death or withdrawal in the year"
)

a_monthly = symbol("a_monthly", r"\ddot{a}^{(12)}_{r}", "value at retirement of 1 a year, paid monthly")
deferred = quantity(
    "deferred",
    x,
    D(r) / D(x) * a_monthly,
    r"{}_{r-#1|}\ddot{a}^{(12)}_{#1}",
    "deferred annuity, discounted for interest and mortality",
)
deferred_t = quantity(
    "deferred_t",
    x,
    Dt(r) / Dt(x) * a_monthly,
    r"{}_{r-#1|}\ddot{a}^{(12)t}_{#1}",
    "deferred annuity, discounted for withdrawals as well",
)

AB = function("AB", r"\mathit{AB}_{#1}", "accrued pension")
FSB = function("FSB", r"\mathit{FSB}_{#1}", "pension for each future year of service, at present pay")
unit_benefit = symbol("unit_benefit", "B", "pension for a year of service")
grading = function("grading", "g_{#1}", "vested share of the accrued pension")


def _vested_leavers(pension: Callable[[Expr], Expr]) -> Expr:
    """The value at x of the pensions of all who will withdraw once vested, by age at exit."""
    return Sum(Dt(k) / Dt(x) * w(k) * pension(k) * deferred(k), (k, Max(x, z), r - 1))


APL = quantity("APL", x, AB(x) * deferred_t(x), r"\mathit{APL}_{#1}", "accrued pension liability")
term_cost = quantity(
    "term_cost",
    x,
    w(x) * AB(x) * deferred(x),
    r"\mathit{TC}_{#1}",
    "cost of the pensions of this year's vested leavers",
)
AVL = quantity("AVL", x, _vested_leavers(lambda _: AB(x)), r"\mathit{AVL}_{#1}", "accrued vesting liability")
AVL_graded = quantity(
    "AVL_graded",
    x,
    grading(x) * AVL(x),
    r"\mathit{AVL}^{g}_{#1}",
    "accrued vesting liability under graded vesting",
)
FSCP = quantity(
    "FSCP",
    x,
    (AB(x + 1) - AB(x)) * deferred_t(x),
    r"\mathit{FSCP}_{#1}",
    "cost of the pension that accrues in the year",
)
FSCV = quantity(
    "FSCV",
    x,
    (grading(x + 1) * FSCP(x) + (grading(x + 1) - grading(x)) * APL(x)) * m_v(Max(x, z)),
    r"\mathit{FSCV}_{#1}",
    "cost of vesting the year's accrual, and of the year's rise in the vested share",
)
TVL_unit = quantity(
    "TVL_unit",
    x,
    _vested_leavers(lambda age: unit_benefit * (age - y)),
    r"\mathit{TVL}_{#1}",
    "total vesting liability of a unit benefit plan",
)
TVL_career = quantity(
    "TVL_career",
    x,
    _vested_leavers(lambda age: AB(x) + (age - x) * FSB(x)),
    r"\mathit{TVL}^{\mathrm{CA}}_{#1}",
    "total vesting liability of a career average plan, with no further rises in pay",
)
