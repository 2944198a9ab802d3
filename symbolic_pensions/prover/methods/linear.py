"""Linear differential equations and recurrences of the first order."""

from collections.abc import Iterator

from sympy import Expr, S, exp

from symbolic_pensions.kernel.analysis import Congruent, Fundamental
from symbolic_pensions.kernel.calculus import derivative
from symbolic_pensions.kernel.context import Context
from symbolic_pensions.kernel.rules import Goal, Have, Induction, Introduce
from symbolic_pensions.kernel.terms import (
    Area,
    AtLeast,
    Binder,
    Curve,
    Equal,
    Every,
    Prod,
    Total,
    between,
    free,
    fresh,
    is_closed,
    put,
    subterms,
)
from symbolic_pensions.kernel.theorem import Proof
from symbolic_pensions.kernel.values import REAL, Applied, Variable, is_infinite, is_whole
from symbolic_pensions.prover.script import Script, by
from symbolic_pensions.prover.search import Search
from symbolic_pensions.prover.shapes import closed, equations, functions_in, laws, moving_values, order_of


def unshifted(fact: Every) -> Every:
    """A fact about f'(x + s) for each s, as one about f'(y)."""
    slopes = (value for value in subterms(fact.body, Applied) if order_of(value) and fact.slot in free(value))
    shift = next((value.args[0] - fact.slot for value in slopes), S.Zero)
    if shift == 0 or fact.slot in free(shift) or fact.slot.whole or not is_closed(shift):
        return fact
    y = fresh(fact.slot, fact)
    return Every.of(fact.at(y - shift), y, *(end if is_infinite(end) else end + shift for end in fact.ends))


def what_follows(term: Expr, x: Variable) -> Expr:
    """The derivative, or for a whole x the next value."""
    return put(term, {x: x + 1}) if x.whole else derivative(term, x)


def linear_equations(fact: Every, x: Variable) -> Iterator[tuple[Applied, Expr, Expr]]:
    """(f(x), p, q) where the fact says f' = p f + q, or for whole x, f(x + 1) = p f + q."""
    gap = fact.opened(x).gap
    for unknown in (value for value in moving_values(gap, x) if value.args == (x,)):
        u, v = (Variable(name) for name in ("the value", "what follows"))
        line = put(gap, {unknown: u, what_follows(unknown, x): v})
        if isinstance(fact.body, Equal) and u in free(line.as_numer_denom()[1]):
            line = line.as_numer_denom()[0]
        if v in free(line) and unknown.func not in (value.func for value in moving_values(line, x)):
            by_value, by_next = derivative(line, u), derivative(line, v)
            if not {u, v} & (free(by_value) | free(by_next)):
                yield unknown, -by_value / by_next, -put(line, {u: S.Zero, v: S.Zero}) / by_next


def integrating_factors(fact: Every, x: Variable, context: Context) -> Iterator[Expr]:
    """Where f' is above or below p f, this multiple of f rises or falls."""
    start = fact.ends[0] if not is_infinite(fact.ends[0]) else S.Zero
    linear = linear_equations(fact, x)
    return (integrating_factor(rate, x, start, context) * unknown for unknown, rate, _ in linear if rate != 0)


def solution(applied: Applied, context: Context) -> Expr | None:
    """A value of a function by its differential equation or recurrence, from an initial value."""
    end = applied.args[0]
    for fact in map(unshifted, laws(context, Equal)):
        x = context.fresh(fact.slot, fact, applied)
        for unknown, rate, source in linear_equations(fact, x):
            start, span = (
                initial_point(unknown, fact, context),
                between(end, fact.ends[0], fact.ends[1] + int(x.whole)),
            )
            is_new = unknown.func == applied.func and end not in (start, *_known_points(unknown, context))
            if is_new and (is_whole(end) or not x.whole) and context.evident(span):
                return solved(unknown, rate, source, x, start, end, context)
    return None


def solved(u: Expr, rate: Expr, source: Expr, x: Variable, start: Expr, end: Expr, context: Context) -> Expr:
    """The value at `end` of a u(x) whose derivative, or next value, is rate u + source."""
    factor = integrating_factor(rate, x, start, context)
    if x.whole:
        terms, forward = put(factor, {x: x + 1}) * source, context.evident(AtLeast(end, start))
        added = Total.of(terms, x, start, end - 1) if forward else -Total.of(terms, x, end, start - 1)
    else:
        added = Area.of(factor * source, x, start, end)
    return (put(factor * u, {x: start}) + added * int(source != 0)) / put(factor, {x: end})


def add_solution(
    script: Script, equation: tuple[Expr, Expr, Expr], x: Variable, fact: Every, search: Search
) -> bool:
    """Add the formula for u throughout the fact's range as a lemma. The equation is (u, p, q)."""
    (u, rate, source), context, (lower, upper) = equation, script.goal.context, fact.ends
    start = initial_point(u, fact, context)
    value = solved(u, rate, source, x, start, x, context.assume(between(x, lower, upper)))
    law = Every.of(Equal(u, value), x, start if x.whole else lower, upper + int(x.whole))
    constant = Curve.of(integrating_factor(rate, x, start, context) * (u - value), x)

    def at_any_point(goal: Goal) -> Proof | None:
        (end,) = free(goal.formula) - free(law)
        return from_constant(goal, Area(constant.body, constant.slot, start, end), search)

    return script.add(
        Have(law), search, by(Induction(), search) if x.whole else by(Introduce(), at_any_point)
    )


def initial_point(u: Expr, fact: Every, context: Context) -> Expr:
    """Where a fact gives the value of a function in u, or else where its equation starts."""
    return next(
        point for point in (*_known_points(u, context), fact.ends[0], S.Zero) if not is_infinite(point)
    )


def _known_points(u: Expr, context: Context) -> list[Expr]:
    values = (value for fact in equations(context) for value in closed(fact, Applied))
    return [value.args[0] for value in values if value.func in functions_in(u)]


def from_constant(goal: Goal, span: Binder, search: Search) -> Proof | None:
    """Show that the body of `span` has derivative 0, and go on with its equal values at the two ends."""
    rule, script = Fundamental(span), Script(goal)
    vanishes = Equal(rule.equation.args[0], Area.of(S.Zero, REAL, *span.ends))
    if script.add(Have(vanishes), search, by(Congruent(), search.shallower)) and script.add(rule, search):
        return script.finish(search.shallower)
    return None


def integrating_factor(rate: Expr, x: Variable, start: Expr, context: Context) -> Expr:
    """What cancels the growth that the rate alone would give."""
    if x not in free(rate):
        return rate**-x if x.whole else exp(-rate * x)
    y = context.fresh(x, x, rate, start)
    moved = put(rate, {x: y})
    return 1 / Prod.of(moved, y, start, x - 1) if x.whole else exp(-Area.of(moved, y, start, x))
