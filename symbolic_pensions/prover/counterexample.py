"""The search for a counterexample to a claim, and for an example that meets some facts."""

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from math import log10

from sympy import Basic, Integral, Limit, Rational, oo

from symbolic_pensions.prover.result import Counterexample
from symbolic_pensions.prover.witness.clauses import Clause, clauses
from symbolic_pensions.prover.witness.evaluate import FAILURES
from symbolic_pensions.prover.witness.failure import failure, scan_claim, suspect
from symbolic_pensions.prover.witness.itinerary import Itinerary
from symbolic_pensions.prover.witness.margins import TOLERANCE, Scan
from symbolic_pensions.prover.witness.search import Problem, Search
from symbolic_pensions.prover.witness.settle import DIGITS
from symbolic_pensions.prover.witness.world import World

# Confirming costs far more than screening, so only so many clear gaps are tried, and so many ties.
_ALARMS = 10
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
        itinerary = Itinerary(problem, deadline)
        for count, (search, world) in enumerate(itinerary.quick() if quick else itinerary.full()):
            for clause in search.claims:
                with suppress(*FAILURES):
                    scan = scan_claim(world, clause)
                    row = suspect(scan, ties=digits > DIGITS and count < (1 if quick else 2))
                    if row is None:
                        continue
                    is_clear = bool(scan.margin[row] < -TOLERANCE)
                    alarms[is_clear] += 1
                    if alarms[is_clear] > _ALARMS:
                        continue
                    if found := _confirmed(search, world, scan, row, digits):
                        # The first world is as plain as any.
                        return (_plainer(search, world, clause, digits) if count else None) or found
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
        for search, world in Itinerary(Problem(clauses(*facts)), deadline).full():
            if search.is_sound(world):
                return world
    return None


def _digits_needed(claims: Sequence[Clause]) -> int:
    """Enough digits to see the smallest effect that the claim's own numbers could have."""
    options = [option for claim in claims for option in claim.options]
    longest = max((max(abs(n.p), n.q) for option in options for n in option.atoms(Rational)), default=1)
    if longest > 10**6:
        return min(DIGITS + int(log10(longest)), _MOST_DIGITS)
    return DIGITS if any(option.has(Integral, Limit, oo) for option in options) else 2 * DIGITS
