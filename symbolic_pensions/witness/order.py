"""The order of the cases: plausible ones, those at the edges of the hypotheses, then the rest."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain, islice, takewhile
from math import ceil
from time import monotonic
from typing import Any, NamedTuple

from sympy import Basic, Eq, Expr, Integral, Limit, S, Sum, oo

from symbolic_pensions.kernel.syntax import Kind, kind_of
from symbolic_pensions.witness.case import Case
from symbolic_pensions.witness.clauses import Clause, is_algebraic, negation, relation
from symbolic_pensions.witness.numbers import Sampling
from symbolic_pensions.witness.search import (
    CHANGING_OUTSIDE,
    FIRST_RANDOM_PLAN,
    Problem,
    Search,
)
from symbolic_pensions.witness.shapes import sign_changing_shapes

_TRIES_PER_CASE = 5
_COSTLY_SHARE = 0.25  # of each count below, if an integral or sum stands under a limit
# How many cases of each sort are tried.
_MANY = 40
_GENERIC_AT_FIRST, _GENERIC_LATER, _AWKWARD = 2, 4, 30
_PER_SIGN_CHANGING_SHAPE, _PER_RANDOM_PLAN = 3, 2
_COMPLETIONS = 2
_RANDOM_PLANS, _RANDOM_PLANS_WITH_OPTIONS = 2, 6

Cases = Iterator[tuple[Search, Case]]


class Limits(NamedTuple):
    """How many of the likeliest cases are tried."""

    boundaries: int
    awkward_values: int
    smooth_edge_shapes: int
    broken_edge_shapes: int  # instead, if a function may have breaks
    steep_shapes: int
    close_calls: int


_QUICK, _FULL = Limits(3, 8, 2, 12, 4, 2), Limits(_MANY, _MANY, _MANY, 3 * _MANY, _MANY, _MANY)


class SearchOrder:
    """A fixed number of cases that pass the screen, each with the search that it came from."""

    def __init__(self, problem: Problem, deadline: float) -> None:
        self._problem, self._deadline = problem, deadline
        self._main = Search(problem)
        parts = [part for clause in (*problem.facts, *problem.claims) for part in clause.parts]
        is_costly = any(limit.has(Integral, Sum) for part in parts for limit in part.atoms(Limit))
        self._share = _COSTLY_SHARE if is_costly else 1

    def quick(self) -> Cases:
        return self._likely(_QUICK)

    def full(self) -> Cases:
        yield from self._likely(_FULL)
        main = self._main
        yield from self._some(main, Sampling.GENERIC, _GENERIC_LATER)
        for boundary in self._first(_MANY, _boundaries(self._problem)):
            yield from self._some(Search(boundary), Sampling.GENERIC, 1)
        for function, formulas in main.edge_shapes.items():
            for formula in self._first(_MANY, formulas if kind_of(function) is Kind.LIFE_TABLE else ()):
                yield from self._some(main, Sampling.FRACTIONAL, 1, {function: formula})
        yield from self._some(main, Sampling.AWKWARD, _AWKWARD)
        for function, arity in main.arities.items():
            for formula in sign_changing_shapes(function, arity):
                yield from self._some(main, Sampling.GENERIC, _PER_SIGN_CHANGING_SHAPE, {function: formula})
        for number in self._first(_MANY, range(_random_plans(main.plan.facts))):
            search = Search(self._problem, FIRST_RANDOM_PLAN + number)
            for sampling in (Sampling.GENERIC, Sampling.AWKWARD):
                yield from self._some(search, sampling, _PER_RANDOM_PLAN)
        for claim in self._first(_MANY, main.plan.eliminated(main.claims)):
            if not main.arities and claim.is_algebraic:
                yield from _suggested(main, claim)

    def _likely(self, limits: Limits) -> Cases:
        main, plausible = self._main, self._plausible()
        has_ranged_equation = bool(main.plan.functions) and any(
            fact.ranges and fact.options[0].rel_op == "==" for fact in main.plan.facts
        )
        first = next(plausible, None)
        yield from ((main, case) for case in chain([first] if first else [], plausible))
        for boundary in self._first(limits.boundaries, _boundaries(self._problem)):
            yield from self._some(Search(boundary), Sampling.SIMPLE, 1)
        if first:
            others = main.with_one_awkward_value(first, self._deadline)
            yield from ((main, other) for other in self._first(limits.awkward_values, others))
        if has_ranged_equation:
            yield from self._some(Search(self._problem, CHANGING_OUTSIDE), Sampling.GENERIC, 1)
        is_smooth = all(kind_of(function) is Kind.SMOOTH for function in main.arities)
        shapes = ({function: shape} for function, found in main.edge_shapes.items() for shape in found)
        for fixed in self._first(
            limits.smooth_edge_shapes if is_smooth else limits.broken_edge_shapes, shapes
        ):
            yield from self._some(main, Sampling.GENERIC, 1, fixed)
        for fixed in self._first(limits.steep_shapes, main.steep_shapes()):
            for sampling in (Sampling.SIMPLE, Sampling.GENERIC):
                yield from self._some(main, sampling, 1, fixed)
        for close in self._first(limits.close_calls, _close_calls(self._problem)):
            yield from self._some(Search(close), Sampling.GENERIC, 1)

    def _plausible(self) -> Iterator[Case]:
        for sampling, count in ((Sampling.SIMPLE, 1), (Sampling.GENERIC, _GENERIC_AT_FIRST)):
            yield from (case for _, case in self._some(self._main, sampling, count))

    def _some(
        self, search: Search, sampling: Sampling, count: int, fixed: dict[Any, Expr] | None = None
    ) -> Cases:
        tries = _TRIES_PER_CASE * ceil(count * self._share)
        for case in self._first(count, search.cases(sampling, tries, self._deadline, fixed)):
            yield search, case

    def _first(self, count: int, things: Iterable[Any]) -> Iterator[Any]:
        return islice(takewhile(lambda _: monotonic() < self._deadline, things), ceil(count * self._share))


def completions(search: Search, case: Case, idle: Sequence[Clause], deadline: float) -> Cases:
    """Cases that agree with this one, and seem to meet the idle facts too."""
    wider = search.extending(case, idle)
    for sampling in (Sampling.SIMPLE, Sampling.VARIED, Sampling.AWKWARD):
        yield from ((wider, other) for other in islice(wider.cases(sampling, _MANY, deadline), _COMPLETIONS))


def _random_plans(facts: Sequence[Clause]) -> int:
    """How many random plans are worth trying: more where a hypothesis is an `or`."""
    if any(fact.is_a_choice for fact in facts):
        return _RANDOM_PLANS_WITH_OPTIONS
    return _RANDOM_PLANS if any(fact.solved for fact in facts) else 0


def _boundaries(problem: Problem) -> Iterator[Problem]:
    """The problem with equality in one of its weak inequalities, and in all of them."""
    weak = [fact for fact in problem.facts if [option.rel_op for option in fact.options] in (["<="], [">="])]
    singly = [[fact] for fact in weak]
    for chosen in [*singly, weak] if len(weak) > 1 else singly:
        tight = [replace(fact, options=(Eq(*fact.options[0].args, evaluate=False),)) for fact in chosen]
        yield replace(problem, facts=[*(fact for fact in problem.facts if fact not in chosen), *tight])


def _close_calls(problem: Problem) -> Iterator[Problem]:
    """The problem with a strict inequality only just met, as x < w is in a table's last year.

    One that is claimed is only just broken.
    """
    gaps = [
        option.gts - option.lts
        for claim in problem.claims
        for option in claim.options
        if not claim.ranges and _is_plain_and_strict(option)
    ]
    for fact in problem.facts:
        if len(fact.options) == 1 and not fact.ranges and _is_plain_and_strict(option := fact.options[0]):
            gap = option.gts - option.lts
            gaps += [gap - (1 if gap.is_integer else S.Half)] if len(fact.symbols) > 1 else []
    for gap in gaps:
        yield replace(problem, facts=[*problem.facts, Clause((relation(gap, "==", 0),))])


def _is_plain_and_strict(option: Basic) -> bool:
    return option.rel_op in ("<", ">") and is_algebraic(option) and not option.has(oo, -oo)


def _suggested(search: Search, claim: Clause) -> Cases:
    """Cases in which z3 finds that an algebraic claim fails."""
    broken = [Clause((negation(option),)) for option in claim.options]
    for point in search.solve([*search.algebraic, *broken]):
        yield search, search.case(point, {})
