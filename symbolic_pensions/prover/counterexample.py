"""The search for a counterexample to a claim, and for an example that meets some facts."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import chain, islice, takewhile
from math import ceil, log10
from time import monotonic
from typing import Any

from sympy import Basic, Eq, Expr, Integral, Limit, Rational, Sum, oo

from symbolic_pensions.prover.result import Counterexample
from symbolic_pensions.prover.witness.clauses import Clause, clauses, negation
from symbolic_pensions.prover.witness.evaluate import FAILURES
from symbolic_pensions.prover.witness.failure import failure, scan_claim, suspect
from symbolic_pensions.prover.witness.margins import TOLERANCE, Scan
from symbolic_pensions.prover.witness.numbers import Mood
from symbolic_pensions.prover.witness.search import Problem, Search
from symbolic_pensions.prover.witness.settle import DIGITS
from symbolic_pensions.prover.witness.world import World

_ALARMS = (
    10  # confirming costs far more than screening, so only so many clear gaps are tried, and so many ties
)
_TRIES_PER_WORLD = 5
_MANY = 40
_MOST_DIGITS = 400


def find_counterexample(
    claim: Basic, given: Sequence[Basic], deadline: float, quick: bool = False, seed: int = 0
) -> Counterexample | None:
    """Values and functions that meet `given`, at which `claim` is defined and false.

    The search is seeded and bounded, and tries no new world after `deadline`, a value of time.monotonic().
    If `quick`, it tries only about a dozen worlds.
    """
    with suppress(*FAILURES):
        problem = Problem(clauses(*given), clauses(claim), seed=seed)
        digits = _digits_needed(problem.claims)
        alarms: Counter[bool] = Counter()
        for count, (search, world) in enumerate(_worlds(problem, deadline, quick)):
            for clause in search.claims:
                with suppress(*FAILURES):
                    scan = scan_claim(world, clause)
                    row = suspect(scan)
                    if row is None and digits > DIGITS and count < 2 - quick and scan.size:
                        # Floats cannot see so small a gap.
                        row = int(scan.margin.argmin()) if abs(scan.margin.min()) <= TOLERANCE else None
                    if row is None:
                        continue
                    is_clear = bool(scan.margin[row] < -TOLERANCE)
                    alarms[is_clear] += 1
                    if alarms[is_clear] <= _ALARMS and (
                        found := _confirmed(search, world, scan, row, digits)
                    ):
                        return (count and _plainer(search, world, clause, digits)) or found
    return None


def _confirmed(search: Search, world: World, scan: Scan, row: int, digits: int) -> Counterexample | None:
    found = failure(world, scan, row, digits)
    return found.counterexample(world) if found and search.is_sound(world) else None


def _plainer(search: Search, world: World, claim: Clause, digits: int) -> Counterexample | None:
    """A counterexample like this one that is easier to check by hand."""
    with suppress(*FAILURES):
        plainer = search.plainer(world, lambda other: suspect(scan_claim(other, claim)) is not None)
        scan = scan_claim(plainer, claim)
        if (row := suspect(scan)) is not None:
            return _confirmed(search, plainer, scan, row, digits)
    return None


def find_example(facts: Sequence[Basic], deadline: float) -> World | None:
    """A world that meets all the facts: it has explicit `values` and `functions`."""
    with suppress(*FAILURES):
        for search, world in _worlds(Problem(clauses(*facts)), deadline, quick=False):
            if search.is_sound(world):
                return world
    return None


def _worlds(problem: Problem, deadline: float, quick: bool) -> Iterator[tuple[Search, World]]:
    """Plausible worlds, then those at the edges of the hypotheses, awkward ones and z3's suggestion."""

    parts = [part for clause in (*problem.facts, *problem.claims) for part in clause.parts]
    cost = 4 if any(limit.has(Integral, Sum) for part in parts for limit in part.atoms(Limit)) else 1

    def some(
        search: Search, mood: Mood, count: int, fixed: dict[Any, Expr] | None = None
    ) -> Iterator[tuple[Search, World]]:
        count = ceil(count / cost)
        for world in islice(search.worlds(mood, _TRIES_PER_WORLD * count, deadline, fixed), count):
            yield search, world

    def first(count: int, things: Iterable[Any]) -> Iterator[Any]:
        """So many of them if quick, and otherwise a good many."""
        timely = takewhile(lambda _: monotonic() < deadline, things)
        return islice(timely, ceil((count if quick else _MANY) / cost))

    natural = Search(problem)
    plausible = []
    for _, world in chain(some(natural, Mood.SIMPLE, 1), some(natural, Mood.GENERIC, 2)):
        plausible.append(world)
        yield natural, world
    for boundary in first(3, _boundaries(problem)):
        yield from some(Search(boundary), Mood.SIMPLE, 1)
    for world in plausible[:1]:
        yield from ((natural, other) for other in first(8, natural.departures(world, deadline)))
    if any(fact.solved and fact.ranges for fact in natural.plan.facts):
        yield from some(Search(problem, variant=1), Mood.GENERIC, 1 if quick else 2)
    turnings = ({function: formula} for function, found in natural.turnings.items() for formula in found)
    for fixed in first(2, turnings):
        yield from some(natural, Mood.GENERIC, 1, fixed)
    if quick:
        return
    yield from some(natural, Mood.GENERIC, 4)
    for boundary in first(0, _boundaries(problem)):
        yield from some(Search(boundary), Mood.GENERIC, 1)
    yield from some(natural, Mood.AWKWARD, 30)
    for variant in first(0, _variants(natural.plan.facts)):
        yield from some(search := Search(problem, variant), Mood.GENERIC, 2)
        yield from some(search, Mood.AWKWARD, 2)
    for claim in map(natural.plan.eliminate, natural.claims):
        if monotonic() < deadline and not natural.arities and claim.is_algebraic:
            yield from _suggested(natural, claim)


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


def _suggested(search: Search, claim: Clause) -> Iterator[tuple[Search, World]]:
    broken = [Clause((negation(option),)) for option in claim.options]
    for point in search.solve([*search.plain, *broken]):
        yield search, search.world(point, {})


def _digits_needed(claims: Sequence[Clause]) -> int:
    """Enough digits to see the smallest effect that the claim's own numbers could have."""
    options = [option for claim in claims for option in claim.options]
    longest = max((max(abs(n.p), n.q) for option in options for n in option.atoms(Rational)), default=1)
    if longest > 10**6:
        return min(DIGITS + int(log10(longest)), _MOST_DIGITS)
    return DIGITS if any(option.has(Integral, Limit, oo) for option in options) else 2 * DIGITS
