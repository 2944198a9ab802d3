"""Convergence, term by term."""

from itertools import permutations

from sympy import exp

from symbolic_pensions.kernel.convergence import Converge, Unrelated, unwrapped
from symbolic_pensions.kernel.rules import Goal
from symbolic_pensions.kernel.terms import Convergent, Near, Relation, free, mentions
from symbolic_pensions.kernel.values import Abs, Rejected
from symbolic_pensions.prover.script import attempt
from symbolic_pensions.prover.search import Outcome, Search
from symbolic_pensions.prover.shapes import closed, functions_in, root_in

MOST_FACTS = 12
MOST_FACTS_COMBINED = 3  # one less, unless there are few to choose from
FEW_FACTS = 6


def by_known_terms(goal: Goal, search: Search) -> Outcome:
    """Each term of the body decays, or is known to converge.

    Example: converges(integral(t*exp(-t) + 2*f(t), t, 0, oo))
    Given: converges(integral(f(t), t, 0, oo))
    """
    context, formula = goal
    whole, points = unwrapped(formula, context)
    known = [
        f
        for f in context.facts
        if isinstance(f, Convergent | Near) and functions_in(f) <= functions_in(whole)
    ]
    known = [f for f in known if functions_in(f) or (mentions(f, exp) and not functions_in(whole))]
    known = known[:MOST_FACTS]
    most = MOST_FACTS_COMBINED - (len(known) > FEW_FACTS)
    choices = (facts for n in range(most + 1) for facts in permutations(known, n))
    x = context.fresh(whole.slot, formula)
    kinks = (
        part.args[0] if isinstance(part, Abs) else part.gap
        for part in closed(whole.opened(x), (Abs, Relation))
    )
    beyond = tuple(
        root for kink in kinks if (root := root_in(kink, x)) is not None and not free(root) & set(points)
    )
    useless: list[tuple[object, ...]] = []
    for facts in choices:
        if not any(facts[: len(start)] == start for start in useless):
            try:
                Converge(facts, beyond).apply(goal)
            except Rejected as refusal:
                useless += [facts] * isinstance(refusal, Unrelated)
                continue
            if proof := attempt(Converge(facts, beyond), goal, search):
                return proof
    return None
