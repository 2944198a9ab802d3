"""An inequality that needs more than one comparison."""

from symbolic_pensions.kernel.rules import Goal
from symbolic_pensions.prover.methods.averages import bounded, convex
from symbolic_pensions.prover.methods.comparisons import merged, until_rejected
from symbolic_pensions.prover.methods.signs import conclude, plain_comparisons, sign_lemmas
from symbolic_pensions.prover.search import Outcome, Search


def by_several_comparisons(goal: Goal, search: Search) -> Outcome:
    """Offer z3 every comparison whose sign is plain, all at once.

    Example: integral(p(t), t, 0, 1) + sum(p(k), k, 1, n) <= integral(q(t), t, 0, 1) + sum(q(k), k, 1, n)
    Given: n >= 0; forall(p(t) <= q(t), t)
    """
    sources = merged(goal), bounded(goal, search), convex(goal, search)
    several = [*plain_comparisons(goal, search), *(c for found in sources for c in until_rejected(found))]
    return conclude(goal, sign_lemmas(several, goal.context, search), search)
