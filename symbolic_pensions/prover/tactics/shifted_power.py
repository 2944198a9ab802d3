"""Limits of powers of x + c."""

from collections.abc import Iterator

from sympy import Pow, log

from symbolic_pensions.kernel.context import Context
from symbolic_pensions.kernel.limits import Move, with_body
from symbolic_pensions.kernel.rules import Goal
from symbolic_pensions.kernel.terms import Lim, subterms
from symbolic_pensions.kernel.values import Variable, is_whole
from symbolic_pensions.prover.methods.limits import Plan, by_plans, limit_value, opened_limit
from symbolic_pensions.prover.search import Outcome, Search
from symbolic_pensions.prover.shapes import root_in


def by_shifted_power(goal: Goal, search: Search) -> Outcome:
    """Shift the variable, so that a power of x + c becomes one of x.

    Example: limit((t + c)^(-a), t, oo) = 0
    Given: a > 0
    """
    limit, x, _ = opened_limit(goal)
    return by_plans(_shifted_powers(limit, x, goal.context, search), goal, search)


def _shifted_powers(limit: Lim, x: Variable, context: Context, search: Search) -> Iterator[Plan]:
    bases = (power.base for power in subterms(limit.opened(x), Pow) if not power.exp.is_Integer)
    logged = (part.args[0] for part in subterms(limit.opened(x), log))
    roots = (root_in(side, x) for base in (*bases, *logged) for side in base.as_numer_denom())
    for root in dict.fromkeys(root for root in roots if root and (is_whole(root) or not x.whole)):
        if (value := limit_value(with_body(limit, limit.at(x + root), x), context, search)) is not None:
            yield Move(root), value
