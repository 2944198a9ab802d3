"""Induction on a `forall`."""

from symbolic_pensions.kernel.rules import Goal, Induction
from symbolic_pensions.prover.script import attempt, first
from symbolic_pensions.prover.search import Outcome, Search


def by_forall_induction(goal: Goal, search: Search) -> Outcome:
    """Prove a `forall` over whole numbers by induction, from either end of its range.

    Example: forall(f(k) >= g(k), k, 0, n)
    Given: integer(k, n); f(0) >= g(0); forall(f(k) < g(k) or f(k + 1) >= g(k + 1), k)
    """
    return first(attempt(Induction(upward), goal, search.shallower) for upward in (True, False))
