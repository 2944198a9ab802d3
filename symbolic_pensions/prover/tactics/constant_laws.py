"""Facts about a range that do not mention its variable."""

from symbolic_pensions.kernel.rules import Goal, Have
from symbolic_pensions.kernel.terms import free
from symbolic_pensions.prover.script import Script
from symbolic_pensions.prover.search import Outcome, Search
from symbolic_pensions.prover.shapes import laws


def by_constant_laws(goal: Goal, search: Search) -> Outcome:
    """What holds throughout a range, and does not depend on its variable, holds if the range is not empty.

    Example: 1/a > 0
    Given: forall(a > 0, k, 1, n); integer(k, n); n >= 1
    """
    script = Script(goal)
    for fact in laws(goal.context):
        if fact.slot not in free(fact.body) and not script.goal.context.evident(fact.body):
            script.add(Have(fact.body), search.shallower)
    return script
