"""Noticing hypotheses that contradict each other, from which anything would follow."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import lru_cache
from itertools import islice

from sympy import Expr, Rational, S

from symbolic_pensions.kernel.analysis import Differentiate
from symbolic_pensions.kernel.context import Context, points_of_interest
from symbolic_pensions.kernel.domain import sense
from symbolic_pensions.kernel.polynomial import spelling
from symbolic_pensions.kernel.rules import Arithmetic, Goal, Instance, Rule
from symbolic_pensions.kernel.terms import (
    FALSE,
    RANGES,
    Binder,
    Every,
    Formula,
    Unequal,
    between,
    fresh,
    mentions,
    subterms,
)
from symbolic_pensions.kernel.theorem import Problem, Proof
from symbolic_pensions.kernel.values import Applied, Local, Rejected, Variable, is_infinite, is_whole
from symbolic_pensions.prover.script import Script, from_facts
from symbolic_pensions.prover.search import OutOfSteps, Search
from symbolic_pensions.prover.shapes import closed, laws, root_in
from symbolic_pensions.prover.strategy import new_search
from symbolic_pensions.prover.tactics.opposite_signs import by_opposite_signs
from symbolic_pensions.prover.tactics.substitution import by_substitution

MOST_STEPS = 300
MOST_POINTS = 40
FAR = S(1000)


@lru_cache(256)  # the lines of a proof share their hypotheses
def contradictory(hypotheses: tuple[Formula, ...]) -> bool:
    """False means only that no contradiction was seen."""
    return _briefly(lambda: _absurd(Context().assume(*hypotheses)))


def contradictory_as_used(problem: Problem, root: Context, proof: Proof) -> bool:
    """With each `forall` taken at the points at which the proof looked at it."""
    if not any(mentions(fact, Every) for fact in problem.hypotheses):
        return False
    steps = list(_steps(problem.goal(root), proof))
    slopes = tuple(dict.fromkeys(rule for _, rule in steps if isinstance(rule, Differentiate)))
    points = sorted({point for step in steps for point in _points(*step)}, key=spelling)
    return bool(points) and _contradictory_at(problem.hypotheses, slopes, tuple(points))


@lru_cache(256)
def _contradictory_at(
    hypotheses: tuple[Formula, ...], slopes: tuple[Rule, ...], points: tuple[Expr, ...]
) -> bool:
    return _briefly(lambda: _at(_differentiated(hypotheses, slopes), points).entails(FALSE, 0))


def contradictory_somewhere(hypotheses: tuple[Formula, ...]) -> bool:
    """A longer look, for hypotheses that no case was found to meet: at one likely point after another."""

    def look() -> bool:
        context = _differentiated(hypotheses, [Differentiate(fact) for fact in hypotheses])
        marks = [part for fact in hypotheses for part in closed(fact, (Rational, Variable))]
        near = (sign * mark + step for step in (0, 1, -1) for mark in [*marks, FAR] for sign in (1, -1))
        return any(
            _at(context, [point]).entails(FALSE, 1) for point in islice(dict.fromkeys(near), MOST_POINTS)
        )

    return any(mentions(fact, Every) for fact in hypotheses) and _briefly(look)


def _briefly(look: Callable[[], bool]) -> bool:
    with suppress(Rejected, OutOfSteps):
        return look()
    return False


def _brief_search() -> Search:
    search = new_search(depth=2)
    search.notes.stop_after(MOST_STEPS)
    return search


def _absurd(context: Context) -> bool:
    search, goal = _brief_search(), Goal(_at(context, _edges(context)), FALSE)
    if isinstance(script := by_substitution(goal, search), Script):
        goal = script.goal
    telling = Context().assume(*filter(_is_telling, goal.context.facts))
    return bool(from_facts(goal) or by_opposite_signs(Goal(telling, FALSE), search))


def _is_telling(fact: Formula) -> bool:
    """The signs of integrals do not contradict their being nonzero, and seldom a long formula."""
    return len(list(subterms(fact, RANGES))) <= (0 if isinstance(fact, Unequal) else 2)


def _edges(context: Context) -> list[Expr]:
    """The ends of every range, and the points at which a linear condition such as x != w would fail."""
    points = [end for fact in laws(context, Formula) for end in fact.ends if not is_infinite(end)]
    for fact in (fact for fact in laws(context) if not mentions(fact.body, (Applied, Binder))):
        x = fresh(fact.slot, fact)
        if (root := root_in(fact.opened(x).gap, x)) is not None:
            points += [root, root - 1, root + 1]
    return points or [S.Zero]


def _at(context: Context, points: Iterable[Expr]) -> Context:
    """With each `forall` taken at each of the points that is in its range."""
    points = [point for point in dict.fromkeys(points) if context.evident(sense(point))]
    for fact, point in [(fact, point) for fact in laws(context, Formula) for point in points]:
        with suppress(Rejected):
            if (is_whole(point) or not fact.slot.whole) and context.evident(between(point, *fact.ends)):
                context = context.assume(fact.at(point))
    return context


def _differentiated(hypotheses: tuple[Formula, ...], rules: Iterable[Rule]) -> Context:
    """The hypotheses, and what those of the rules that apply add to them."""
    search, script = _brief_search(), Script(Goal(Context().assume(*hypotheses), FALSE))
    for rule in rules:
        script.add(rule, search)
    return script.goal.context


def _steps(goal: Goal, proof: Proof) -> Iterator[tuple[Goal, Rule]]:
    yield goal, proof.rule
    for premise in zip(proof.rule.apply(goal), proof.premises, strict=True) if proof.premises else ():
        yield from _steps(*premise)


def _points(goal: Goal, rule: Rule) -> Iterator[Expr]:
    """Those at which a step takes an instance, or lets arithmetic take one."""
    points = [rule.point] if isinstance(rule, Instance) else []
    if isinstance(rule, Arithmetic) and goal.formula not in goal.context.facts:
        about = [goal.formula, *(goal.context.facts if rule.effort else ())]
        points = [point for fact in laws(goal.context, Formula) for point in points_of_interest(fact, about)]
    return (point for point in points if not mentions(point, (Local, Binder)))
