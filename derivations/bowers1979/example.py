"""The numerical example that the paper asks for, computed from the expressions of its theorems."""

from collections.abc import Iterator
from typing import Any

from sympy import Lambda, Rational, S, exp

from symbolic_pensions import Section, lambdify, read_table, substitute
from symbolic_pensions.actuarial.continuous.funding import TP, P, Pa, aA, aV
from symbolic_pensions.actuarial.continuous.growth import gamma, tau, theta
from symbolic_pensions.actuarial.continuous.methods import entry_age, initial, terminal, unit_credit
from symbolic_pensions.actuarial.continuous.plan import a, beta, delta, h, l, r, s, t, x
from symbolic_pensions.actuarial.continuous.retired import A, B, V

from .average_age import x_avg
from .payment_age import y_avg

POPULATION_GROWTH, SALARY_GROWTH = Rational("0.01"), Rational("0.03")
GROWTH = POPULATION_GROWTH + SALARY_GROWTH
PLAN = {
    a: 30,
    r: 65,
    t: 0,
    gamma: SALARY_GROWTH,
    tau: GROWTH,
    delta: theta + GROWTH,
    h: Lambda(t, exp(GROWTH * t)),
    s: Lambda(x, S.One),
    beta: Lambda(x, S.One),
}
METHODS = {"Initial": initial, "Entry age": entry_age, "Pro rata": unit_credit, "Terminal": terminal}
NET_FORCES = (0.02, 0.0, -0.02)

ACTIVE = {
    "average_age": x_avg,
    "future_pensions": aA(t) / TP(t),
    "normal_cost": P(t) / TP(t),
    "liability": aV(t) / TP(t),
    "future_normal_costs": Pa(t) / TP(t),
}
WHOLE = {
    "payment_age": y_avg,
    "future_pensions": A(t) / B(t),
    "normal_cost": P(t) / B(t),
    "liability": V(t) / B(t),
}


def by_method(formulas: dict[str, Any], net_forces: Any) -> dict[str, Any]:
    """For each cost method, the values of each formula at these net forces."""
    lives = {l: read_table("soa:818").l}
    return {
        name: lambdify(theta, [substitute(method.of(f), PLAN) for f in formulas.values()], lives)(net_forces)
        for name, method in METHODS.items()
    }


def rows(formulas: dict[str, Any]) -> Iterator[tuple[Any, ...]]:
    values = by_method(formulas, NET_FORCES)
    for index, force in enumerate(NET_FORCES):
        for name, columns in values.items():
            yield force, name, *(column[index] for column in columns)


def average_ages() -> dict[str, Any]:
    forces = [step / 200 for step in range(-20, 21)]
    return {name: (forces, ages) for name, (ages,) in by_method({"age": x_avg}, forces).items()}


section = Section(
    "A worked example",
    "The paper has no numbers, and invites them. Members join at 30, retire at 65 and leave only by death, "
    "on the 1971 Group Annuity Mortality table for men (SOA 818) with deaths uniform within each year. "
    "The population grows at a force of 1% and salaries at 3%, with no merit scale, and pensions in "
    "payment are level. The force of interest is 6%, 4% or 2%: one for each of the paper's three cases.",
)
section.table(
    "1",
    "The average age and the four ratios, by cost method",
    {"theta": theta, "method": "Method", **ACTIVE},
    lambda: rows(ACTIVE),
    decimals={"normal_cost": 4},
    csv_decimals=6,
    says="The ratios come from definitions (1) to (6) by quadrature, not from the annuities certain.",
)
section.table(
    "2",
    "The whole group, by cost method",
    {"theta": theta, "method": "Method", **WHOLE},
    lambda: rows(WHOLE),
    decimals={"normal_cost": 4},
    csv_decimals=6,
)
section.plot(
    "3",
    "The average age of normal cost payment against the net force",
    average_ages,
    x_label=theta,
    y_label=x_avg,
    says="Growth stays as in the example and interest varies. The entry age density moves with it.",
)
