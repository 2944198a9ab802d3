"""The order of the worlds: plausible ones, those at the edges of the hypotheses, then the rest."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain, islice, takewhile
from math import ceil
from time import monotonic
from typing import Any

from sympy import Eq, Expr, Integral, Limit, Sum

from symbolic_pensions.kernel.syntax import Kind, kind_of
from symbolic_pensions.witness.clauses import Clause, negation
from symbolic_pensions.witness.numbers import Mood
from symbolic_pensions.witness.search import Problem, Search
from symbolic_pensions.witness.shapes import swings
from symbolic_pensions.witness.world import World

_TRIES_PER_WORLD = 5
_MANY = 40

Stops = Iterator[tuple[Search, World]]


class Itinerary:
    """A fixed number of worlds that pass the screen, each with the search that it came from."""

    def __init__(self, problem: Problem, deadline: float) -> None:
        self._problem, self._deadline = problem, deadline
        self._natural = Search(problem)
        parts = [part for clause in (*problem.facts, *problem.claims) for part in clause.parts]
        is_costly = any(limit.has(Integral, Sum) for part in parts for limit in part.atoms(Limit))
        self._share = 0.25 if is_costly else 1
        self._is_smooth = all(kind_of(function) is Kind.SMOOTH for function in self._natural.arities)

    def quick(self) -> Stops:
        return self._likely(boundaries=3, departures=8, turnings=2 if self._is_smooth else 12)

    def full(self) -> Stops:
        natural = self._natural
        yield from self._likely(_MANY, _MANY, _MANY if self._is_smooth else 3 * _MANY)
        yield from self._some(natural, Mood.GENERIC, 4)
        for boundary in self._first(_MANY, _boundaries(self._problem)):
            yield from self._some(Search(boundary), Mood.GENERIC, 1)
        yield from self._some(natural, Mood.AWKWARD, 30)
        for function, arity in natural.arities.items():
            for formula in swings(function, arity):
                yield from self._some(natural, Mood.GENERIC, 3, {function: formula})
        for variant in self._first(_MANY, _variants(natural.plan.facts)):
            search = Search(self._problem, variant)
            yield from chain(self._some(search, Mood.GENERIC, 2), self._some(search, Mood.AWKWARD, 2))
        for claim in self._first(_MANY, natural.plan.eliminated(natural.claims)):
            if not natural.arities and claim.is_algebraic:
                yield from _suggested(natural, claim)

    def _likely(self, boundaries: int, departures: int, turnings: int) -> Stops:
        natural, plausible = self._natural, []
        for _, world in chain(self._some(natural, Mood.SIMPLE, 1), self._some(natural, Mood.GENERIC, 2)):
            plausible.append(world)
            yield natural, world
        for boundary in self._first(boundaries, _boundaries(self._problem)):
            yield from self._some(Search(boundary), Mood.SIMPLE, 1)
        for world in plausible[:1]:
            others = natural.departures(world, self._deadline)
            yield from ((natural, other) for other in self._first(departures, others))
        if natural.plan.functions and any(
            f.ranges and f.options[0].rel_op == "==" for f in natural.plan.facts
        ):
            yield from self._some(Search(self._problem, variant=1), Mood.GENERIC, 1)
        formulas = ({function: formula} for function, found in natural.turnings.items() for formula in found)
        for fixed in self._first(turnings, formulas):
            yield from self._some(natural, Mood.GENERIC, 1, fixed)

    def _some(self, search: Search, mood: Mood, count: int, fixed: dict[Any, Expr] | None = None) -> Stops:
        tries = _TRIES_PER_WORLD * ceil(count * self._share)
        for world in self._first(count, search.worlds(mood, tries, self._deadline, fixed)):
            yield search, world

    def _first(self, count: int, things: Iterable[Any]) -> Iterator[Any]:
        return islice(takewhile(lambda _: monotonic() < self._deadline, things), ceil(count * self._share))


def _variants(facts: Sequence[Clause]) -> range:
    """The random plans worth trying: more where a hypothesis has several cases."""
    if any(len(fact.options) > 1 and not fact.ranges for fact in facts):
        return range(2, 8)
    return range(2, 4 if any(fact.solved for fact in facts) else 2)


def _boundaries(problem: Problem) -> Iterator[Problem]:
    """The problem with equality in one of its weak inequalities, and in all of them."""
    weak = [fact for fact in problem.facts if [option.rel_op for option in fact.options] in (["<="], [">="])]
    for chosen in [*([fact] for fact in weak), weak][: len(weak) + (len(weak) > 1)]:
        tight = [replace(fact, options=(Eq(*fact.options[0].args, evaluate=False),)) for fact in chosen]
        yield replace(problem, facts=[*(fact for fact in problem.facts if fact not in chosen), *tight])


def _suggested(search: Search, claim: Clause) -> Stops:
    broken = [Clause((negation(option),)) for option in claim.options]
    for point in search.solve([*search.plain, *broken]):
        yield search, search.world(point, {})
