"""Comparisons between two values of a function whose derivative or difference has a sign."""

from collections.abc import Iterator
from itertools import combinations

from sympy import Expr, S

from symbolic_pensions.kernel.calculus import derivative
from symbolic_pensions.kernel.context import Context
from symbolic_pensions.kernel.rules import Goal
from symbolic_pensions.kernel.terms import (
    Area,
    AtLeast,
    Equal,
    Every,
    Greater,
    Relation,
    Total,
    between,
    free,
    put,
    subterms,
)
from symbolic_pensions.kernel.values import Applied, Variable, is_infinite, is_whole
from symbolic_pensions.prover.methods.comparisons import Comparison
from symbolic_pensions.prover.methods.guesses import lowered
from symbolic_pensions.prover.methods.linear import integrating_factors
from symbolic_pensions.prover.search import Search
from symbolic_pensions.prover.shapes import closed, functions_in, laws, pieces, unit_slope

MOST_POINTS_COMPARED = 5
MOST_FUNCTIONS_OF_A_FACT = 5


def monotone(goal: Goal, search: Search) -> Iterator[Comparison]:
    """A function whose derivative or difference a fact speaks of, compared at the goal's points."""
    context = goal.context
    for fact in (fact for fact in laws(context) if not (fact.slot.whole and isinstance(fact.body, Equal))):
        x = context.fresh(fact.slot, fact, goal.formula)
        for function in _rising_or_falling(fact, x, context):
            points = list(_arguments(function, x, goal))
            if len(points) == 1:
                points += [end for end in fact.ends if not is_infinite(end) and end not in points]
            for u, v in combinations(points[:MOST_POINTS_COMPARED], 2):
                u, v = (v, u) if context.evident(AtLeast(u, v)) else (u, v)
                if x.whole and v - u == 1:
                    continue
                spoken = (
                    between(u, fact.ends[0], S.Infinity),
                    between(v - int(x.whole), -S.Infinity, fact.ends[1]),
                )
                if unknown := [
                    t for t in (AtLeast(v, u), *spoken[0].args, *spoken[1].args) if not context.evident(t)
                ]:
                    search.notes.needed.extend(unknown)
                    continue
                if not context.evident(Greater(v, u)):
                    search.notes.needed.append(Greater(v, u))
                steps = (
                    Total.of(put(function, {x: x + 1}) - function, x, u, v - 1)
                    if x.whole
                    else Area.of(derivative(function, x), x, u, v)
                )
                yield Comparison(
                    put(function, {x: v}), put(function, {x: u}), steps, steps.of(function, x, *steps.ends)
                )


def _rising_or_falling(fact: Every, x: Variable, context: Context) -> list[Expr]:
    relation = fact.opened(x)
    applied = [a for a in subterms(relation, Applied) if x in free(a)]
    if x.whole:
        terms = [*relation.args, *pieces(relation.gap, x)]
        found = [term for term in terms if functions_in(term) and put(term, {x: x + 1}) in terms]
        found += [
            a for a in applied if put(a, {x: x + 1}) in applied and not found and len(functions_in(fact)) == 1
        ]
    else:
        found = [
            guess for piece in pieces(relation.gap, x) for guess in lowered(piece, x) if functions_in(guess)
        ]
        found += [guess for a in applied for guess in lowered(a, x)]
    if not isinstance(relation, Equal) and not x.whole:
        found += integrating_factors(fact, x, context)
    return list(dict.fromkeys(found))[:MOST_FUNCTIONS_OF_A_FACT]


def _arguments(function: Expr, x: Variable, goal: Goal) -> Iterator[Expr]:
    """The values of x at which the goal, or a fact, holds the first arbitrary function of `function`."""
    for own in [a for a in subterms(function, Applied) if unit_slope(a.args[0], x) == 1][:1]:
        seen = [a for a in closed(goal.formula, Applied) if a.func == own.func]
        facts = (
            f
            for f in goal.context.facts
            if isinstance(f, Relation) and (seen or not functions_in(goal.formula))
        )
        seen += [a for fact in facts for a in closed(fact, Applied) if a.func == own.func]
        points = dict.fromkeys(a.args[0] - (own.args[0] - x) for a in seen)
        yield from (point for point in points if is_whole(point) or not x.whole)
