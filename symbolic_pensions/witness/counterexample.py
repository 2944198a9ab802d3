"""The search for a counterexample to a claim, and for an example that meets some facts."""

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from itertools import islice

from sympy import Basic, Integral, Limit, Rational, oo

from symbolic_pensions.witness.case import Case
from symbolic_pensions.witness.clauses import Clause, clauses
from symbolic_pensions.witness.evaluate import FAILURES
from symbolic_pensions.witness.failure import failure, scan_claim, worst_point
from symbolic_pensions.witness.margins import TOLERANCE, Scan
from symbolic_pensions.witness.order import SearchOrder
from symbolic_pensions.witness.result import Counterexample
from symbolic_pensions.witness.search import Problem, Search

# Confirming a case costs far more than screening it, so only so many are tried.
_MOST_CLEAR_GAPS, _MOST_TIES, _MOST_EXAMPLES = 30, 10, 30
# In the first cases, sides that are equal in floats are compared exactly too.
_QUICK_CASES_WITH_TIES, _CASES_WITH_TIES = 1, 2
_LONG_NUMBER = 10**6


def find_counterexample(
    claim: Basic, given: Sequence[Basic], deadline: float, quick: bool = False, seed: int = 0
) -> Counterexample | None:
    """Values and functions that meet `given`, at which `claim` is defined and false.

    The search is seeded and bounded, and tries no new case after `deadline`, a value of time.monotonic().
    If `quick`, it tries only about a dozen cases.
    """
    with suppress(*FAILURES):
        problem = Problem(clauses(*given), clauses(claim), seed=seed)
        may_hide_gap = _has_long_numbers([*problem.claims, *problem.facts]) or not any(
            option.has(Integral, Limit, oo) for claim in problem.claims for option in claim.options
        )
        tried: Counter[bool] = Counter()
        order = SearchOrder(problem, deadline)
        for count, (search, case) in enumerate(order.quick() if quick else order.full()):
            for written, clause in zip(problem.claims, search.claims, strict=True):
                with suppress(*FAILURES):
                    scan = scan_claim(case, clause)
                    row = worst_point(
                        scan,
                        ties=may_hide_gap and count < (_QUICK_CASES_WITH_TIES if quick else _CASES_WITH_TIES),
                    )
                    if row is None:
                        continue
                    is_clear = bool(scan.margin[row] < -TOLERANCE)
                    tried[is_clear] += 1
                    if tried[is_clear] > (_MOST_CLEAR_GAPS if is_clear else _MOST_TIES):
                        continue
                    if found := _confirmed(search, case, written, scan, row):
                        # The first case is as plain as any.
                        return (_plainer(search, case, written) if count else None) or found
    return None


def _confirmed(search: Search, case: Case, claim: Clause, scan: Scan, row: int) -> Counterexample | None:
    found = failure(case, claim, scan, row)
    return found.counterexample(case) if found and search.surely_meets_hypotheses(case) else None


def _plainer(search: Search, case: Case, claim: Clause) -> Counterexample | None:
    """A counterexample like this one that is easier to check by hand."""
    with suppress(*FAILURES):
        applied = search.plan.apply(claim)
        plainer = search.plainer(case, lambda other: worst_point(scan_claim(other, applied)) is not None)
        scan = scan_claim(plainer, applied)
        if (row := worst_point(scan)) is not None:
            return _confirmed(search, plainer, claim, scan, row)
    return None


def find_example(facts: Sequence[Basic], deadline: float, quick: bool = False) -> Case | None:
    """A case that surely meets all the facts: it has explicit `values` and `functions`.

    If `quick`, it tries only about a dozen cases.
    """
    with suppress(*FAILURES):
        order = SearchOrder(Problem(clauses(*facts)), deadline)
        for search, case in islice(order.quick() if quick else order.full(), _MOST_EXAMPLES):
            if search.surely_meets_hypotheses(case):
                return case
    return None


def _has_long_numbers(statements: Sequence[Clause]) -> bool:
    """Whether the numbers that are written could make a gap too small for floats to see."""
    numbers = (n for clause in statements for option in clause.options for n in option.atoms(Rational))
    return any(max(abs(number.p), number.q) >= _LONG_NUMBER for number in numbers)
