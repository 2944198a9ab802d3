"""Equal normal forms."""

from symbolic_pensions.kernel.rules import Collect, Goal
from symbolic_pensions.prover.script import attempt
from symbolic_pensions.prover.search import Outcome, Search


def by_normal_form(goal: Goal, search: Search) -> Outcome:
    """Both sides of an equation come to the same standard form.

    Example: forall(integral(l(x + t), t, 0, n) = integral(l(y), y, x, x + n), x)
    """
    return attempt(Collect(), goal)
