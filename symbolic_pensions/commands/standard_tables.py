"""What `eval` takes for the functions of the standard model, from its tables and its assumptions."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from sympy import Integer, Lambda, Piecewise, floor

from symbolic_pensions.actuarial.quantity import function, symbol
from symbolic_pensions.actuarial.standard.assumptions import ASSUMPTIONS, FRACTIONAL, LAW, chosen
from symbolic_pensions.actuarial.standard.model import refuse_bare_lifetimes, whole_arguments, whole_twins
from symbolic_pensions.actuarial.standard.status import omega
from symbolic_pensions.actuarial.standard.table_end import to_the_end
from symbolic_pensions.parser.settings import Valuation

_age = symbol("age")


def on_tables(
    valuation: Valuation, tables: Mapping[str, Any], assume: Sequence[str]
) -> tuple[Valuation, dict[str, Any]]:
    refuse_bare_lifetimes(valuation.expressions)
    valuation.scope.make_whole(whole_twins(whole_arguments(valuation.expressions)))
    expressions = tuple(to_the_end(valuation.scope.adopt(each)) for each in valuation.expressions)
    formulas, functions = dict(valuation.formulas), dict(tables)
    functions |= {str(own): formulas.pop(own) for own in list(formulas) if str(own) == "l"}
    assumed = {each.group: (name, each.formula) for name, each in chosen(assume).items()}

    if LAW in assumed:
        if "l" in functions:
            raise ValueError(
                f"--assume {assumed[LAW][0]} gives l already; set its parameters, and give no table"
            )
        functions["l"] = assumed[LAW][1]
    end = getattr(functions.get("l"), "end", None)
    if end and any(e.has(omega) for e in expressions) and omega not in (*formulas, *valuation.ranges):
        formulas[omega] = Integer(end)
    if FRACTIONAL in assumed and "l" in functions and (within := assumed[FRACTIONAL][1]):
        functions |= _interpolated("l", functions["l"], within)
    return replace(valuation, expressions=expressions, formulas=formulas), functions


def _interpolated(name: str, table: Any, within: Lambda) -> dict[str, Any]:
    """The function with its values at whole ages kept. In the year in which it ends, it is linear."""
    whole = function(f"{name} at whole ages")
    year = whole(floor(_age)), whole(floor(_age) + 1), _age - floor(_age)
    line = ASSUMPTIONS["udd"].formula
    assert line is not None
    value = line(*year) if within == line else Piecewise((within(*year), year[1] > 0), (line(*year), True))
    return {name: Lambda(_age, value), str(whole): table}
