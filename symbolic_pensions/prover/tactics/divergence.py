"""Limits that are infinite."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

from symbolic_pensions.kernel.context import Context
from symbolic_pensions.kernel.limits import Unbounded, with_body
from symbolic_pensions.kernel.rules import Goal
from symbolic_pensions.kernel.terms import Lim, free
from symbolic_pensions.prover.methods.limit_bodies import equal_bodies
from symbolic_pensions.prover.methods.limits import SIDE_DEPTH, far_margin, limit_value
from symbolic_pensions.prover.script import attempt, first
from symbolic_pensions.prover.search import Outcome, Search
from symbolic_pensions.prover.shapes import pieces

MOST_FORMS = 3


def by_divergence(goal: Goal, search: Search) -> Outcome:
    """The body tends to infinity, or a term of it does that outgrows the rest.

    Example: limit(exp(t) - t, t, oo) = oo
    """
    search = replace(search, depth=SIDE_DEPTH)
    return first(
        attempt(rule, goal, search) for rule in _divergences(goal.formula.args[0], goal.context, search)
    )


def _divergences(limit: Lim, context: Context, search: Search) -> Iterator[Unbounded]:
    margins = (None, far_margin(limit, context))
    yield from map(Unbounded, margins)
    x = context.fresh(limit.slot, limit)
    body = limit.opened(x)
    forms = (body, *islice(equal_bodies(limit, x, context, search), MOST_FORMS))
    for scale in dict.fromkeys(piece for form in forms for piece in pieces(form, x) if x in free(piece)):
        if (ratio := limit_value(with_body(limit, body / scale, x), context, search)) is not None:
            yield from (Unbounded(margin, (with_body(limit, scale, x), ratio)) for margin in margins)
