"""Linear differential equations and recurrences of the first order."""

from collections.abc import Iterator

from sympy import Expr, S, exp

from symbolic_pensions.kernel.calculus import derivative
from symbolic_pensions.kernel.context import Context
from symbolic_pensions.kernel.terms import (
    Area,
    AtLeast,
    Equal,
    Every,
    Prod,
    Total,
    between,
    free,
    put,
    subterms,
)
from symbolic_pensions.kernel.values import Applied, Variable, is_infinite, is_whole, lineage
from symbolic_pensions.prover.shapes import closed, equations, functions_in, laws


def linear_equations(fact: Every, x: Variable) -> Iterator[tuple[Applied, Expr, Expr]]:
    """(f(x), p, q) where the fact says f' = p f + q, or for whole x, f(x + 1) = p f + q."""
    gap = fact.opened(x).gap
    for unknown in dict.fromkeys(
        lineage(applied)[0](x) for applied in subterms(gap, Applied) if applied.args == (x,)
    ):
        u, v = (Variable(name) for name in ("the value", "what follows"))
        line = put(gap, {unknown: u, unknown.func(x + 1) if x.whole else derivative(unknown, x): v})
        if v in free(line) and unknown.func not in functions_in(line):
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
    for fact in laws(context, Equal):
        x = context.fresh(fact.slot, fact, applied)
        for unknown, rate, source in linear_equations(fact, x):
            known = [
                a.args[0] for f in equations(context) for a in closed(f, Applied) if a.func == unknown.func
            ]
            start = next(
                (point for point in (*known, fact.ends[0], S.Zero) if not is_infinite(point)), S.Zero
            )
            span = between(end, fact.ends[0], fact.ends[1] + int(x.whole))
            if unknown.func != applied.func or end in (start, *known) or not context.evident(span):
                continue
            factor = integrating_factor(rate, x, start, context)
            if not x.whole:
                added = Area.of(factor * source, x, start, end)
            elif is_whole(end):
                steps = put(factor, {x: x + 1}) * source
                forward = context.evident(AtLeast(end, start))
                added = Total.of(steps, x, start, end - 1) if forward else -Total.of(steps, x, end, start - 1)
            else:
                continue
            return (put(factor * unknown, {x: start}) + added * int(source != 0)) / put(factor, {x: end})
    return None


def integrating_factor(rate: Expr, x: Variable, start: Expr, context: Context) -> Expr:
    """What cancels the growth that the rate alone would give."""
    if x not in free(rate):
        return rate**-x if x.whole else exp(-rate * x)
    y = context.fresh(x, x, rate, start)
    moved = put(rate, {x: y})
    return 1 / Prod.of(moved, y, start, x - 1) if x.whole else exp(-Area.of(moved, y, start, x))
