"""Equations that follow from inequalities."""

from dataclasses import replace

from symbolic_pensions.kernel.rules import Goal
from symbolic_pensions.prover.methods.comparisons import gaps, own_signs, until_rejected
from symbolic_pensions.prover.methods.signs import conclude, sign_lemmas
from symbolic_pensions.prover.search import Outcome, Search


def by_opposite_signs(goal: Goal, search: Search) -> Outcome:
    """The signs of the integrals and sums leave no other value.

    Example: c = 0
    Given: c = integral(f(t), t, 0, 1); c <= 0; nonnegative(f)
    """
    search = search.shallower
    found = [
        comparison for source in (own_signs, gaps) for comparison in until_rejected(source(goal, search))
    ]
    for effort in range(search.depth):
        lemmas = sign_lemmas(found, goal.context, replace(search, effort=effort))
        if proof := conclude(goal, lemmas, search):
            return proof
    return None
