"""Equations that hold at the start, and go on holding."""

from collections.abc import Iterator

from sympy import Expr, S

from symbolic_pensions.kernel.rules import Goal
from symbolic_pensions.kernel.terms import Area, Equal, Every, Formula, free, fresh, is_closed, put, subterms
from symbolic_pensions.kernel.values import REAL, Applied, Variable, is_infinite, lineage
from symbolic_pensions.prover.methods.linear import from_constant, linear_equations, unshifted
from symbolic_pensions.prover.search import Outcome, Search
from symbolic_pensions.prover.shapes import functions_in, laws, order_of


def by_constant(goal: Goal, search: Search) -> Outcome:
    """The two sides agree where a differential equation starts, and their difference has derivative 0.

    Example: V(t)^2 = V(0)^2 + integral(2*V(s)*P(s), s, 0, t)
    Given: forall(V'(s) = P(s), s, 0, oo); t >= 0
    """
    context, formula = goal
    found = [law for fact in laws(context, (Equal, Every)) for law in _differential(fact, formula)]
    times = sorted((symbol for symbol in free(formula) if _is_time(symbol, formula, found)), key=str)
    for time, start in ((time, start) for time in times for start in _starts(found)):
        x = context.fresh(REAL, formula)
        if time not in free(start) and (
            proof := from_constant(goal, Area.of(put(formula.gap, {time: x}), x, start, time), search)
        ):
            return proof
    return None


def _differential(fact: Every, formula: Formula) -> Iterator[Every]:
    """The `forall` in the fact that gives the derivative of one of the formula's functions."""
    for law in subterms(fact, Every):
        is_equation = isinstance(law.body, Equal) and law.body.gap not in subterms(law.body, Applied)
        if law == fact and is_equation:
            is_equation = any(linear_equations(unshifted(law), fresh(law.slot, law)))
        slopes = (
            value for value in subterms(law.body, Applied) if order_of(value) and law.slot in free(value)
        )
        if (
            is_equation
            and not law.slot.whole
            and any(lineage(value)[0] in functions_in(formula) for value in slopes)
        ):
            yield law


def _is_time(symbol: Variable, formula: Formula, found: list[Every]) -> bool:
    solved = set().union(*map(functions_in, found))
    values = (value for value in subterms(formula, Applied) if lineage(value)[0] in solved)
    is_parameter = any(symbol in free(law.body) for law in found)
    return not symbol.whole and not is_parameter and any(symbol in free(value) for value in values)


def _starts(found: list[Every]) -> list[Expr]:
    ends = [end for law in found for end in law.ends if not is_infinite(end) and is_closed(end)]
    return list(dict.fromkeys(ends or [S.Zero]))
