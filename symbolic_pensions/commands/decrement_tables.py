"""The multiple-decrement table of `eval`, from --table single_1=SOURCE or --table cause_1=SOURCE."""

import re
from collections.abc import Mapping
from math import inf
from typing import Any

from sympy import Add, Derivative, Expr, Integral, Lambda, Mul, Piecewise, floor, oo, sympify

from symbolic_pensions.actuarial.quantity import function, symbol
from symbolic_pensions.tables.function import TableFunction
from symbolic_pensions.tables.life import LifeTable

RADIX = 100_000
_BY_CAUSE = re.compile(r"(single|cause)_([A-Za-z0-9]+)")
_age, _later = symbol("age"), symbol("later")


def by_cause(tables: Mapping[str, Any]) -> dict[str, Any]:
    return {name: table for name, table in tables.items() if _BY_CAUSE.fullmatch(name)}


def combined(tables: Mapping[str, Any]) -> dict[str, Any]:
    """l, and for each cause the lives who will leave by it before the shortest of the tables stops."""
    kinds = {name.partition("_")[0] for name in tables}
    if len(kinds) > 1:
        raise ValueError(
            "give every cause as single_NAME, or every cause as cause_NAME, and not some of each"
        )
    listed = [table for table in tables.values() if isinstance(table, TableFunction)]
    first = max((int(table.first) for table in listed), default=0)
    last = min((table.end or table.last for table in listed), default=inf)
    l, exits = _alone(tables, first) if kinds == {"single"} else _together(tables, first, last)
    end = oo if last == inf else sympify(int(last))
    leavers = {
        f"l_{name.partition('_')[2]}": Lambda(
            _age, Piecewise((Integral(rate, (_later, _age, end)), _age < end), (0, True))
        )
        for name, rate in exits.items()
    }
    return {"l": l, **leavers}


def retabulated(table: Any, fractional: str) -> TableFunction:
    """The same at whole ages, with that rule between them."""
    if not isinstance(table, TableFunction):
        raise ValueError("a law already says how its cause acts between whole ages, so leave out --assume")
    ages = range(int(table.first), int(table.end or table.last) + 1)
    return LifeTable.from_l({age: table(age) for age in ages}, fractional=fractional).l


def _alone(tables: Mapping[str, Any], first: int) -> tuple[Any, dict[str, Expr]]:
    """The forces add, so the chances of survival multiply."""
    alive = {name: function(name)(_later) / function(name)(first) for name in tables}
    exits = {
        name: -RADIX * Derivative(own, _later) * Mul(*(p for other, p in alive.items() if other != name))
        for name, own in alive.items()
    }
    return Lambda(_later, RADIX * Mul(*alive.values())), exits


def _together(tables: Mapping[str, Any], first: int, last: float) -> tuple[Any, dict[str, Expr]]:
    """The yearly rates add, and each cause has the same share of the exits all through a year."""
    if not all(isinstance(table, TableFunction) for table in tables.values()):
        raise ValueError("a law is a cause that acts alone: give it as single_NAME")
    # A total of 1 that rounding has moved is still 1.
    total = {
        age: round(sum(1 - table(age + 1) / table(age) for table in tables.values()), 12)
        for age in range(first, int(last))
    }
    year = floor(_later)
    rates = {name: 1 - function(name)(year + 1) / function(name)(year) for name in tables}
    leaving, every = -Derivative(function("l")(_later), _later), Add(*rates.values())
    exits = {name: Piecewise((leaving * rate / every, every > 0), (0, True)) for name, rate in rates.items()}
    return LifeTable(total, radix=RADIX, name="all causes").l, exits
