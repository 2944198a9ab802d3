"""The search for a counterexample to a claim, and for an example that meets some facts."""

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from itertools import islice

from sympy import Basic, Integral, Limit, Rational, oo

from symbolic_pensions.witness.clauses import Clause, clauses
from symbolic_pensions.witness.evaluate import FAILURES
from symbolic_pensions.witness.failure import failure, scan_claim, suspect
from symbolic_pensions.witness.itinerary import Itinerary
from symbolic_pensions.witness.margins import TOLERANCE, Scan
from symbolic_pensions.witness.result import Counterexample
from symbolic_pensions.witness.search import Problem, Search
from symbolic_pensions.witness.world import World

# Confirming costs far more than screening, so only so many clear gaps are tried, and so many ties.
_ALARMS = {True: 30, False: 10}


def find_counterexample(
    claim: Basic, given: Sequence[Basic], deadline: float, quick: bool = False, seed: int = 0
) -> Counterexample | None:
    """Values and functions that meet `given`, at which `claim` is defined and false.

    The search is seeded and bounded, and tries no new world after `deadline`, a value of time.monotonic().
    If `quick`, it tries only about a dozen worlds.
    """
    with suppress(*FAILURES):
        problem = Problem(clauses(*given), clauses(claim), seed=seed)
        is_fine = _has_long_numbers([*problem.claims, *problem.facts]) or not any(
            option.has(Integral, Limit, oo) for claim in problem.claims for option in claim.options
        )
        alarms: Counter[bool] = Counter()
        itinerary = Itinerary(problem, deadline)
        for count, (search, world) in enumerate(itinerary.quick() if quick else itinerary.full()):
            for written, clause in zip(problem.claims, search.claims, strict=True):
                with suppress(*FAILURES):
                    scan = scan_claim(world, clause)
                    row = suspect(scan, ties=is_fine and count < (1 if quick else 2))
                    if row is None:
                        continue
                    is_clear = bool(scan.margin[row] < -TOLERANCE)
                    alarms[is_clear] += 1
                    if alarms[is_clear] > _ALARMS[is_clear]:
                        continue
                    if found := _confirmed(search, world, written, scan, row):
                        # The first world is as plain as any.
                        return (_plainer(search, world, written) if count else None) or found
    return None


def _confirmed(search: Search, world: World, claim: Clause, scan: Scan, row: int) -> Counterexample | None:
    found = failure(world, claim, scan, row)
    return found.counterexample(world) if found and search.is_sound(world) else None


def _plainer(search: Search, world: World, claim: Clause) -> Counterexample | None:
    """A counterexample like this one that is easier to check by hand."""
    with suppress(*FAILURES):
        applied = search.plan.apply(claim)
        plainer = search.plainer(world, lambda other: suspect(scan_claim(other, applied)) is not None)
        scan = scan_claim(plainer, applied)
        if (row := suspect(scan)) is not None:
            return _confirmed(search, plainer, claim, scan, row)
    return None


def find_example(facts: Sequence[Basic], deadline: float, quick: bool = False) -> World | None:
    """A world that surely meets all the facts: it has explicit `values` and `functions`.

    If `quick`, it tries only about a dozen worlds.
    """
    with suppress(*FAILURES):
        itinerary = Itinerary(Problem(clauses(*facts)), deadline)
        for search, world in islice(itinerary.quick() if quick else itinerary.full(), _ALARMS[True]):
            if search.is_sound(world):
                return world
    return None


def _has_long_numbers(statements: Sequence[Clause]) -> bool:
    """Whether the numbers that are written could make a gap too small for floats to see."""
    numbers = (n for clause in statements for option in clause.options for n in option.atoms(Rational))
    return any(max(abs(number.p), number.q) >= 10**6 for number in numbers)
