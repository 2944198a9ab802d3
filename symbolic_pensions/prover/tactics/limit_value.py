"""That a limit has a given value."""

from dataclasses import replace

from symbolic_pensions.kernel.limits import Evaluate, Known
from symbolic_pensions.kernel.rules import Goal
from symbolic_pensions.kernel.terms import Equal, Tends
from symbolic_pensions.prover.methods.limits import SIDE_DEPTH, limit_plan
from symbolic_pensions.prover.script import Script, attempt, by
from symbolic_pensions.prover.search import Outcome, Search


def by_limit_value(goal: Goal, search: Search) -> Outcome:
    """Find the limit, and show that it equals the value.

    Example: limit(exp(-t) + a, t, oo) = b
    Given: a = b
    """
    (context, formula), search = goal, replace(search, depth=SIDE_DEPTH)
    limit, script = formula.args[0], Script(goal)
    if Equal(*formula.args) in context.facts and (proof := attempt(Known(), goal, search)):
        return proof
    if (plan := limit_plan(limit, context, search)) is None:
        return None
    rule, value = plan
    if formula == Tends(limit, value):
        return attempt(rule, goal, search)
    return script.finish(by(Known(), search)) if script.add(Evaluate(limit, value), search) else None
