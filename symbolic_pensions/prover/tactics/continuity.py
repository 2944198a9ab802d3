"""Limits of continuous expressions."""

from sympy import S

from symbolic_pensions.kernel.limits import Continuous
from symbolic_pensions.kernel.rules import Goal
from symbolic_pensions.kernel.terms import free
from symbolic_pensions.prover.methods.limits import by_plans, opened_limit
from symbolic_pensions.prover.search import Outcome, Search


def by_continuity(goal: Goal, search: Search) -> Outcome:
    """Put the point in.

    Example: limit((1 + i)^n, i, 0) = 1
    """
    limit, x, body = opened_limit(goal)
    if x in free(body) and limit.ends[0] == S.Infinity:
        return None
    return by_plans([(Continuous(), limit.at(limit.ends[0]) if x in free(body) else body)], goal, search)
