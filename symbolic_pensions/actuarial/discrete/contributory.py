"""One member's liabilities in a contributory plan with vesting, after Tino (1972).

The first argument of each function is the member, and the second is the age. Future values are those
expected at the valuation. Exits, and payments on them, fall at the start of a year of age.
"""

from sympy import Expr, Sum

from symbolic_pensions.actuarial.discrete.ages import k, r, x
from symbolic_pensions.actuarial.discrete.interest import v
from symbolic_pensions.actuarial.discrete.members import h, pension_of
from symbolic_pensions.actuarial.discrete.survival import l, lT, qT
from symbolic_pensions.actuarial.discrete.vesting import abar
from symbolic_pensions.actuarial.quantity import function, quantity, symbol

__all__ = [
    "L_EEC",
    "L_FS",
    "L_RC",
    "L_V",
    "TL",
    "VE",
    "VL",
    "D_service",
    "L_pension",
    "balance",
    "contribution",
    "credited",
    "leaver_value",
    "pay",
    "q",
    "vested_pension",
    "while_in_service",
    "withdrawal",
]

q = function("q", "q_{#1}", "chance of dying in service within the year")
withdrawal = quantity("withdrawal", x, qT(x) - q(x), "w_{#1}", "chance of any other exit within the year")
D_service = quantity("D_service", x, v**x * lT(x), "D^{t}_{#1}", "members in service, discounted to age 0")

credited = symbol("credited", "j", "rate of interest credited on members' contributions")
VE = function("VE", r"\mathit{VE}^{#1}_{#2}", "1 if the member is vested at this age, and otherwise 0")
vested_pension = function("vested_pension", "B^{#1}_{#2}", "pension that the member keeps on leaving")
balance = function("balance", "C^{#1}_{#2}", "the member's contributions so far, with interest")
contribution = function(
    "contribution", r"\gamma^{#1}_{#2}", "the member's contribution for the year just ended"
)
pay = function("pay", "S^{#1}_{#2}", "the member's salary for the year of age", positive=True)


def while_in_service(payment: Expr) -> Expr:
    """The value at age x of a payment at each age k before retirement, made if the member is in service."""
    return Sum(D_service(k) * payment, (k, x, r - 1)) / D_service(x)


_lives_to_retire = l(r) / l(x)
leaver_value = quantity(
    "leaver_value",
    (h, x),
    vested_pension(h, x) * v ** (r - x) * _lives_to_retire * abar(r) + balance(h, x) * (1 - _lives_to_retire),
    "K^{#1}_{#2}",
    "value of a vested leaver's pension, and of the refund on death before it starts",
)
VL = quantity(
    "VL",
    (h, x),
    leaver_value(h, x) - balance(h, x),
    r"\mathit{VL}^{#1}_{#2}",
    "the employer's part of a vested leaver's benefits",
)

L_pension = quantity(
    "L_pension",
    (h, x),
    pension_of(h) * D_service(r) / D_service(x) * abar(r),
    "L^{R,#1}_{#2}",
    "value of the retirement pension",
)
L_V = quantity(
    "L_V",
    (h, x),
    while_in_service(VE(h, k) * withdrawal(k) * VL(h, k)),
    "L^{V,#1}_{#2}",
    "value of the employer's future vesting term costs",
)
L_RC = quantity(
    "L_RC",
    (h, x),
    while_in_service((q(k) + withdrawal(k)) * balance(h, k)),
    "L^{RC,#1}_{#2}",
    "value of the refunds of contributions on death and withdrawal",
)
L_EEC = quantity(
    "L_EEC",
    (h, x),
    Sum(D_service(k) * contribution(h, k), (k, x + 1, r)) / D_service(x),
    "L^{EEC,#1}_{#2}",
    "value of the member's future contributions",
)
L_FS = quantity("L_FS", (h, x), while_in_service(pay(h, k)), "L^{FS,#1}_{#2}", "value of future salaries")
TL = quantity(
    "TL",
    (h, x),
    L_pension(h, x) + L_V(h, x) + L_RC(h, x) - L_EEC(h, x) - balance(h, x),
    r"\mathit{TL}^{#1}_{#2}",
    "the employer's total liability for the member",
)
