"""Comparing integrals or sums body by body."""

from symbolic_pensions.kernel.rules import Goal
from symbolic_pensions.prover.methods.comparisons import merged
from symbolic_pensions.prover.methods.signs import by_comparison
from symbolic_pensions.prover.search import Outcome, Search


def by_merging(goal: Goal, search: Search) -> Outcome:
    """Write the difference of the two sides as one integral or sum, whose body has a sign.

    Example: integral(exp(-delta*t)*l(t), t, 0, n) <= integral(l(t), t, 0, n)
    Given: positive(l, delta, n)
    """
    return by_comparison(merged(goal), goal, search)
