"""Convergence from a closed form."""

from symbolic_pensions.kernel.context import Context
from symbolic_pensions.kernel.convergence import Exhaust, partial_limit
from symbolic_pensions.kernel.rules import Goal
from symbolic_pensions.kernel.terms import Binder, Convergent, HasLimit, Lim, mentions, subterms
from symbolic_pensions.kernel.values import Applied
from symbolic_pensions.prover.methods.limits import limit_value
from symbolic_pensions.prover.script import attempt, first
from symbolic_pensions.prover.search import Outcome, Search
from symbolic_pensions.prover.shapes import functions_in, order_of


def by_exhaustion(goal: Goal, search: Search) -> Outcome:
    """The body has one sign, and its integral or sum up to x has a closed form with a limit.

    Example: converges(sum(1/k - 1/(k + 1), k, 1, oo))
    """
    context, formula = goal
    if not isinstance(formula, Convergent) or not _may_close(formula.args[0], context):
        return None
    value = limit_value(partial_limit(formula.args[0]), context, search)
    if value is None or mentions(value, Lim):
        return None
    return first(attempt(Exhaust(value, negative), goal, search) for negative in (False, True))


def _may_close(whole: Binder, context: Context) -> bool:
    """It is elementary, or differentiates a function that has a known limit."""
    known = set().union(*(functions_in(fact) for fact in context.facts if isinstance(fact, HasLimit)))
    slopes = (applied for applied in subterms(whole, Applied) if order_of(applied))
    return not functions_in(whole) or any(functions_in(slope) <= known for slope in slopes)
