"""A year's gains under the frozen initial liability method, over any set of members, after Tino (1972).

The members are those in service at time 0. Indicators say what has become of each by time 1. The
analysis works on the values recorded for each member, which may be data or come `FROM_FORMULAS`.
"""

from typing import Any

from sympy import Expr, Lambda, Sum

from symbolic_pensions.actuarial.discrete.contributory import (
    L_FS,
    L_V,
    TL,
    VE,
    VL,
    balance,
    credited,
    pay,
    q,
    withdrawal,
)
from symbolic_pensions.actuarial.discrete.interest import i
from symbolic_pensions.actuarial.discrete.members import age_of, h, members, over_members
from symbolic_pensions.actuarial.quantity import function, quantity, symbol

__all__ = [
    "DG",
    "D_0",
    "D_1",
    "D_NE",
    "E_0",
    "E_1",
    "FROM_FORMULAS",
    "F_0",
    "IG",
    "NEG",
    "NG",
    "N_0",
    "N_1",
    "N_NE",
    "UL_0",
    "UL_1",
    "U_0",
    "U_1",
    "U_NE",
    "U_all",
    "active",
    "actual_FS",
    "actual_TL",
    "actual_V",
    "actual_VL",
    "deaths_gain_FS",
    "deaths_gain_TL",
    "deaths_gain_V",
    "died",
    "entrants",
    "expected_FS",
    "expected_TL",
    "expected_V",
    "left",
    "left_vested",
    "opening_FS",
    "opening_TL",
    "opening_V",
    "past_service",
    "payroll",
    "refund_gain",
    "salaries_gain_FS",
    "salaries_gain_TL",
    "salaries_gain_V",
    "vesting_gain",
    "withdrawals_gain_FS",
    "withdrawals_gain_TL",
    "withdrawals_gain_V",
]

died = function("died", r"\mathbf{1}^{#1}_{D}", "1 if the member died in the year, and otherwise 0")
left = function("left", r"\mathbf{1}^{#1}_{T}", "1 if the member withdrew in the year, and otherwise 0")
left_vested = function(
    "left_vested", r"\mathbf{1}^{#1}_{VT}", "1 if the member withdrew with a vested pension"
)
active = quantity(
    "active", h, 1 - died(h) - left(h), r"\mathbf{1}^{#1}_{A}", "1 if the member is still in service"
)

_now, _next = age_of(h), age_of(h) + 1


def _values(name: str, notation: str, what: str, **opening: bool) -> tuple[Any, Any, Any]:
    """What the two valuations record of one liability, member by member."""
    return (
        function(f"opening_{name}", f"{{}}^{{0}}{notation}", f"{what} at time 0", **opening),
        function(f"expected_{name}", f"{{}}^{{E}}{notation}", f"{what} at time 1, on expected salary"),
        function(f"actual_{name}", f"{{}}^{{A}}{notation}", f"{what} at time 1, on actual salary"),
    )


opening_V, expected_V, actual_V = _values("V", "L^{V,#1}", "vesting liability")
opening_FS, expected_FS, actual_FS = _values("FS", "L^{FS,#1}", "value of future salaries", positive=True)
opening_TL, expected_TL, actual_TL = _values("TL", r"\mathit{TL}^{#1}", "total liability")
actual_VL = function(
    "actual_VL", r"{}^{A}\mathit{VL}^{#1}", "liability set up for a new vested leaver, on actual salary"
)

# The values that the member's formulas give, for `substitute`.
FROM_FORMULAS = {
    opening_V: Lambda(h, L_V(h, _now)),
    expected_V: Lambda(h, L_V(h, _next)),
    opening_FS: Lambda(h, L_FS(h, _now)),
    expected_FS: Lambda(h, L_FS(h, _next)),
    opening_TL: Lambda(h, TL(h, _now)),
    expected_TL: Lambda(h, TL(h, _next)),
}


def _gains(name: str, what: str, expected: Expr, actual: Expr, vested: Expr) -> tuple[Expr, ...]:
    """The gains from withdrawal, death and salary in one liability."""
    sources: dict[str, tuple[str, Expr]] = {
        "w": ("withdrawals", over_members(left(h) * expected) - over_members(withdrawal(_now) * expected)),
        "q": ("deaths", over_members(died(h) * expected) - over_members(q(_now) * expected)),
        "S": ("salaries", over_members(active(h) * (expected - actual)) + vested),
    }
    return tuple(
        quantity(f"{cause}_gain_{name}", (), gain, f"G^{{{name}}}_{{{code}}}", f"gain from {cause} in {what}")
        for code, (cause, gain) in sources.items()
    )


