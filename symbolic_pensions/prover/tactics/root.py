"""Comparing the roots of equations about integrals and sums."""

from symbolic_pensions.kernel.rules import Cases, Goal
from symbolic_pensions.kernel.terms import (
    RANGES,
    Area,
    Binder,
    Equal,
    Greater,
    Relation,
    Total,
    free,
    mentions,
)
from symbolic_pensions.kernel.theorem import Proof
from symbolic_pensions.kernel.values import Applied
from symbolic_pensions.prover.methods.comparisons import over_one_range, own_signs
from symbolic_pensions.prover.methods.signs import conclude, sign_lemmas
from symbolic_pensions.prover.script import attempt, by, from_facts
from symbolic_pensions.prover.search import Outcome, Search
from symbolic_pensions.prover.shapes import closed


def by_root(goal: Goal, search: Search) -> Outcome:
    """Were the goal false, one integral or sum of the facts would exceed another, and it does not.

    Example: a = b
    Given: positive(c); integral(exp(-a*t)*c(t), t, 0, 1) = 1; integral(exp(-b*t)*c(t), t, 0, 1) = 1
    """
    context, formula = goal
    if not isinstance(formula, Relation) or mentions(formula, (Applied, Binder)):
        return None
    facts = [fact for fact in context.facts if isinstance(fact, Relation)]
    inside = set().union(*(free(whole.body) for fact in facts for whole in closed(fact, RANGES)))
    if all(symbol.whole for symbol in free(formula) & inside):
        return None
    wholes = list(dict.fromkeys(whole for fact in facts for whole in closed(fact, (Area, Total))))

    def compared(case: Goal) -> Proof | None:
        found = [*over_one_range(wholes, case.context), *own_signs(case, search)]
        return from_facts(case, 0) or conclude(case, sign_lemmas(found, case.context, search), search)

    apart = by(Cases(Greater(*formula.args)), search, compared, compared)
    return attempt(Cases(Equal(*formula.args)), goal, search, search.shallower, apart)
