"""Comparisons that treat an integral or sum as a weighted average: its bounds, and Jensen's inequality."""

from collections.abc import Iterator
from itertools import chain

from sympy import Expr, Mul, S

from symbolic_pensions.kernel.calculus import derivative
from symbolic_pensions.kernel.rules import Goal
from symbolic_pensions.kernel.terms import RANGES, Area, Binder, Total, covered, free, mentions, put, subterms
from symbolic_pensions.kernel.values import REAL, Applied, Variable
from symbolic_pensions.prover.methods.comparisons import Comparison, weights
from symbolic_pensions.prover.methods.equations import closed_form, may_close
from symbolic_pensions.prover.search import Search
from symbolic_pensions.prover.shapes import closed, functions_in, laws, tidy


def averages(goal: Goal, search: Search | None = None) -> Iterator[tuple[Binder, Variable, Expr, Expr, Expr]]:
    """Each integral or sum of the goal as (itself, variable, weight, total weight, what is averaged)."""
    for whole in closed(goal.formula, (Area, Total)):
        x = goal.context.fresh(whole.slot, goal.formula)
        body = whole.opened(x)
        for weight, total in chain(
            weights(whole, x, goal), _closed_weights(whole, x, goal, search) if search else ()
        ):
            ratio = goal.context.assume(covered(whole, x)).normal(body / weight)
            value = body / weight if mentions(body / weight, RANGES) else tidy(ratio)
            if x in free(value) and not functions_in(value) & functions_in(weight):
                yield whole, x, weight, total, value


def _closed_weights(whole: Binder, x: Variable, goal: Goal, search: Search) -> Iterator[tuple[Expr, Expr]]:
    """The factors with arbitrary functions in them, or the others, if they add up in closed form."""
    arbitrary = Mul(*(factor for factor in Mul.make_args(whole.opened(x)) if functions_in(factor)))
    for weight in () if mentions(arbitrary, RANGES) else (arbitrary, whole.opened(x) / arbitrary):
        part = whole.of(weight, x, *whole.ends)
        if x in free(weight) and part != whole and may_close(part, goal.context):
            total = closed_form(part, goal.context, search)
            yield from [] if total is None else [(weight, total)]


def bounded(goal: Goal, search: Search) -> Iterator[Comparison]:
    """An average lies between the values at the ends of its range, and within the bounds that facts give."""
    for whole, x, weight, total, value in averages(goal, search):
        bounds = [
            side for fact in laws(goal.context) for side in fact.body.args if fact.slot not in free(side)
        ]
        bounds = [put(value, {x: end}) for end in whole.ends if end != S.Infinity] + bounds * bool(
            functions_in(value)
        )
        for bound in dict.fromkeys(bounds):
            yield Comparison(whole, bound * total, whole.of(weight * (value - bound), x, *whole.ends))


def convex(goal: Goal, search: Search) -> Iterator[Comparison]:
    """Jensen's inequality: a convex function lies above its tangent at the mean."""
    for whole, x, weight, total, value in averages(goal):
        u = goal.context.fresh(REAL, goal.formula, x)
        inner = (
            [x]
            if not functions_in(value)
            else [p for p in subterms(value, (Applied, *RANGES)) if x in free(p)][-1:]
        )
        for argument in inner:
            curve = put(value, {argument: u})
            if x in free(curve) or u not in free(derivative(curve, u)):
                continue
            moment = whole.of(weight * argument, x, *whole.ends)
            known = closed_form(moment, goal.context, search)
            mean = (moment if known is None else known) / total
            tangent = put(curve, {u: mean}) + put(derivative(curve, u), {u: mean}) * (argument - mean)
            yield Comparison(
                whole, put(curve, {u: mean}) * total, whole.of(weight * (value - tangent), x, *whole.ends)
            )
