"""Facts about a range that do not mention its variable."""

from symbolic_pensions.kernel.rules import Goal, Have, Instance
from symbolic_pensions.kernel.terms import free
from symbolic_pensions.kernel.values import is_infinite
from symbolic_pensions.prover.script import Script
from symbolic_pensions.prover.search import Outcome, Search
from symbolic_pensions.prover.shapes import laws


def by_constant_laws(goal: Goal, search: Search) -> Outcome:
    """What holds throughout a range, and does not depend on its variable, holds if the range is not empty.

    Example: a + 1 > 1
    Given: forall(a > 0, k, 1, n); integer(k, n); n >= 1
    """
    script = Script(goal)
    for fact in laws(goal.context):
        if fact.slot not in free(fact.body) and not script.goal.context.evident(fact.body):
            at_ends = (Instance(fact, end) for end in fact.ends if not is_infinite(end))
            any(script.add(rule, search.shallower) for rule in (*at_ends, Have(fact.body)))
    return script
