"""Limits of sums, products and functions."""

from sympy import Add, Expr, Mul, Pow, exp, log

from symbolic_pensions.kernel.limits import Continuous, with_body
from symbolic_pensions.kernel.rules import Goal
from symbolic_pensions.kernel.terms import Total, free, mentions, put
from symbolic_pensions.kernel.values import Abs, Applied, Variable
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
    for part in (with_body(limit, part, x) for part in _parts(body, x)):
        if (value := limit_value(part, goal.context, search)) is None:
            return None
        found.append((part, value))
    reached = put(body, {part.opened(x): value for part, value in found})
    return by_plans([(Continuous(tuple(found)), reached)], goal, search)


def _parts(body: Expr, x: Variable) -> list[Expr]:
    """Beside a sum, the other factors stay together, as in m (v^(1/m) - 1) times an annuity."""
    parts = [part for part in body.args if x in free(part)]
    sums = [part for part in parts if mentions(part, Total)]
    plain = [part for part in parts if part not in sums]
    return [*sums, Mul(*plain)] if isinstance(body, Mul) and sums and x in plain else parts