_leavers = over_members(left_vested(h) * (VL(h, _now) - actual_VL(h)))
withdrawals_gain_V, deaths_gain_V, salaries_gain_V = _gains(
    "V", "the vesting liability", expected_V(h), actual_V(h), _leavers
)
withdrawals_gain_FS, deaths_gain_FS, salaries_gain_FS = _gains(
    "FS", "future pay", expected_FS(h), actual_FS(h), 0
)
withdrawals_gain_TL, deaths_gain_TL, salaries_gain_TL = _gains(
    "TL", "the total liability", expected_TL(h), actual_TL(h), _leavers
)
vesting_gain = quantity(
    "vesting_gain",
    (),
    (1 + i) * over_members(VE(h, _now) * withdrawal(_now) * VL(h, _now))
    - over_members(left_vested(h) * VL(h, _now)),
    "G_{VT}",
    "liabilities expected for new vested leavers, less those set up",
)
refund_gain = quantity(
    "refund_gain",
    (),
    (i - credited) * over_members((q(_now) + withdrawal(_now)) * balance(h, _now)),
    "G_{C}",
    "interest earned but not credited on the refunds expected",
)

UL_0 = symbol("UL_0", r"\mathit{UL}_{0}", "unfunded liability at time 0")
F_0 = symbol("F_0", "F_{0}", "fund at time 0, with the members' contributions")
past_service = symbol("past_service", r"\mathit{PSPyt}", "the year's past service payment, with interest")
IG = symbol("IG", r"\mathit{IG}", "gain from interest")

payroll = quantity("payroll", (), over_members(pay(h, _now)), "P_{0}", "salaries for the year")
E_0 = quantity("E_0", (), F_0 - over_members(balance(h, _now)), "E_{0}", "employer's assets at time 0")
N_0 = quantity(
    "N_0",
    (),
    over_members(opening_TL(h)) - UL_0 - E_0,
    "N_{0}",
    "value at time 0 of the employer's normal costs",
)
D_0 = quantity("D_0", (), over_members(opening_FS(h)), "D_{0}", "value at time 0 of future salaries")
U_0 = quantity("U_0", (), N_0 / D_0, "U_{0}", "normal cost at time 0, as a share of pay")

UL_1 = quantity("UL_1", (), UL_0 * (1 + i) - past_service, r"\mathit{UL}_{1}", "unfunded liability at time 1")
E_1 = quantity(
    "E_1",
    (),
    (E_0 + U_0 * payroll) * (1 + i) + past_service + IG + (i - credited) * over_members(balance(h, _now)),
    "E_{1}",
    "employer's assets at time 1",
)
N_1 = quantity(
    "N_1",
    (),
    over_members(active(h) * actual_TL(h)) + over_members(left_vested(h) * actual_VL(h)) - UL_1 - E_1,
    "N_{1}",
    "value at time 1 of the employer's normal costs",
)
D_1 = quantity(
    "D_1", (), over_members(active(h) * actual_FS(h)), "D_{1}", "value at time 1 of future salaries"
)
U_1 = quantity("U_1", (), N_1 / D_1, "U_{1}", "normal cost at time 1 as a share of pay, before new entrants")

NG = quantity(
    "NG",
    (),
    vesting_gain + withdrawals_gain_TL + deaths_gain_TL + refund_gain + salaries_gain_TL + IG,
    r"\mathit{NG}",
    "all gains in the numerator",
)
DG = quantity(
    "DG",
    (),
    withdrawals_gain_FS + deaths_gain_FS + salaries_gain_FS,
    r"\mathit{DG}",
    "all gains in the denominator",
)

entrants = symbol("entrants", "m", "how many members enter at time 1", integer=True, positive=True)
_new = (h, members + 1, members + entrants)
N_NE = quantity("N_NE", (), Sum(actual_TL(h), _new), "{}_{NE}N_{1}", "liability for the new entrants")
D_NE = quantity("D_NE", (), Sum(actual_FS(h), _new), "{}_{NE}D_{1}", "value of the new entrants' salaries")
U_NE = quantity("U_NE", (), N_NE / D_NE, "{}_{NE}U_{1}", "normal cost of the new entrants, as a share of pay")
NEG = quantity("NEG", (), U_0 * D_NE - N_NE, r"\mathit{NEG}", "gain from new entrants")
U_all = quantity(
    "U_all",
    (),
    (N_1 + N_NE) / (D_1 + D_NE),
    "{}_{A,NE}U_{1}",
    "normal cost at time 1 as a share of pay, with the new entrants",
)
