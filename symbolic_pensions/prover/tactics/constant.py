"""Equations that hold at the start, and go on holding."""

from collections.abc import Iterator
from typing import Any

from sympy import Expr, S

from symbolic_pensions.kernel.rules import Goal
from symbolic_pensions.kernel.terms import Area, Equal, Every, Formula, free, fresh, is_closed, put, subterms
from symbolic_pensions.kernel.values import REAL, Applied, Variable, is_infinite, lineage
from symbolic_pensions.prover.methods.linear import from_constant, linear_equations, unshifted
from symbolic_pensions.prover.script import first
from symbolic_pensions.prover.search import Outcome, Search
from symbolic_pensions.prover.shapes import functions_in, laws, order_of


def by_constant(goal: Goal, search: Search) -> Outcome:
    """The two sides agree where a differential equation starts, and their difference has derivative 0.

    Example: V(t)^2 = V(0)^2 + integral(2*V(s)*P(s), s, 0, t)
    Given: forall(V'(s) = P(s), s, 0, oo); t >= 0
    """
    context, formula = goal
    found = [law for fact in laws(context, (Equal, Every)) for law in _differential(fact)]
    found = [law for law in found if _differentiated(law) & functions_in(formula)]
    times = sorted((symbol for symbol in free(formula) if _is_time(symbol, formula, found)), key=str)
    x = context.fresh(REAL, formula)
    pairs = ((time, start) for time in times for start in _starts(found) if time not in free(start))
    spans = (Area.of(put(formula.gap, {time: x}), x, start, time) for time, start in pairs)
    return first(from_constant(goal, span, search) for span in spans)


def _differential(fact: Every) -> Iterator[Every]:
    """A linear differential equation, or the equations within a `forall` over the states."""
    for law in subterms(fact, Every):
        plain = isinstance(law.body, Equal) and not law.slot.whole and not isinstance(law.body.gap, Applied)
        if plain and (law != fact or any(linear_equations(unshifted(law), fresh(law.slot, law)))):
            yield law


def _differentiated(law: Every) -> set[Any]:
    values = subterms(law.body, Applied)
    return {lineage(value)[0] for value in values if order_of(value) and law.slot in free(value)}


def _is_time(symbol: Variable, formula: Formula, found: list[Every]) -> bool:
    solved = set().union(*map(functions_in, found))
    values = (value for value in subterms(formula, Applied) if lineage(value)[0] in solved)
    is_parameter = any(symbol in free(law.body) for law in found)
    return not symbol.whole and not is_parameter and any(symbol in free(value) for value in values)


def _starts(found: list[Every]) -> list[Expr]:
    ends = [end for law in found for end in law.ends if not is_infinite(end) and is_closed(end)]
    return list(dict.fromkeys(ends or [S.Zero]))
