"""Convergence by comparison."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from sympy import Add, Expr, Mul, Pow, S, exp, log

from symbolic_pensions.kernel.context import Context
from symbolic_pensions.kernel.convergence import Dominate, NearVariable, unwrapped
from symbolic_pensions.kernel.integration import tail_shift
from symbolic_pensions.kernel.polynomial import Poly
from symbolic_pensions.kernel.rules import Goal, Have
from symbolic_pensions.kernel.terms import (
    RANGES,
    Area,
    AtLeast,
    Binder,
    Convergent,
    Greater,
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
from symbolic_pensions.prover.script import Script, attempt, first, from_facts
from symbolic_pensions.prover.search import Outcome, Search
from symbolic_pensions.prover.shapes import laws, pieces

MOST_MARGINS = 4
HIGHEST_DEGREE = 3  # far out, x is below 2 (x - c), and so each power of it is within a known factor


def by_bound(goal: Goal, search: Search) -> Outcome:
    """The body is within one that converges.

    Example: converges(integral(exp(-t)*p(t), t, 0, oo))
    Given: forall(0 <= p(t), t); forall(p(t) <= 1, t)
    """
    context = goal.context
    whole, points = unwrapped(goal.formula, context)
    rules = _uniform(whole, points, context) if points else map(Dominate, _bounds(whole, context, search))
    return first(_within(rule, goal, search.shallower) for rule in rules)


def _within(rule: Dominate, goal: Goal, search: Search) -> Proof | None:
    """That an elementary bound converges is plain at once, or not at all."""
    plain = search if _functions(rule.bound) else replace(search, depth=0)
    return attempt(rule, goal, plain, search, partial(_by_discounts, rule.margin, search))


def _by_discounts(rate: Expr, search: Search, goal: Goal) -> Proof | None:
    """First compare each discount factor alone with its value at the lowest rate, as z3 then needs less."""
    script, body = Script(goal), goal.formula.args[0].args[1]
    for factor in (factor for factor in Mul.make_args(body) if isinstance(factor, exp | Pow)):
        if near := [variable for variable in free(factor) if isinstance(variable, NearVariable)]:
            lowest = partial(put, values=dict.fromkeys(near, rate))
            forces = [log(factor.base)] if isinstance(factor, Pow) else subterms(factor, log)
            for lemma in (
                *(AtLeast(force, lowest(force)) for force in forces),
                AtLeast(lowest(factor), factor),
            ):
                script.add(Have(lemma), search, from_facts)
    return script.finish(search)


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
        moving = Mul(*(factor for factor in Mul.make_args(other.at(x + shift)) if x in free(factor)))
        far = Add(1, *(2 * operate(Abs, end) for end in {shift, other.ends[0]}))
        if not _outgrows(inside.normal(body / moving), x):
            yield whole.of(2**HIGHEST_DEGREE * operate(Abs, moving), x, far, S.Infinity)
    yield from (
        whole.of(bound, x, operate(Abs, start), S.Infinity)
        for bound in bounding_bodies(body, x, context, start)
    )
    yield from (other for other in known if other.func == whole.func and other not in alike)
    if (
        x.whole
        and not mentions(body, Binder)
        and len(pieces(body, x)) == 1
        and any(isinstance(other, Area) for other in alike)
    ):
        s = context.fresh(REAL, whole, x)  # a falling term is below the integral over the year before it
        yield Total.of(Area.of(put(body, {x: x + s - 1}), s, S.Zero, S.One), x, S.Zero, S.Infinity)


def _outgrows(ratio: Poly, x: Variable) -> bool:
    """The ratio of two bodies is a polynomial in x that is not constant."""
    powers = [(atom, n) for monomial in ratio.by(x) for atom, n in monomial]
    return bool(powers) and all(atom.kind == "unknown" and atom.term == x and n > 0 for atom, n in powers)


def _functions(whole: Binder) -> list[str]:
    return sorted(value.name for value in subterms(whole.body, Applied) if whole.slot in free(value))


def _uniform(whole: Binder, points: dict[Variable, Expr], context: Context) -> Iterator[Dominate]:
    """The body at half the rate of interest, and then each body that is known to converge."""
    rates = {point for point in points.values() if context.evident(Greater(point))}
    if len(rates) == 1 and rates == set(points.values()):
        half, x = rates.pop() / 2, context.fresh(whole.slot, whole)
        body = operate(Abs, put(whole.opened(x), dict.fromkeys(points, half)))
        yield Dominate(whole.of(body, x, operate(Abs, put(whole.ends[0], points)), S.Infinity), half)
    symbols = sorted(set().union(*map(free, laws(context))), key=str)
    margins = [S.One, *(symbol for symbol in symbols if context.evident(Greater(symbol)))]
    for fact in context.facts:
        if isinstance(fact, Convergent) and fact.args[0].func == whole.func:
            yield from (Dominate(fact.args[0], margin) for margin in margins[:MOST_MARGINS])
