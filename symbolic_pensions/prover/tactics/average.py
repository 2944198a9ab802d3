"""Bounds on a weighted average."""

from symbolic_pensions.kernel.rules import Goal
from symbolic_pensions.prover.methods.averages import bounded
from symbolic_pensions.prover.methods.signs import by_comparison
from symbolic_pensions.prover.search import Outcome, Search


def by_average(goal: Goal, search: Search) -> Outcome:
    """An average lies between the values at the ends of its range, and within the bounds that facts give.

    Example: integral(exp(-t)*p(t), t, 0, n) <= 1
    Given: n > 0; forall(p(t) <= 1, t)
    """
    return by_comparison(bounded(goal, search), goal, search)
