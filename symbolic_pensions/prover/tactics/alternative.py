"""Proving an "or" by one of its parts."""

from symbolic_pensions.kernel.rules import Goal, Have
from symbolic_pensions.prover.script import attempt, first, from_facts
from symbolic_pensions.prover.search import Outcome, Search


def by_alternative(goal: Goal, search: Search) -> Outcome:
    """One part of an "or" holds by itself.

    Example: a < 0 or integral(exp(-t^2), t, 0, 1) > 0
    """
    return first(attempt(Have(part), goal, search, search, from_facts) for part in goal.formula.args)
