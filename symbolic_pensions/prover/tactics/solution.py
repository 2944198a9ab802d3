"""Claims about a function that a linear differential equation or recurrence determines."""

from symbolic_pensions.kernel.rules import Goal, Replace
from symbolic_pensions.kernel.terms import Area, Equal, free
from symbolic_pensions.kernel.values import Applied
from symbolic_pensions.prover.methods.linear import add_solution, linear_equations, solution, unshifted
from symbolic_pensions.prover.script import Script
from symbolic_pensions.prover.search import Outcome, Search
from symbolic_pensions.prover.shapes import closed, functions_in, laws


def by_solution(goal: Goal, search: Search) -> Outcome:
    """Put in the values that the equation determines, and with constant rates its whole solution.

    Example: F(n) > 0
    Given: integer(k, n); n >= 0; F(0) > 0; forall(F(k + 1) = 2*F(k) + 1, k, 0, oo)
    """
    (context, formula), script = goal, Script(goal)
    for applied in closed(formula, Applied):
        if (value := solution(applied, context)) is not None:
            script.add(Replace(applied, value), search, search)
    integrated = set().union(*(functions_in(whole.body) for whole in closed(formula, Area)))
    for fact in map(unshifted, laws(context, Equal)) if integrated else ():
        x = context.fresh(fact.slot, fact, formula)
        for unknown, rate, source in linear_equations(fact, x):
            if unknown.func in integrated and x not in free(rate) | free(source) and rate != 0:
                add_solution(script, (unknown, rate, source), x, fact, search)
    return script.finish(search.shallower) if script.done else None
