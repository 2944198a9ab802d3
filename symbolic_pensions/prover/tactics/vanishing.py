"""Limits that are 0, since something converges."""

from collections.abc import Iterator
from typing import Any

from sympy import Expr, Mul, S, log

from symbolic_pensions.kernel.rules import Goal, Rule
from symbolic_pensions.kernel.tails import Vanish
from symbolic_pensions.kernel.terms import Convergent, free, mentions, subterms
from symbolic_pensions.kernel.values import Applied, Variable, is_whole
from symbolic_pensions.prover.methods.falling import falling_factors, parts_rule
from symbolic_pensions.prover.methods.limits import by_plans, opened_limit
from symbolic_pensions.prover.search import Outcome, Search
from symbolic_pensions.prover.shapes import functions_in


def by_vanishing(goal: Goal, search: Search) -> Outcome:
    """The body is that of a convergent sum or integral, or a weight times a function that falls to 0.

    Example: limit(t*l(t), t, oo) = 0
    Given: nonnegative(l); forall(l'(t) <= 0, t); converges(integral(l(t), t, 0, oo))
    """
    return by_plans(((rule, S.Zero) for rule in _rules(goal)), goal, search)


def _rules(goal: Goal) -> Iterator[Rule]:
    context, (_, x, body) = goal.context, opened_limit(goal)
    known = [fact.args[0] for fact in context.facts if isinstance(fact, Convergent)]
    known = [whole for whole in known if functions_in(body) & functions_in(whole)]
    starts = [whole.ends[0] for whole in known if is_whole(whole.ends[0]) or not x.whole]
    start = starts[0] if starts else S.Zero
    if any(_values(whole.body, whole.slot) == _values(body, x) for whole in known) and not mentions(
        body, log
    ):
        yield Vanish(start)
    for falling in falling_factors(body, x, context) if known else ():
        if falling in Mul.make_args(body) and x in free(body / falling):
            yield parts_rule(body / falling, falling, x, start, vanishing=True)


def _values(body: Expr, x: Variable) -> set[Any]:
    """The functions of x that are not in a denominator."""
    top = body.as_numer_denom()[0]
    return {value.func for value in subterms(top, Applied) if x in free(value)}
