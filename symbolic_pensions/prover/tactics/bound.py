"""Convergence by comparison."""

from collections.abc import Iterator
from dataclasses import replace

from sympy import Add, S

from symbolic_pensions.kernel.context import Context
from symbolic_pensions.kernel.convergence import Dominate
from symbolic_pensions.kernel.integration import tail_shift
from symbolic_pensions.kernel.polynomial import Poly
from symbolic_pensions.kernel.rules import Goal
from symbolic_pensions.kernel.terms import (
    RANGES,
    Area,
    Binder,
    Convergent,
    Total,
    covered,
    free,
    mentions,
    put,
    subterms,
)
from symbolic_pensions.kernel.theorem import Proof
from symbolic_pensions.kernel.values import REAL, Abs, Applied, Variable, operate
from symbolic_pensions.prover.methods.simplifying import simplified
from symbolic_pensions.prover.methods.table_end import last_points
from symbolic_pensions.prover.methods.tails import bounding_bodies
from symbolic_pensions.prover.script import attempt, first
from symbolic_pensions.prover.search import Outcome, Search
from symbolic_pensions.prover.shapes import moving_part, pieces

HIGHEST_DEGREE = 3  # far out, x is below 2 (x - c), and so each power of it is within a known factor


def by_bound(goal: Goal, search: Search) -> Outcome:
    """The body is within one that converges.

    Example: converges(integral(exp(-t)*p(t), t, 0, oo))
    Given: forall(0 <= p(t), t); forall(p(t) <= 1, t)
    """
    if not isinstance(goal.formula, Convergent):
        return None
    bounds = _bounds(goal.formula.args[0], goal.context, search)
    return first(_within(bound, goal, search.shallower) for bound in bounds)


def _within(bound: Binder, goal: Goal, search: Search) -> Proof | None:
    """That an elementary bound converges is plain at once, or not at all."""
    plain = search if _functions(bound) else replace(search, depth=0)
    return attempt(Dominate(bound), goal, plain, search, search)


def _bounds(whole: Binder, context: Context, search: Search) -> Iterator[Binder]:
    x = context.fresh(whole.slot, whole)
    body, start = whole.opened(x), whole.ends[0]
    yield from (whole.of(S.Zero, x, point, S.Infinity) for point in last_points(whole, context))
    inside = context.assume(covered(whole, x))
    if mentions(body, RANGES) and (closed_up := simplified(body, inside, search, nested=True)) != body:
        sizes = (operate(Abs, c) * operate(Abs, piece) for piece, c in pieces(closed_up, x).items())
        yield whole.of(Add(*sizes), x, *whole.ends)
    known = [fact.args[0] for fact in context.facts if isinstance(fact, Convergent)]
    alike = [other for other in known if _functions(other) == _functions(whole) != []]
    for other in (other for other in alike if other.func == whole.func):
        shift = (tail_shift(whole, context) - tail_shift(other, context)).term
        moving = moving_part(other.at(x + shift), x)
        far = Add(1, *(2 * operate(Abs, end) for end in {shift, other.ends[0]}))
        if not _outgrows(inside.normal(body / moving), x):
            yield whole.of(2**HIGHEST_DEGREE * operate(Abs, moving), x, far, S.Infinity)
    yield from (
        whole.of(bound, x, operate(Abs, start), S.Infinity)
        for bound in bounding_bodies(body, x, context, start)
    )
    yield from (other for other in known if other.func == whole.func and other not in alike)
    is_one_term = not mentions(body, Binder) and len(pieces(body, x)) == 1
    if x.whole and is_one_term and any(isinstance(other, Area) for other in alike):
        s = context.fresh(REAL, whole, x)  # a falling term is below the integral over the year before it
        yield Total.of(Area.of(put(body, {x: x + s - 1}), s, S.Zero, S.One), x, S.Zero, S.Infinity)


def _outgrows(ratio: Poly, x: Variable) -> bool:
    """The ratio of two bodies is a polynomial in x that is not constant."""
    powers = [(atom, n) for monomial in ratio.by(x) for atom, n in monomial]
    return bool(powers) and all(atom.kind == "unknown" and atom.term == x and n > 0 for atom, n in powers)


def _functions(whole: Binder) -> list[str]:
    return sorted(value.name for value in subterms(whole.body, Applied) if whole.slot in free(value))
