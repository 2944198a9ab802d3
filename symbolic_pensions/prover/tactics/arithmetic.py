"""Arithmetic, by z3."""

from symbolic_pensions.kernel.rules import Goal
from symbolic_pensions.prover.script import from_facts
from symbolic_pensions.prover.search import Outcome, Search


def by_arithmetic(goal: Goal, search: Search) -> Outcome:
    """The goal follows from the facts. More effort adds that exp increases, and then its tangents.

    Example: 1/(1 + i) < 1
    Given: i > 0
    """
    return from_facts(goal, search.effort)
