"""Convergence of an integral or sum over the deaths."""

from collections.abc import Iterator

from symbolic_pensions.kernel.context import Context
from symbolic_pensions.kernel.convergence import Converge
from symbolic_pensions.kernel.rules import Goal
from symbolic_pensions.kernel.tails import Parts
from symbolic_pensions.kernel.terms import Area, Binder, Convergent
from symbolic_pensions.prover.methods.falling import falling_factors, parts_rule
from symbolic_pensions.prover.methods.guesses import lowered
from symbolic_pensions.prover.methods.parts import weight_of
from symbolic_pensions.prover.script import Script, by
from symbolic_pensions.prover.search import Outcome, Search


def by_deaths(goal: Goal, search: Search) -> Outcome:
    """A weight times the fall in a function converges, if the rise in the weight times the function does.

    Example: converges(integral(t*l'(t), t, 0, oo))
    Given: nonnegative(l); forall(l'(t) <= 0, t); converges(integral(l(t), t, 0, oo))
    """
    if not isinstance(goal.formula, Convergent):
        return None
    for rule in _rules(goal.formula.args[0], goal.context):
        script, found = Script(goal), Convergent(rule.wholes[not rule.converse])
        if script.add(rule, search) and (proof := script.finish(by(Converge((found,)), search))):
            return proof
    return None


def _rules(whole: Binder, context: Context) -> Iterator[Parts]:
    x = context.fresh(whole.slot, whole)
    body, start = whole.opened(x), whole.ends[0]
    for falling in falling_factors(body, x, context):
        if isinstance(falling, Area):
            for weight in () if x.whole else lowered(body / falling, x):
                for sign in (1, -1):
                    yield parts_rule(sign * weight, falling, x, start, vanishing=True, converse=True)
        elif (weight := weight_of(whole, falling, x, context)) is not None:
            yield parts_rule(weight, falling, x, start)
