"""The signs of integrals, sums and derivatives."""

from symbolic_pensions.kernel.rules import Goal
from symbolic_pensions.prover.methods.signs import conclude, plain_comparisons, plain_lemmas, sign_lemmas
from symbolic_pensions.prover.search import Outcome, Search


def by_signs(goal: Goal, search: Search) -> Outcome:
    """Compare ranges that overlap, and the values of a function that rises or falls. Use closed forms.

    Example: l(x + t) <= l(x)
    Given: forall(l'(y) <= 0, y); t >= 0
    """
    lemmas = sign_lemmas(plain_comparisons(goal, search), goal.context, search)
    if (proof := conclude(goal, lemmas, search)) or search.effort:
        return proof
    return conclude(goal, plain_lemmas(goal, search), search, most=2)
