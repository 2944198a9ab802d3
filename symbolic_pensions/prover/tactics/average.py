"""Bounds on a weighted average."""

from symbolic_pensions.kernel.rules import Goal
from symbolic_pensions.prover.methods.averages import bounded
from symbolic_pensions.prover.methods.signs import by_comparison
from symbolic_pensions.prover.search import Outcome, Search


def by_average(goal: Goal, search: Search) -> Outcome:
    """An average lies between the values at the ends of its range, and within the bounds that facts give.

    Example: integral(t*w(t), t, 0, n)/integral(w(t), t, 0, n) <= n
    Given: positive(w, n)
    """
    return by_comparison(bounded(goal, search), goal, search)
