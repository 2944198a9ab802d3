"""The seven projections, as inputs to the general one."""

from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from sympy import Eq

from symbolic_pensions import lambdify, read_table, substitute
from symbolic_pensions.actuarial.discrete.ages import t, x, y
from symbolic_pensions.actuarial.discrete.benefits import accrual, career_average
from symbolic_pensions.actuarial.discrete.interest import growth, i
from symbolic_pensions.actuarial.discrete.projection import Assumptions, Plan, Projection
from symbolic_pensions.actuarial.discrete.salary import s
from symbolic_pensions.actuarial.discrete.two_funds import C1, C2, F1, F2

ENTRY, RETIREMENT, YEARS, MERIT = 30, 65, 125, 0.025
SHOCK = range(16, 26)
MILLION = 1e6

# His final salary is that of the attained age, one rise beyond the last salary paid.
FINAL_SALARY = accrual * (x - y) * s(x)


class Case(NamedTuple):
    title: str
    interest: float = 0.06
    salary_rise: float = 0.04
    pension: Any = FINAL_SALARY
    pension_increase: float = 0
    entrant_growth: float = 0
    mature: bool = True
    shock: bool = False


CASES = {
    1: Case("A mature group without inflation", interest=0.045, salary_rise=MERIT),
    2: Case("An immature group without inflation", interest=0.045, salary_rise=MERIT, mature=False),
    3: Case("A mature group with steady inflation"),
    4: Case("Steady inflation, and pensions that rise by 1% a year", pension_increase=0.01),
    5: Case("Rising pensions, and 2% more entrants each year", pension_increase=0.01, entrant_growth=0.02),
    6: Case("An immature group through ten years of high inflation", mature=False, shock=True),
    7: Case(
        "The same ten years in a career average plan", pension=career_average(x), mature=False, shock=True
    ),
}


def inflation(salary_rise: float) -> float:
    """What is left of a member's yearly rise when merit is taken out."""
    return (1 + salary_rise) / (1 + MERIT) - 1


def project(case: Case) -> Projection:
    table = read_table("soa:818")
    lives = {age: 100 * table.l(age) / table.l(RETIREMENT) for age in range(ENTRY, RETIREMENT)}
    immature = {age: count * min(1, 0.05 * (RETIREMENT - age)) for age, count in lives.items()}
    shock = SHOCK if case.shock else ()
    return Projection(
        Plan(
            ENTRY,
            RETIREMENT,
            substitute(case.pension, {accrual: 0.01}),
            pension_increase=case.pension_increase,
        ),
        Assumptions(table, case.interest, merit=MERIT, pay_inflation=inflation(case.salary_rise)),
        years=YEARS,
        entrants=lambda year: lives[ENTRY] * (1 + case.entrant_growth) ** (year - 1),
        entry_salary=10_000,
        members=None if case.mature else immature,
        returns=dict.fromkeys(shock, 0.07),
        pay_inflation=dict.fromkeys(shock, inflation(0.075)),
    )


@cache
def rows(number: int) -> dict[int, dict[str, float]]:
    """One of his tables, by year and column, in millions of dollars."""
    plan = project(CASES[number])
    terminal, unit_credit, frozen = (
        plan.terminal_funding(),
        plan.individual("BD"),
        plan.frozen_initial_liability(),
    )
    columns = {
        "payroll": plan.payroll / MILLION,
        "plan_termination_liability": plan.termination_liability / MILLION,
        "paygo_benefits": plan.benefits / MILLION,
        "tf_contribution": terminal.contribution / MILLION,
        "tf_fund": terminal.fund / MILLION,
        "uc_normal_cost": unit_credit.normal_cost / MILLION,
        "uc_past_service": unit_credit.past_service / MILLION,
        "uc_fund": unit_credit.fund / MILLION,
        "fil_normal_cost_pct": 100 * frozen.normal_cost / plan.payroll,
        "fil_past_service": frozen.past_service / MILLION,
        "fil_fund": frozen.fund / MILLION,
    }
    return {
        year: {name: float(column[year - 1]) for name, column in columns.items()}
        for year in range(1, YEARS + 1)
    }


def contribution(row: dict[str, float], method: str) -> float:
    """The whole contribution of a row under "tf", "uc" or "fil"."""
    return {
        "tf": row["tf_contribution"],
        "uc": row["uc_normal_cost"] + row["uc_past_service"],
        "fil": row["fil_normal_cost_pct"] / 100 * row["payroll"] + row["fil_past_service"],
    }[method]


def both_sides(equation: Eq, number: int, year: int) -> tuple[float, float]:
    """A yearly theorem in one year of a table, with frozen initial liability first and unit credit second."""
    case, table = CASES[number], rows(number)
    functions = {}
    for C, F, method in ((C1, F1, "fil"), (C2, F2, "uc")):
        functions[C] = _by_year([contribution(row, method) for row in table.values()])
        functions[F] = _by_year([0, *(row[f"{method}_fund"] for row in table.values())])
    steady_growth = (1 + inflation(case.salary_rise)) * (1 + case.entrant_growth) - 1
    left, right = lambdify((t, i, growth), equation.args, functions)(year, case.interest, steady_growth)
    return left, right


def _by_year(values: list[float]) -> Callable[[Any], Any]:
    return lambda year: np.array(values)[np.asarray(year, dtype=int) - 1]
