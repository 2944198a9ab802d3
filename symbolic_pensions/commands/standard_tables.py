"""What `eval` takes for the functions of the standard model, from its tables and its assumptions."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from sympy import Eq, Integer, Lambda, Piecewise, floor

from symbolic_pensions.actuarial.quantity import function, symbol
from symbolic_pensions.actuarial.standard.assumptions import ASSUMPTIONS, FRACTIONAL, LAW, chosen
from symbolic_pensions.actuarial.standard.model import (
    named_causes,
    refuse_bare_lifetimes,
    whole_arguments,
    whole_twins,
)
from symbolic_pensions.actuarial.standard.status import l_select, omega
from symbolic_pensions.actuarial.standard.table_end import to_the_end
from symbolic_pensions.commands.decrement_tables import by_cause, combined, retabulated
from symbolic_pensions.commands.named_tables import BY_SELECTION
from symbolic_pensions.commands.valuing import Values
from symbolic_pensions.kernel.syntax import unfold
from symbolic_pensions.parser.settings import Valuation
from symbolic_pensions.tables.numbers import whole

_age, _since = symbol("age"), symbol("since")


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
    valuation = replace(valuation, expressions=expressions, formulas=formulas)
    assumption, within = assumed.get(FRACTIONAL, ("", None))
    if causes := by_cause(tables):
        return valuation, functions | _decrements(causes, assumption, "l" in functions)
    if missing := [c for c in named_causes(expressions) if f"l_{c}" not in (*functions, *map(str, formulas))]:
        raise ValueError(
            f"no table for cause {missing[0]}: add --table single_{missing[0]}=SOURCE for its rates alone, "
            f"or --table cause_{missing[0]}=SOURCE for its rates among the others"
        )
    columns = {"l": functions["l"]} if "l" in functions else {}
    if ages := _ages_at_selection(valuation, functions):
        if BY_SELECTION not in functions:
            raise ValueError("a select life needs a select table: add --table SOURCE")
        columns |= {f"l selected at {age}": functions[BY_SELECTION](age).l for age in ages}
        rows = [(function(f"l selected at {age}")(_age + _since), Eq(_age, age)) for age in ages]
        functions[str(l_select)] = Lambda((_age, _since), Piecewise(*rows))
    for name, column in columns.items():
        functions |= _interpolated(name, column, within) if within else {name: column}
    return valuation, functions


def _ages_at_selection(valuation: Valuation, functions: Mapping[str, Any]) -> list[int]:
    if str(l_select) in map(str, valuation.formulas):
        return []
    typed = {
        a.args[0]
        for each in valuation.expressions
        if each.has(l_select)
        for a in unfold(each).atoms(l_select)
    }
    ages = {age for formula in typed for age in Values(valuation, functions, digits=1).of(formula)}
    return sorted(whole(age, "an age at selection") for age in ages)


def _decrements(causes: Mapping[str, Any], assumption: str, has_l: bool) -> dict[str, Any]:
    """With no assumption, each cause is uniform within a year in the table that it was given by."""
    is_single = all(name.startswith("single") for name in causes)
    if has_l:
        raise ValueError("the tables of the causes give l between them, so give no other table")
    if assumption == "balducci" or (assumption == "udd-single" and not is_single):
        raise ValueError(f"eval cannot split the year by {assumption} from these tables")
    line, curve = ASSUMPTIONS["udd"].formula, ASSUMPTIONS["constant-force"].formula
    functions = combined(causes)
    if not is_single:
        return functions | (
            _interpolated("l", functions["l"], curve) if assumption == "constant-force" else {}
        )
    # Constant forces share out a year's exits just as uniform deaths among the causes do.
    for name, table in causes.items() if assumption else ():
        functions[name] = retabulated(table, "uniform" if assumption == "udd-single" else "constant-force")
    for name in list(combined(causes)) if assumption in ("udd", "udd-multiple") else ():
        functions |= _interpolated(name, functions[name], line)
    return functions


def _interpolated(name: str, table: Any, within: Any) -> dict[str, Any]:
    """The function with its values at whole ages kept. In the year in which it ends, it is linear."""
    yearly = function(f"{name} at whole ages")
    year = yearly(floor(_age)), yearly(floor(_age) + 1), _age - floor(_age)
    line = ASSUMPTIONS["udd"].formula
    assert line is not None
    value = line(*year) if within == line else Piecewise((within(*year), year[1] > 0), (line(*year), True))
    return {name: Lambda(_age, value), str(yearly): table}
