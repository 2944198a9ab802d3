"""Conditions that must hold around a point."""

from sympy import S

from symbolic_pensions.kernel.convergence import Nearby
from symbolic_pensions.kernel.rules import Goal
from symbolic_pensions.kernel.terms import Binder, Greater, free, mentions
from symbolic_pensions.kernel.values import Applied, signs
from symbolic_pensions.prover.script import attempt, first
from symbolic_pensions.prover.search import Outcome, Search


def by_margin(goal: Goal, search: Search) -> Outcome:
    """It holds within 1 of the point, or within half the room that a fact leaves it.

    Example: diff(integral(exp(-t)/(a + t), t, 0, oo), a) = -integral(exp(-t)/(a + t)^2, t, 0, oo)
    Given: a > 0
    """
    own = free(goal.formula.ends[0])
    rooms = [fact.gap for fact in goal.context.facts if isinstance(fact, Greater) and own & free(fact)]
    rooms += [variable for variable in sorted(own, key=str) if signs(variable) == {1}]
    margins = (S.One, *(room / 2 for room in rooms if not mentions(room, (Applied, Binder))))
    return first(attempt(Nearby(margin), goal, search) for margin in margins)
