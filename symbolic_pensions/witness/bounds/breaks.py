"""Where a term jumps or bends, and what its derivative is there."""

from collections.abc import Iterable, Iterator
from math import ceil, floor

from sympy import Add, Expr, S, Symbol

from symbolic_pensions.witness.bounds.intervals import Box, Span, signs_of_number
from symbolic_pensions.witness.bounds.signs import POSITIVE, extent, signs
from symbolic_pensions.witness.bounds.terms import (
    UNDEFINED,
    Binder,
    BySign,
    Flat,
    Floor,
    as_linear,
    derivative,
    free,
    is_infinite,
    product,
    switches,
)

_MOST_STEPS = 150  # of a floor, for a range to be split at them


def breaks(terms: Iterable[Expr], x: Symbol, box: Box) -> Iterator[tuple[Expr, Expr, Expr]]:
    """Each switch or Flat whose argument is a line in x, with the line's slope and its zero."""
    for term in terms:
        for switch in dict.fromkeys(switches(term, x, (BySign, Floor, Flat))):
            found = as_linear(switch.args[0], x) if free(switch.args[0]) <= free(term) else None
            if found and not free(found[0]) and 0 not in signs_of_number(found[0], box):
                yield switch, found[0], product(-found[1] / found[0])


def number_break(terms: Iterable[Expr], x: Symbol, span: Span, box: Box) -> Expr | None:
    """A break strictly inside a real span, or a whole number of a whole span that is next to one."""
    for switch, slope, point in breaks(terms, x, box):
        if free(point):
            continue
        if isinstance(switch, Floor):
            least, most = extent(switch.args[0], box.where(x, span))
            if not most - least < _MOST_STEPS:
                continue
            point += max(floor((least + most) / 2), floor(least) + 1) / slope
        if span.is_whole:
            whole = extent(point, box)[0]
            if not is_infinite(whole) and span.lower <= ceil(whole) <= span.upper:
                return S(ceil(whole))
        elif signs(point - span.lower, box) == signs(span.upper - point, box) == POSITIVE:
            return point
    return None


def without_breaks(term: Expr, x: Symbol) -> Expr:
    """The derivative, with no value at a break."""
    gaps = {s.args[0] - s if isinstance(s, Floor) else s.args[0] for s in switches(term, x)}
    return derivative(term, x) + Add(*(BySign(gap, S.Zero, UNDEFINED, S.Zero) for gap in gaps))


def from_right(term: Expr, x: Symbol) -> Expr:
    """The term with, at each break, the branch that holds just to the right of it."""
    if not any(switches(term, x)):
        return term
    kept = 2 * isinstance(term, Binder)
    args = [*term.args[:kept], *(from_right(arg, x) for arg in term.args[kept:])]
    if not isinstance(term, BySign | Floor) or x not in free(args[0]):
        return term.func(*args)
    slope = derivative(args[0], x)
    if isinstance(term, Floor):
        return BySign(slope, -Floor(-args[0]) - 1, UNDEFINED, Floor(args[0]))
    gap, below, _, above = args
    return BySign(gap, below, BySign(slope, below, UNDEFINED, above), above)
