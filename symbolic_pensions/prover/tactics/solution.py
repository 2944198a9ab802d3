"""Inequalities about a function that a linear differential equation or recurrence determines."""

from symbolic_pensions.kernel.rules import Goal, Replace
from symbolic_pensions.kernel.values import Applied
from symbolic_pensions.prover.methods.linear import solution
from symbolic_pensions.prover.script import Script
from symbolic_pensions.prover.search import Outcome, Search
from symbolic_pensions.prover.shapes import closed


def by_solution(goal: Goal, search: Search) -> Outcome:
    """Put in the values that the equation determines.

    Example: F(n) > 0
    Given: integer(k, n); n >= 0; F(0) > 0; forall(F(k + 1) = 2*F(k) + 1, k, 0, oo)
    """
    script = Script(goal)
    for applied in closed(goal.formula, Applied):
        if (value := solution(applied, script.goal.context)) is not None:
            script.add(Replace(applied, value), search, search)
    return script.finish(search.shallower) if script.done else None
