"""Limits at infinity, as limits at 0."""

from sympy import S

from symbolic_pensions.kernel.limits import Move
from symbolic_pensions.kernel.rules import Goal
from symbolic_pensions.kernel.terms import RANGES, Lim, mentions
from symbolic_pensions.kernel.values import REAL, Applied
from symbolic_pensions.prover.methods.limits import by_plans, limit_value
from symbolic_pensions.prover.search import Outcome, Search


def by_reciprocal(goal: Goal, search: Search) -> Outcome:
    """Put 1/u for the variable, and let u fall to 0.

    Example: limit(m*((1 + i)^(1/m) - 1), m, oo) = log(1 + i)
    Given: i > 0
    """
    limit = goal.formula.args[0]
    if mentions(limit.body, (Applied, *RANGES)):
        return None
    u = goal.context.fresh(REAL, limit)
    value = limit_value(Lim.of(limit.at(1 / u), u, S.Zero, S.One), goal.context, search)
    return None if value is None else by_plans([(Move(), value)], goal, search)
