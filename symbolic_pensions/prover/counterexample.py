"""The search for a counterexample to a claim, and for an example that meets some facts."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from math import log10
from time import monotonic

from sympy import Basic, Integral, Limit, Rational

from symbolic_pensions.prover.result import Counterexample
from symbolic_pensions.prover.witness.clauses import Clause, clauses, negation, relation
from symbolic_pensions.prover.witness.confirm import DIGITS
from symbolic_pensions.prover.witness.evaluate import FAILURES
from symbolic_pensions.prover.witness.failure import failure, scan_claim, suspect
from symbolic_pensions.prover.witness.margins import TOLERANCE
from symbolic_pensions.prover.witness.numbers import Mood
from symbolic_pensions.prover.witness.search import Problem, Search
from symbolic_pensions.prover.witness.world import World

_FALSE_ALARMS = 8  # confirmations cost far more than screens, so only so many may come to nothing
_TRIES_PER_WORLD = 5
_MOST_DIGITS = 400


def find_counterexample(
    claim: Basic, given: Sequence[Basic], deadline: float, quick: bool = False
) -> Counterexample | None:
    """Values and functions that meet `given`, at which `claim` is defined and false.

    The search is seeded and bounded, and stops at `deadline`, a value of time.monotonic(). If `quick`, it
    tries only a few plausible worlds.
    """
    with suppress(*FAILURES):
        problem = Problem(clauses(*given), clauses(claim))
        digits = _digits_needed(problem.claims)
        alarms = 0
        for count, (search, world) in enumerate(_worlds(problem, deadline, quick)):
            for clause in search.claims:
                with suppress(*FAILURES):
                    scan = scan_claim(world, clause)
                    row = suspect(scan)
                    if row is None and digits > DIGITS and count < 3 and scan.size:
                        # Floats cannot see so small a gap.
                        row = int(scan.margin.argmin()) if abs(scan.margin.min()) <= TOLERANCE else None
                    if row is None or not search.is_sound(world):
                        continue
                    alarms += 1
                    if found := failure(world, scan, row, digits):
                        return found.counterexample(world)
            if alarms >= _FALSE_ALARMS:
                break
    return None


def find_example(facts: Sequence[Basic], deadline: float) -> World | None:
    """A world that meets all the facts: it has explicit `values` and `functions`."""
    with suppress(*FAILURES):
        for search, world in _worlds(Problem(clauses(*facts)), deadline, quick=False):
            if search.is_sound(world):
                return world
    return None


def _worlds(problem: Problem, deadline: float, quick: bool) -> Iterator[tuple[Search, World]]:
    """Plausible worlds first, then the boundaries of the hypotheses, awkward worlds and z3's suggestion."""

    def some(search: Search, mood: Mood, count: int) -> Iterator[tuple[Search, World]]:
        for world in islice(search.worlds(mood, _TRIES_PER_WORLD * count, deadline), count):
            yield search, world

    natural = Search(problem)
    yield from some(natural, Mood.SIMPLE, 1)
    yield from some(natural, Mood.GENERIC, 2)
    if quick:
        return
    yield from some(natural, Mood.GENERIC, 5)
    for boundary in _boundaries(problem):
        if monotonic() < deadline:
            yield from some(search := Search(boundary), Mood.SIMPLE, 1)
            yield from some(search, Mood.GENERIC, 1)
    yield from some(natural, Mood.AWKWARD, 30)
    if any(fact.solved or len(fact.options) > 1 for fact in natural.plan.facts):
        for variant in range(1, 5):
            if monotonic() < deadline:
                yield from some(search := Search(problem, variant), Mood.GENERIC, 2)
                yield from some(search, Mood.AWKWARD, 2)
    for claim in map(natural.plan.eliminate, natural.claims):
        if monotonic() < deadline and not natural.arities and Clause(claim.options).is_algebraic:
            yield from _suggested(natural, claim)


def _boundaries(problem: Problem) -> Iterator[Problem]:
    """The problem with equality in one of its weak inequalities."""
    for n, fact in enumerate(problem.facts):
        if not fact.ranges and len(fact.options) == 1 and fact.options[0].rel_op in ("<=", ">="):
            equality = Clause((relation(fact.options[0].lhs, "==", fact.options[0].rhs),))
            yield replace(problem, facts=[*problem.facts[:n], equality, *problem.facts[n + 1 :]])


def _suggested(search: Search, claim: Clause) -> Iterator[tuple[Search, World]]:
    if not claim.ranges:
        broken = [Clause((negation(option),)) for option in claim.options]
        for point in search.solve([*search.plain, *broken]):
            yield search, search.world(point, {})


def _digits_needed(claims: Sequence[Clause]) -> int:
    """Enough digits to see the smallest effect that the claim's own numbers could have."""
    options = [option for claim in claims for option in claim.options]
    longest = max((max(abs(n.p), n.q) for option in options for n in option.atoms(Rational)), default=1)
    if longest > 10**6:
        return min(DIGITS + int(log10(longest)), _MOST_DIGITS)
    return DIGITS if any(option.has(Integral, Limit) for option in options) else 2 * DIGITS
