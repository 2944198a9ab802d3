"""Limits of integrals and sums whose range grows."""

from sympy import S

from symbolic_pensions.kernel.limits import Improper
from symbolic_pensions.kernel.rules import Goal
from symbolic_pensions.kernel.terms import Area, Total, free
from symbolic_pensions.prover.methods.limits import by_plans, opened_limit
from symbolic_pensions.prover.search import Outcome, Search


def by_growing_range(goal: Goal, search: Search) -> Outcome:
    """An integral or sum up to x tends to the one up to infinity.

    Example: limit(integral(l(t), t, 0, n), n, oo) = integral(l(t), t, 0, oo)
    Given: life_table(l)
    """
    _, x, body = opened_limit(goal)
    if not isinstance(body, Area | Total) or x in free(body.ends[0]):
        return None
    return by_plans([(Improper(), body.func(body.body, body.slot, body.ends[0], S.Infinity))], goal, search)
