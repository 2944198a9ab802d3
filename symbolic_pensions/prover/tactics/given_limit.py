"""Limits that are known already."""

from collections.abc import Iterator

from sympy import S

from symbolic_pensions.kernel.limits import Known, Move, with_body
from symbolic_pensions.kernel.rules import Goal
from symbolic_pensions.kernel.terms import HasLimit
from symbolic_pensions.kernel.values import REAL
from symbolic_pensions.prover.methods.limits import (
    Plan,
    by_plans,
    earlier_plans,
    known_shifts,
    limit_value,
    opened_limit,
)
from symbolic_pensions.prover.search import Outcome, Search
from symbolic_pensions.prover.shapes import equations


def by_given_limit(goal: Goal, search: Search) -> Outcome:
    """The limit was found before, or a fact gives it, perhaps with its variable shifted.

    Example: limit(l(x + t), t, oo) = 0
    Given: limit(l(y), y, oo) = 0
    """
    return by_plans(_plans(goal, search), goal, search)


def _plans(goal: Goal, search: Search) -> Iterator[Plan]:
    context, (limit, x, body) = goal.context, opened_limit(goal)
    yield from list(earlier_plans(limit, context, search))
    if HasLimit(limit) in context.facts:
        sides = (fact.args for fact in equations(context) if limit in fact.args)
        yield from ((Known(), side) for pair in sides for side in pair if side != limit)
    for shift in known_shifts(body, x, context) if limit.ends[0] == S.Infinity else ():
        for y in dict.fromkeys((x, context.fresh(REAL, limit, shift))):
            moved = with_body(limit, limit.at(y + shift), y)
            known = moved != limit and HasLimit(moved) in context.facts
            if known and (value := limit_value(moved, context, search)) is not None:
                yield Move(shift, real=y != x), value
