"""Jensen's inequality."""

from symbolic_pensions.kernel.rules import Goal
from symbolic_pensions.prover.methods.averages import convex
from symbolic_pensions.prover.methods.signs import by_comparison
from symbolic_pensions.prover.search import Outcome, Search


def by_tangent(goal: Goal, search: Search) -> Outcome:
    """A convex function lies above its tangent at the mean.

    Example: integral(exp(t)*w(t), t, 0, 1) >= exp(integral(t*w(t), t, 0, 1))
    Given: positive(w); integral(w(t), t, 0, 1) = 1
    """
    return by_comparison(convex(goal, search), goal, search)
