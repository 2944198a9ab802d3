"""L'Hôpital's rule."""

from collections.abc import Iterator

from sympy import Mul, Pow

from symbolic_pensions.kernel.calculus import derivative
from symbolic_pensions.kernel.context import Context
from symbolic_pensions.kernel.limits import Hopital, with_body
from symbolic_pensions.kernel.rules import Goal
from symbolic_pensions.kernel.terms import Lim, free, put
from symbolic_pensions.kernel.values import Variable
from symbolic_pensions.prover.methods.limits import Plan, by_plans, opened_limit
from symbolic_pensions.prover.search import Outcome, Search

HIGHEST_ORDER = 4


def by_hopital(goal: Goal, search: Search) -> Outcome:
    """Where the top and bottom of a quotient both vanish, divide their derivatives.

    Example: limit((1 - exp(-delta*n))/delta, delta, 0) = n
    """
    limit, x, _ = opened_limit(goal)
    return by_plans(_hopital(limit, x, goal.context), goal, search)


def _hopital(limit: Lim, x: Variable, context: Context) -> Iterator[Plan]:
    body, point = limit.opened(x), {x: limit.ends[0]}
    bottom = Mul(
        *(1 / f for f in Mul.make_args(body) if isinstance(f, Pow) and f.exp.is_negative and x in free(f))
    )
    top, denominator = body * bottom, with_body(limit, bottom, x)
    for order in range(HIGHEST_ORDER + 1):
        if not context.normal(put(bottom, point)).is_zero:
            yield from [(Hopital(denominator, order), put(top, point) / put(bottom, point))] if order else []
            return
        top, bottom = derivative(top, x), derivative(bottom, x)
