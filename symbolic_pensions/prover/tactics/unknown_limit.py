"""Limits that are known to exist, and no more."""

from symbolic_pensions.kernel.limits import Known
from symbolic_pensions.kernel.rules import Goal
from symbolic_pensions.prover.methods.limits import by_plans
from symbolic_pensions.prover.search import Outcome, Search


def by_unknown_limit(goal: Goal, search: Search) -> Outcome:
    """The limit stands for its own value.

    Example: limit(2*f(t), t, oo) > 0
    Given: limit(f(t), t, oo) > 0
    """
    return by_plans([(Known(), goal.formula.args[0])], goal, search)
