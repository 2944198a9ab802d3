"""Limits of sums, products and functions."""

from sympy import Add, Mul, Pow, exp, log

from symbolic_pensions.kernel.limits import Continuous, with_body
from symbolic_pensions.kernel.rules import Goal
from symbolic_pensions.kernel.terms import free, put
from symbolic_pensions.kernel.values import Abs, Applied
from symbolic_pensions.prover.methods.limits import by_plans, limit_value, opened_limit
from symbolic_pensions.prover.search import Outcome, Search


def by_limits_of_parts(goal: Goal, search: Search) -> Outcome:
    """Find the limit of each part, and put them together.

    Example: limit((2 + exp(-t))/(1 + 1/t), t, oo) = 2
    """
    limit, x, body = opened_limit(goal)
    if not isinstance(body, Add | Mul | Pow | exp | log | Abs | Applied):
        return None
    found = []
    for part in (with_body(limit, arg, x) for arg in body.args if x in free(arg)):
        if (value := limit_value(part, goal.context, search)) is None:
            return None
        found.append((part, value))
    reached = put(body, {part.opened(x): value for part, value in found})
    return by_plans([(Continuous(tuple(found)), reached)], goal, search)
