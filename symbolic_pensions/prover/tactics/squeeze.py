"""Limits that are 0, by comparison."""

from sympy import S, exp

from symbolic_pensions.kernel.limits import Eventually, with_body
from symbolic_pensions.kernel.rules import Goal
from symbolic_pensions.prover.methods.limits import by_plans, far_margin, opened_limit
from symbolic_pensions.prover.methods.tails import bounding_bodies
from symbolic_pensions.prover.search import Outcome, Search


def by_squeeze(goal: Goal, search: Search) -> Outcome:
    """The body is within a bound that tends to 0.

    Example: limit(exp(-t)*p(t), t, oo) = 0
    Given: forall(0 <= p(t), t); forall(p(t) <= 1, t)
    """
    context, (limit, x, body) = goal.context, opened_limit(goal)
    steep = [-1 / body.args[0]] if isinstance(body, exp) else []  # exp(-u) < 1/u, for Gompertz and Weibull
    bounds = (with_body(limit, bound, x) for bound in (*steep, *bounding_bodies(body, x, context)))
    margin = far_margin(limit, context)
    return by_plans(((Eventually(bound, margin, squeeze=True), S.Zero) for bound in bounds), goal, search)
