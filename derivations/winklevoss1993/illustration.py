"""One member's costs and liabilities under the five methods."""

from collections.abc import Callable
from typing import Any

from sympy import Expr, Lambda, Rational

from symbolic_pensions import Section, lambdify, read_table
from symbolic_pensions.actuarial.discrete.ages import r, x, y
from symbolic_pensions.actuarial.discrete.benefits import B, accrual, averaging, final_average
from symbolic_pensions.actuarial.discrete.cost_methods import METHODS
from symbolic_pensions.actuarial.discrete.interest import i
from symbolic_pensions.actuarial.discrete.liabilities import PVFB
from symbolic_pensions.actuarial.discrete.salary import s
from symbolic_pensions.actuarial.discrete.survival import l, lT

section = Section(
    "An illustration",
    "A member enters at 30 on a salary of 1, which rises 5% a year, and retires at 65 on 1.5% of the average "
    "of the last five salaries for each year of service. Interest is 8%. Mortality is 1971 GAM male (SOA "
    "table 818), and all exits from service together follow Sarason T-1 (SOA table 1926). These assumptions "
    "are ours.",
)

ENTRY, RETIREMENT = 30, 65
_BASIS = {y: ENTRY, r: RETIREMENT, i: 0.08, accrual: 0.015, averaging: 5}


def by_age(formula: Expr, ages: range) -> list[float]:
    functions = {
        l: read_table("soa:818").l,
        lT: read_table("soa:1926").l,
        s: Lambda(x, Rational(105, 100) ** (x - y)),
        B: Lambda(x, final_average(x)),
    }
    return list(lambdify((x, *_BASIS), formula, functions)(list(ages), *_BASIS.values()))


def _curves(formula: Callable[[Any], Expr], ages: range) -> dict[Any, Any]:
    return {code: (list(ages), by_age(formula(method), ages)) for code, method in METHODS.items()}


def normal_costs() -> dict[Any, Any]:
    return _curves(lambda method: 100 * method.NC(x) / s(x), range(ENTRY, RETIREMENT))


def liabilities() -> dict[Any, Any]:
    return _curves(lambda method: 100 * method.AL(x) / PVFB(x), range(ENTRY, RETIREMENT + 1))


section.plot("1", "Normal cost by age", normal_costs, x_label="Age", y_label="Per cent of salary")
section.plot("2", "Liability by age", liabilities, x_label="Age", y_label=("Per cent of {}", PVFB(x)))
