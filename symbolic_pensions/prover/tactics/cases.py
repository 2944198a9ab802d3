"""Guessed case splits."""

from collections.abc import Iterator
from dataclasses import replace

from sympy import Pow, S

from symbolic_pensions.kernel.rules import Cases, Goal
from symbolic_pensions.kernel.terms import Formula, Some, Total, Unequal, free, subterms
from symbolic_pensions.kernel.values import is_whole
from symbolic_pensions.prover.script import attempt, first
from symbolic_pensions.prover.search import Outcome, Search
from symbolic_pensions.prover.shapes import closed, special_cases, unsettled

MOST_TESTS_TRIED = 3
MOST_CASES_AT_ONE_DEPTH = 2


def by_cases(goal: Goal, search: Search) -> Outcome:
    """Take apart a case that stopped another tactic: a zero divisor, an empty range, or a given "or".

    Example: integral(w(t), t, a, b)*(b - a) >= 0
    Given: positive(w)
    """
    context, formula = goal
    known = free(formula).union(*map(free, context.facts))
    needed = (test for test in (*search.needed_here, *_degenerate(goal)) if free(test) <= known)
    tests = [case for test in needed for case in special_cases(test, context)]
    if search.depth > 1:
        tests += [fact.args[0] for fact in context.facts if isinstance(fact, Some) and fact.args]
    deeper = search if search.depth > 1 and search.cases < MOST_CASES_AT_ONE_DEPTH else search.shallower
    tries = unsettled(tests, context)[:MOST_TESTS_TRIED]
    return first(attempt(Cases(test), goal, replace(deeper, cases=search.cases + 1)) for test in tries)


def _degenerate(goal: Goal) -> Iterator[Formula]:
    """An empty sum or a zero base keeps the normal form from going further."""
    context, formula = goal
    for whole in closed(formula, Total):
        if whole.ends[1] != S.Infinity and any(
            isinstance(atom.term, Total) for atom in context.normal(whole).atoms
        ):
            yield Unequal(whole.ends[1], whole.ends[0] - 1)
    for power in subterms(formula, Pow):
        if is_whole(power.exp) and not power.exp.is_Integer:
            yield Unequal(power.base)
