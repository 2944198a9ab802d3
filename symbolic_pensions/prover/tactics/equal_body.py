"""Limits of bodies that have an easier form."""

from collections.abc import Iterator

from sympy import Expr, Mul, S

from symbolic_pensions.kernel.context import Context
from symbolic_pensions.kernel.domain import conditions
from symbolic_pensions.kernel.limits import Eventually, approaching, with_body
from symbolic_pensions.kernel.rules import Goal
from symbolic_pensions.kernel.terms import Greater, Lim, Relation, Some, free
from symbolic_pensions.kernel.values import Variable
from symbolic_pensions.prover.methods.limit_bodies import equal_bodies
from symbolic_pensions.prover.methods.limits import Plan, by_plans, far_margin, limit_value, opened_limit
from symbolic_pensions.prover.search import Outcome, Search


def by_equal_body(goal: Goal, search: Search) -> Outcome:
    """Near the point, the body equals another whose limit can be found.

    Example: limit((1 + delta/m)^m, m, oo) = exp(delta)
    """
    return by_plans(_plans(goal, search), goal, search)


def _plans(goal: Goal, search: Search) -> Iterator[Plan]:
    context, (limit, x, body) = goal.context, opened_limit(goal)
    for other in dict.fromkeys(equal_bodies(limit, x, context, search)):
        if other != body and (value := limit_value(with_body(limit, other, x), context, search)) is not None:
            positive = tuple(_positive_parts(limit, x, (body, other), context, search))
            for margin in (None, far_margin(limit, context)) if limit.ends[0] == S.Infinity else (None,):
                yield Eventually(with_body(limit, other, x), margin, positive), value


def _positive_parts(
    limit: Lim, x: Variable, bodies: tuple[Expr, ...], context: Context, search: Search
) -> Iterator[tuple[Lim, Expr]]:
    """Factors of the bodies' denominators and bases whose sign near the point follows from their limit."""
    near = approaching(context, limit, x, None)
    tests = (f.args[0] if isinstance(f, Some) else f for body in bodies for f, _ in conditions(body))
    for test in dict.fromkeys(t for t in tests if isinstance(t, Relation) and not near.evident(t)):
        for part in dict.fromkeys((test.gap, *Mul.make_args(test.gap.as_numer_denom()[0]))):
            if (
                x in free(part)
                and (value := limit_value(with_body(limit, part, x), context, search)) is not None
            ):
                for sign in (sign for sign in (1, -1) if context.evident(Greater(sign * value))):
                    yield with_body(limit, sign * part, x), sign * value
