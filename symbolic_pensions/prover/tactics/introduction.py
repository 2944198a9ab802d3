"""Taking a compound goal apart."""

from symbolic_pensions.kernel.rules import Goal, Introduce
from symbolic_pensions.prover.script import attempt
from symbolic_pensions.prover.search import Outcome, Search


def by_introduction(goal: Goal, search: Search) -> Outcome:
    """Prove each part of an "and", assume a guard, or take any point of a `forall`.

    Example: forall(x^2 <= x, x, 0, 1)
    """
    return attempt(Introduce(), goal, search)
