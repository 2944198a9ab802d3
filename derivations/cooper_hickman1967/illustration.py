"""The paper's Table 1, computed from the proved expressions and set beside the printed figures."""

from collections.abc import Iterator
from functools import cache
from typing import Any

from sympy import Eq, Expr, Rational, log

from symbolic_pensions import Section, lambdify, read_table, substitute
from symbolic_pensions.actuarial.continuous.accrual import M, m
from symbolic_pensions.actuarial.continuous.densities import exponential, linear
from symbolic_pensions.actuarial.continuous.methods import (
    CostMethod,
    entry_age_level,
    initial,
    terminal,
    unit_credit,
)
from symbolic_pensions.actuarial.continuous.plan import a, delta, l, r, x
from symbolic_pensions.actuarial.continuous.stationary import active_fund, ultimate_cost, ultimate_fund

from . import printed
from .family import gradient, steepness

SLOPE = Rational(2, 3325)
section = Section(
    "The paper's illustration",
    (
        "Members join at 30 and retire at 65, and interest is 2.5%. The exponential densities have {} and "
        "{}, and the linear one has {}. The paper uses Trowbridge's service table of 1952, which we have not "
        "found. Its entry age figures depend on that table at every age, and cannot be reproduced. The "
        "others depend only on the lives from 65 on.",
        *(Eq(steepness, 0.1), Eq(steepness, -0.1), Eq(gradient, SLOPE)),
    ),
)

BASIS = {a: 30, r: 65, delta: log(Rational(41, 40))}
METHODS = {
    "unit_credit": unit_credit,
    "rising": exponential(Rational(1, 10)),
    "falling": exponential(Rational(-1, 10)),
    "linear": linear(SLOPE),
    "terminal": terminal,
    "initial": initial,
}
NAMES = {
    "unit_credit": "Unit credit",
    "entry_age": "Entry age",
    "rising": "Rising exponential",
    "falling": "Falling exponential",
    "linear": "Linear",
    "terminal": "Terminal",
    "initial": "Initial",
}


@cache
def _standard_annuity_table() -> Any:
    return read_table("soa:806", close=True)


def evaluate(expr: Expr, method: CostMethod, ages: Any = 0) -> Any:
    """`expr` on the paper's basis, with the 1937 Standard Annuity table for the lives."""
    return lambdify(x, substitute(method.of(expr), BASIS), {l: _standard_annuity_table().l})(ages)


def costs() -> Iterator[tuple[Any, ...]]:
    terminal_cost, terminal_fund = printed.COSTS["terminal"]
    per_terminal_cost = terminal_cost / evaluate(ultimate_cost, terminal)
    for name, figures in printed.COSTS.items():
        cost, fund = map(float, figures)
        if (method := METHODS.get(name)) is None:
            yield NAMES[name], cost, None, None, fund, None, None
            continue
        yield (
            NAMES[name],
            cost,
            per_terminal_cost * evaluate(ultimate_cost, method),
            evaluate(1000 * ultimate_cost / l(r), method),
            fund,
            terminal_fund + per_terminal_cost * evaluate(active_fund, method),
            evaluate(1000 * ultimate_fund / l(r), method),
        )


cost_table = section.table(
    "1",
    "Ultimate normal cost and fund",
    {
        "method": "Method",
        "printed_cost": "Printed",
        "cost": "Scaled",
        "cost_1937": "1937 table",
        "printed_fund": "Printed",
        "fund": "Scaled",
        "fund_1937": "1937 table",
    },
    costs,
    groups=[("", 1), ("Normal cost", 3), ("Fund", 3)],
    decimals=0,
    says="The printed figures are from Cooper and Hickman's Table 1. The scaled ones take the two printed "
    "figures for terminal funding as given, so that row is no check. The other five rows agree within "
    "0.2%; the paper used the trapezoidal rule. The last column of each group takes nothing from the "
    "paper: it has 1,000 lives at 65 on the 1937 Standard Annuity table (SOA 806), and is 0.6% to 1% low.",
)


def _beside_printed(label: str, title: str, expr: Expr, figures: dict[str, Any], says: str) -> Any:
    def rows() -> Iterator[tuple[Any, ...]]:
        columns: list[Any] = [printed.AGES]
        for name, values in figures.items():
            columns += [values, evaluate(expr, METHODS[name], printed.AGES)] if name in METHODS else [values]
        return zip(*columns, strict=True)

    headings = {"age": "Age"}
    for name in figures:
        headings |= {f"printed_{name}": "Printed"} | ({name: "Ours"} if name in METHODS else {})
    groups = [("", 1), *((NAMES[name], 1 + (name in METHODS)) for name in figures)]
    return section.table(label, title, headings, rows, groups=groups, decimals=3, says=says)


density_table = _beside_printed(
    "2",
    "Pension purchase density",
    m(x),
    printed.DENSITIES,
    "The printed figures are from the paper's Table 1. All 32 that have a closed form agree.",
)
accrual_table = _beside_printed(
    "3",
    "Cumulative purchase",
    M(x),
    printed.ACCRUALS,
    "Of the 32 printed figures that have a closed form, two differ: unit credit at 40 reads 0.285 for 0.286, "
    "and the rising exponential at 60 reads 0.504 for 0.594.",
)


def accruals() -> dict[Any, tuple[Any, Any]]:
    ages = range(30, 66)
    drawn = {NAMES[name]: method for name, method in METHODS.items()}
    drawn["Entry age, deaths only"] = entry_age_level
    curves = {}
    for name, method in drawn.items():
        # A mass is a jump: from nothing just before entry, to the whole pension at retirement.
        curves[name] = ([30, *ages, 65], [0, *evaluate(M(x), method, list(ages)), 1])
    return curves | {"Entry age, as printed": (printed.AGES, printed.ACCRUALS["entry_age"])}


section.plot(
    "1",
    "The share of the pension bought by each age",
    accruals,
    x_label="Age",
    y_label=M(x),
    says="Our entry age curve is on the 1937 Standard Annuity table. The paper's, drawn through its printed "
    "figures, also has withdrawals.",
)
