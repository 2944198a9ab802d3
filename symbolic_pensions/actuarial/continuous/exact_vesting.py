"""Nesbitt's (1982) plan in which a member who leaves, for any cause, takes the accrued liability.

A member's cost and reserve are arbitrary functions, fixed by the facts `exact_vesting`. `solved` puts in
the formulas that nesbitt1982 (17) and (18) prove for them.
"""

from sympy import Basic, Eq, Integral, Lambda, exp, oo

from symbolic_pensions.actuarial.continuous.accrual import M, m
from symbolic_pensions.actuarial.continuous.growth import theta
from symbolic_pensions.actuarial.continuous.methods import CostMethod
from symbolic_pensions.actuarial.continuous.plan import a, a_r, delta, l, mu, r, t, u, x, y
from symbolic_pensions.actuarial.continuous.unit import A_x, P_x, V_x, over_members, potential_pensions
from symbolic_pensions.actuarial.quantity import function, quantity
from symbolic_pensions.kernel.syntax import forall, substitute

__all__ = [
    *("Aw_x", "Bw", "IPw", "Paw", "Paw_x", "Pw", "Pw_x", "Vw", "Vw_x", "aAw", "cost_is_returned"),
    *("exact_vesting", "perpetuity", "savings_fund", "solution", "solved", "starts_empty", "vA_x", "vP"),
    *("vP_x", "vPa", "vPa_x", "vV_x", "vaA", "vaV"),
]

# A name that starts with v is for the whole vested plan (a tilde in print); w marks the vesting component.
vP_x = function("vP_x", r"\tilde{P}_{#1}", "a member's rate of normal cost under exact vesting")
vV_x = function("vV_x", r"\tilde{V}_{#1}", "a member's accrued liability under exact vesting")

_leaves = 1 - l(r) / l(x)
savings_fund = forall(Eq(vV_x(x).diff(x), vP_x(x) + delta * vV_x(x)), (x, a, r))
starts_empty = Eq(vV_x(a), 0)
cost_is_returned = forall(Eq(vP_x(x), P_x(x) + vP_x(x) * _leaves), (x, a, r))
exact_vesting = (savings_fund, starts_empty, cost_is_returned)

Pw_x = quantity("Pw_x", x, vP_x(x) * _leaves, "(Pw)_{#1}", "a member's normal cost of vesting")
Vw_x = quantity("Vw_x", x, vV_x(x) - V_x(x), "(Vw)_{#1}", "a member's accrued liability for vesting")
Aw_x = quantity(
    "Aw_x",
    x,
    Integral(exp(-delta * (y - x)) * l(y) / l(x) * mu(y) * vV_x(y), (y, x, r)),
    "(Aw)_{#1}",
    "value of a member's benefit on leaving",
)
vA_x = quantity("vA_x", x, A_x(x) + Aw_x(x), r"\tilde{A}_{#1}", "value of all a member's benefits")
vPa_x = quantity(
    "vPa_x", x, vA_x(x) - vV_x(x), r"(\tilde{P}a)_{#1}", "value of a member's future costs, with vesting"
)
Paw_x = quantity("Paw_x", x, Aw_x(x) - Vw_x(x), "(Pa{:}w)_{#1}", "value of a member's future vesting costs")

vP = quantity("vP", t, over_members(vP_x(x)), r"\tilde{P}(#1)", "rate of normal cost under exact vesting")
vaV = quantity("vaV", t, over_members(vV_x(x)), r"(a\tilde{V})(#1)", "accrued liability under exact vesting")
vaA = quantity("vaA", t, over_members(vA_x(x)), r"(a\tilde{A})(#1)", "value of all active members' benefits")
vPa = quantity("vPa", t, over_members(vPa_x(x)), r"(\tilde{P}a)(#1)", "value of future costs, with vesting")
Pw = quantity("Pw", t, over_members(Pw_x(x)), "(Pw)(#1)", "rate of normal cost of vesting")
Vw = quantity("Vw", t, over_members(Vw_x(x)), "(Vw)(#1)", "accrued liability for vesting")
aAw = quantity("aAw", t, over_members(Aw_x(x)), "(aAw)(#1)", "value of the benefits on leaving")
Paw = quantity("Paw", t, over_members(Paw_x(x)), "(Pa{:}w)(#1)", "value of future vesting costs")
Bw = quantity("Bw", t, over_members(mu(x) * vV_x(x)), "(Bw)(#1)", "rate of outgo to those who leave")
IPw = quantity(
    "IPw", t, potential_pensions(a, t) * Aw_x(a), "{}^{I}(Pw)(#1)", "rate of vesting cost if met at entry"
)
perpetuity = quantity(
    "perpetuity",
    (),
    Integral(exp(-theta * u), (u, 0, oo)),
    r"\bar{a}_{\angl{\infty}}",
    "perpetuity at the net force",
)

_discounted = exp(-delta * (r - x)) * a_r
solution = {vP_x: Lambda(x, _discounted * m(x)), vV_x: Lambda(x, _discounted * M(x))}


def solved(expr: Basic, method: CostMethod) -> Basic:
    """`expr` under a cost method, with a member's cost and reserve written out, ready for `lambdify`."""
    if any((method.at_entry, method.at_retirement)):
        raise ValueError(
            "exact vesting is defined for a purchase density, with no mass at entry or retirement"
        )
    return method.of(substitute(expr, solution))
