"""Convergence of a sum over the years."""

from dataclasses import replace

from symbolic_pensions.kernel.rules import Goal
from symbolic_pensions.kernel.terms import Convergent
from symbolic_pensions.prover.methods.regrouping import ungrouped
from symbolic_pensions.prover.script import attempt, first
from symbolic_pensions.prover.search import Outcome, Search


def by_regrouping(goal: Goal, search: Search) -> Outcome:
    """A sum over the years converges, as the one long integral or sum does.

    Example: converges(sum(integral(l(k + s), s, 0, 1), k, 0, oo))
    Given: life_table(l)
    """
    if not isinstance(goal.formula, Convergent):
        return None
    rules = ungrouped(goal.formula.args[0], goal.context)
    plain = replace(search, depth=0)
    return first(attempt(rule, goal, plain, plain) for rule in rules)
