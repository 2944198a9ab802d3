"""The search for a counterexample to a claim, and for an example that meets some facts."""

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from sympy import Basic, Implies, Integral, Limit, Rational, oo

from symbolic_pensions.witness.case import Case
from symbolic_pensions.witness.clauses import Clause, clauses
from symbolic_pensions.witness.evaluate import FAILURES
from symbolic_pensions.witness.failure import Failure, failure, scan_claim, worst_point
from symbolic_pensions.witness.margins import TOLERANCE, Scan
from symbolic_pensions.witness.order import SearchOrder, completions
from symbolic_pensions.witness.relevance import in_standard_order, relevant_and_idle
from symbolic_pensions.witness.result import Counterexample
from symbolic_pensions.witness.search import Problem, Search

# Confirming a case costs far more than screening it, so only so many are tried.
_MOST_CLEAR_GAPS, _MOST_TIES, _MOST_EXAMPLES = 30, 10, 30
# In the first cases, the sides are compared exactly even if floats show no gap, or give no value.
_QUICK_EARLY_CASES, _EARLY_CASES = 1, 2
_LONG_NUMBER = 10**6


class _Found(NamedTuple):
    """A case that surely meets the hypotheses of its search, and in which `claim` surely fails."""

    search: Search
    case: Case
    claim: Clause
    failure: Failure


def find_counterexample(
    claim: Basic, given: Sequence[Basic], deadline: float, quick: bool = False, seed: int = 0
) -> Counterexample | None:
    """Values and functions that meet `given`, at which `claim` is defined and false.

    The search is seeded and bounded, and tries no new case after `deadline`, a value of time.monotonic().
    If `quick`, it tries only about a dozen cases. Idle hypotheses are left out of it, and met afterwards.
    """
    if isinstance(claim, Implies):
        return find_counterexample(claim.args[1], [*given, claim.args[0]], deadline, quick, seed)
    with suppress(*FAILURES):
        facts, claims = in_standard_order(clauses(*given)), clauses(claim)
        relevant, idle = relevant_and_idle(facts, claims)
        found = _search(Problem(relevant, claims, seed=seed), deadline, quick)
        if found and idle:
            # If that fails, a fact was not idle after all, as f(p) < 0 is not.
            found = _completed(found, idle, deadline) or _search(
                Problem(facts, claims, seed=seed), deadline, quick
            )
        return found.failure.counterexample(found.case) if found else None
    return None


def _search(problem: Problem, deadline: float, quick: bool) -> _Found | None:
    may_hide_gap = _has_long_numbers([*problem.claims, *problem.facts]) or not any(
        option.has(Integral, Limit, oo) for claim in problem.claims for option in claim.options
    )
    tried: Counter[bool] = Counter()
    order = SearchOrder(problem, deadline)
    for count, (search, case) in enumerate(order.quick() if quick else order.full()):
        is_early = count < (_QUICK_EARLY_CASES if quick else _EARLY_CASES)
        for written, clause in zip(problem.claims, search.claims, strict=True):
            with suppress(*FAILURES):
                scan = scan_claim(case, clause)
                row = worst_point(scan, ties=is_early and may_hide_gap, blind=is_early)
                if row is None:
                    continue
                is_clear = bool(scan.margin[row] < -TOLERANCE)
                tried[is_clear] += 1
                if tried[is_clear] > (_MOST_CLEAR_GAPS if is_clear else _MOST_TIES):
                    continue
                if found := _confirmed(search, case, written, scan, row):
                    # The first case is as plain as any.
                    return (_plainer(found) if count else None) or found
    return None


def _confirmed(search: Search, case: Case, claim: Clause, scan: Scan, row: int) -> _Found | None:
    failed = failure(case, claim, scan, row)
    return _Found(search, case, claim, failed) if failed and search.surely_meets_hypotheses(case) else None


def _confirmed_again(search: Search, case: Case, claim: Clause) -> _Found | None:
    """For a case that is like one in which the claim has failed."""
    with suppress(*FAILURES):
        scan = scan_claim(case, search.plan.apply(claim))
        if (row := worst_point(scan, ties=True, blind=True)) is not None:
            return _confirmed(search, case, claim, scan, row)
    return None


def _plainer(found: _Found) -> _Found | None:
    """A counterexample like this one that is easier to check by hand."""
    search, case, claim, _ = found
    with suppress(*FAILURES):
        applied = search.plan.apply(claim)
        plainer = search.plainer(case, lambda other: worst_point(scan_claim(other, applied)) is not None)
        return _confirmed_again(search, plainer, claim) if plainer is not case else None
    return None


def _completed(found: _Found, idle: Sequence[Clause], deadline: float) -> _Found | None:
    """The counterexample, with values that meet the idle facts too. The whole of it is confirmed afresh."""
    with suppress(*FAILURES):
        for search, case in completions(found.search, found.case, idle, deadline):
            if complete := _confirmed_again(search, case, found.claim):
                return complete
    return None


def find_example(facts: Sequence[Basic], deadline: float, quick: bool = False) -> Case | None:
    """A case that surely meets all the facts: it has explicit `values` and `functions`.

    If `quick`, it tries only about a dozen cases.
    """
    with suppress(*FAILURES):
        order = SearchOrder(Problem(in_standard_order(clauses(*facts))), deadline)
        for search, case in islice(order.quick() if quick else order.full(), _MOST_EXAMPLES):
            if search.surely_meets_hypotheses(case):
                return case
    return None


def _has_long_numbers(statements: Sequence[Clause]) -> bool:
    """Whether the numbers that are written could make a gap too small for floats to see."""
    numbers = (n for clause in statements for option in clause.options for n in option.atoms(Rational))
    return any(max(abs(number.p), number.q) >= _LONG_NUMBER for number in numbers)
