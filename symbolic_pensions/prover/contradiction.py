"""Noticing hypotheses that contradict each other, from which anything would follow."""

import time
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache

from sympy import S

from symbolic_pensions.kernel.context import Context
from symbolic_pensions.kernel.deadline import OutOfTime, seconds_left
from symbolic_pensions.kernel.rules import Goal
from symbolic_pensions.kernel.terms import FALSE, RANGES, Every, Formula, Rejected, Unequal, between, subterms
from symbolic_pensions.prover.clock import until
from symbolic_pensions.prover.inequalities import prove_sign
from symbolic_pensions.prover.preparation import eliminate
from symbolic_pensions.prover.strategy import new_search
from symbolic_pensions.prover.tactics import Script, by_arithmetic

SECONDS = 2


@lru_cache(256)  # the lines of a proof share their hypotheses
def contradictory(hypotheses: tuple[Formula, ...]) -> bool:
    """False means only that no contradiction was seen."""
    with suppress(Rejected, OutOfTime):
        return until(time.monotonic() + min(SECONDS, seconds_left()), lambda: _absurd(hypotheses), False)
    seconds_left()  # if it is the caller's time that has run out, nothing is cached
    return False


def _absurd(hypotheses: tuple[Formula, ...]) -> bool:
    search, goal = new_search(), Goal(_with_instances(Context().assume(*hypotheses)), FALSE)
    script = Script(goal)
    eliminate(script, search)
    if by_arithmetic(script.goal):
        return True
    facts = (fact for fact in script.goal.context.facts if _is_telling(fact))
    return bool(prove_sign(Goal(Context().assume(*facts), FALSE), replace(search, depth=1), thorough=False))


def _is_telling(fact: Formula) -> bool:
    """The signs of integrals do not contradict their being nonzero, and seldom a long formula."""
    return len(list(subterms(fact, RANGES))) <= (0 if isinstance(fact, Unequal) else 2)


def _with_instances(context: Context) -> Context:
    """Each `forall` at the ends of every range."""
    laws = [fact for fact in context.facts if isinstance(fact, Every)]
    points = [end for fact in laws for end in fact.ends if end.is_finite] or [S.Zero]
    for fact, point in ((fact, point) for fact in laws for point in dict.fromkeys(points)):
        with suppress(Rejected):
            if (point.is_integer or not fact.slot.is_integer) and context.evident(between(point, *fact.ends)):
                context = context.assume(fact.at(point))
    return context
