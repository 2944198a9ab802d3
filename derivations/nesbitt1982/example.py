"""A worked example: what exact vesting costs beside a pure pension, on 1971 GAM male."""

from collections.abc import Iterator
from functools import cache
from typing import Any

from sympy import Expr, Lambda, Min, Rational, exp

from symbolic_pensions import Section, function, lambdify, read_table, substitute
from symbolic_pensions.actuarial.continuous.exact_vesting import Bw, solved, vA_x, vaV, vP, vP_x, vV_x
from symbolic_pensions.actuarial.continuous.funding import TP, P, aV
from symbolic_pensions.actuarial.continuous.growth import tau
from symbolic_pensions.actuarial.continuous.methods import CostMethod, entry_age_level, unit_credit
from symbolic_pensions.actuarial.continuous.plan import a, beta, delta, h, l, r, t, x
from symbolic_pensions.actuarial.continuous.unit import A_x, P_x, V_x

section = Section(
    "What exact vesting costs",
    "This example is ours. Members join at 30 and retire at 65 on a level pension. Mortality is 1971 GAM "
    "male (SOA 818), the force of interest is 6%, and new pensions grow at a force of 4%.",
)

survivors = function("survivors")
BASIS = {a: 30, r: 65, t: 0, delta: Rational(6, 100), tau: Rational(4, 100), beta: Lambda(x, 1)}
METHODS = {"Unit credit": unit_credit, "Entry age": entry_age_level}


@cache
def _table() -> Any:
    return read_table("soa:818")


def evaluate(values: tuple[Expr, ...], method: CostMethod, withdrawal: float = 0, age: float = 0) -> Any:
    """`values` on the basis, where members also withdraw at a constant force until they retire."""
    lives = Lambda(x, survivors(x) * exp(-withdrawal * Min(x, r)))
    model = {l: lives, h: Lambda(t, exp(tau * t))}
    formulas = [substitute(substitute(solved(value, method), model), BASIS) for value in values]
    return lambdify(x, formulas, {survivors: _table().l})(age)


BY_AGE = {
    "pure_cost": P_x(x),
    "vested_cost": vP_x(x),
    "pure_liability": V_x(x),
    "vested_liability": vV_x(x),
    "pure_benefits": A_x(x),
    "vested_benefits": vA_x(x),
}
member_costs = section.table(
    "1",
    "One member under unit credit, for a pension of 1",
    {"age": "Age", **BY_AGE},
    lambda: ((age, *evaluate(tuple(BY_AGE.values()), unit_credit, age=age)) for age in range(30, 66, 5)),
    groups=[("", 1), ("Normal cost", 2), ("Liability", 2), ("Benefits", 2)],
    decimals=4,
    says="Death is the only decrement, so exact vesting pays the reserve on death in service.",
)

GROUP = {
    "pure_cost": P(t),
    "vested_cost": vP(t),
    "pure_liability": aV(t),
    "vested_liability": vaV(t),
    "outgo": Bw(t),
}


def costs() -> Iterator[tuple[Any, ...]]:
    ratios = (*(value / TP(t) for value in GROUP.values()), 100 * (vP(t) / P(t) - 1))
    for name, method in METHODS.items():
        for percent in (0, 2, 5):
            yield name, percent, *evaluate(ratios, method, Rational(percent, 100))


group_costs = section.table(
    "2",
    "The active group, per unit of terminal funding cost",
    {"method": "Method", "withdrawal_percent": "Withdrawal, %", **GROUP, "extra_percent": "Extra cost, %"},
    costs,
    decimals={**dict.fromkeys(GROUP, 3), "withdrawal_percent": 0, "extra_percent": 1},
    says="Withdrawal is a constant force until 65, on top of mortality. The last column is the increase "
    "in normal cost. The entry age density is that of a level cost for the pure pension.",
)
