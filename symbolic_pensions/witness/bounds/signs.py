"""The signs that a term may take in a box, wherever it has a value."""

from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache, reduce
from math import ceil, floor

from sympy import Add, Expr, Mul, Pow, S, Symbol, oo

from symbolic_pensions.witness.bounds.algebra import Signs, is_zero
from symbolic_pensions.witness.bounds.expansions import Expander
from symbolic_pensions.witness.bounds.intervals import (
    ANY_SIGN,
    Box,
    Span,
    enclose,
    ends_of,
    signs_in,
    signs_of_number,
)
from symbolic_pensions.witness.bounds.terms import (
    Binder,
    BySign,
    Exp,
    Factorial,
    Flat,
    IntegralNode,
    Log,
    Node,
    SumNode,
    Undefined,
    Unknown,
    contains,
    derivative,
    free,
    is_infinite,
    put,
    switches,
)

NEGATIVE, ZERO, POSITIVE = (frozenset({n}) for n in (-1, 0, 1))
_DERIVATIVES = 2  # how many times the sign of a slope is itself found from a slope


def signs(term: Expr, box: Box, depth: int = _DERIVATIVES) -> Signs:
    return _signs(term, box.about(term), depth)


@lru_cache(maxsize=1 << 13)
def _signs(term: Expr, box: Box, depth: int) -> Signs:
    possible = ANY_SIGN
    for known in _possible_signs(term, box, depth):
        possible &= known
        if len(possible) < 2:
            break
    return possible


def _possible_signs(term: Expr, box: Box, depth: int) -> Iterator[Signs]:
    """Sets that each include every sign that the term takes, the cheapest to find first."""
    with suppress(Unknown):
        yield signs_in(enclose(term, box))
    yield _by_form(term, box, depth)
    if not free(term):
        yield signs_of_number(term, box)
    elif isinstance(term, Add | Symbol):
        if is_zero(term):
            yield ZERO
        for x in sorted(free(term), key=str):
            if depth and is_smooth(term, x, box.closed()):
                yield _by_slope(term, x, box, depth)
            yield from _at_the_ends(term, x, box)


def _by_form(term: Expr, box: Box, depth: int) -> Signs:
    def of(part: Expr) -> Signs:
        return signs(part, box, depth)

    if isinstance(term, Exp | Factorial):
        return POSITIVE
    if isinstance(term, Flat):
        return frozenset(max(n, 0) for n in of(term.args[0]))
    if isinstance(term, Log):
        return of(term.args[0] - 1)
    if isinstance(term, Pow):
        return frozenset(n ** abs(int(term.exp)) for n in of(term.base))
    if isinstance(term, Mul):
        return reduce(_product, map(of, term.args))
    if isinstance(term, Add):
        return reduce(_sum, map(of, term.args))
    if isinstance(term, BySign):
        return frozenset().union(*(of(term.args[n + 2]) for n in of(term.args[0])))
    if isinstance(term, IntegralNode | SumNode):
        body, x, lower, upper = term.args
        length = upper - lower + int(isinstance(term, SumNode))
        inside = signs(body, box.where(x, span_of(term, box)), depth)
        if {-1, 1} <= inside or lower is oo or upper is -oo:
            return ANY_SIGN
        if isinstance(term, SumNode) and 0 in inside and not is_infinite(lower) and of(length) == POSITIVE:
            inside = _sum(of(put(body, x, lower)), inside)  # its first term may keep it from 0
        return _product(inside, POSITIVE if is_infinite(lower) or is_infinite(upper) else of(length))
    return ANY_SIGN


def _product(one: Signs, other: Signs) -> Signs:
    return frozenset(a * b for a in one for b in other)


def _sum(one: Signs, other: Signs) -> Signs:
    pairs = [(a, b) for a in one for b in other]
    return ANY_SIGN if any(a * b < 0 for a, b in pairs) else frozenset(a or b for a, b in pairs)


def _by_slope(term: Expr, x: Symbol, box: Box, depth: int) -> Signs:
    """A monotonic term lies between its values at the ends. So exp(x) - 1 > 0 for x > 0 is shown."""
    span = box[x]
    slope = signs(derivative(term, x), box, depth - 1)
    if {-1, 1} <= slope:
        return ANY_SIGN
    possible = ANY_SIGN
    for end, side in ((span.lower, POSITIVE), (span.upper, NEGATIVE)):
        if not is_infinite(end):
            change = _product(slope, side if span.is_open else side | ZERO)
            possible &= _sum(signs(put(term, x, end), box, depth), change)
    return possible


def _at_the_ends(term: Expr, x: Symbol, box: Box) -> Iterator[Signs]:
    """By expansion, where a span runs to infinity or stops just short of a point with no value."""
    span = box[x]
    if (
        is_infinite(span.lower)
        or is_infinite(span.upper)
        or (span.is_open and not is_regular(term, box.closed()))
    ):
        for place, start in paths_to_the_ends(x, span):
            with suppress(Unknown):
                expand = Expander(x, start, box)
                yield signs_in(expand.bound(expand(put(term, x, place))).factor)


def paths_to_the_ends(x: Symbol, span: Span) -> list[tuple[Expr, Expr]]:
    """Formulas in x that run through the span as x goes from a start to infinity, each with that start."""
    if is_infinite(span.lower) or is_infinite(span.upper):
        ways = [(x, span.lower), (-x, -span.upper)]
        return [(place, start) for place, start in ways if not is_infinite(start)]
    start = 1 / (span.upper - span.lower)
    return [(span.lower + 1 / x, start), (span.upper - 1 / x, start)]


def is_smooth(term: Expr, x: Symbol, box: Box) -> bool:
    """Whether `derivative` gives the term's derivatives in x all over the box."""
    if any(switches(term, x)) or any(_infinite_totals_in(term, x)) or not is_regular(term, box):
        return False
    try:
        derivative(term, x)
    except Unknown:
        return False
    return True


def _infinite_totals_in(term: Expr, x: Symbol) -> Iterator[bool]:
    if x in free(term) and contains(term, Binder):
        is_endless = isinstance(term, Binder) and any(map(is_infinite, term.args[2:]))
        yield is_endless and x in free(term.args[0])
        for arg in term.args:
            yield from _infinite_totals_in(arg, x)


def is_regular(term: Expr, box: Box) -> bool:
    """Whether every denominator and logarithm, in any branch, keeps away from zero in the box."""
    if not free(term) and not contains(term, Undefined):
        return True
    if isinstance(term, IntegralNode | SumNode):
        body, x, *ends = term.args
        inside = box.where(x, span_of(term, box)._replace(is_open=False))
        return is_regular(body, inside) and all(is_regular(end, box) for end in ends)
    if isinstance(term, Undefined | Binder) or (term.is_Function and not term.args):
        return False
    if isinstance(term, Log | Factorial) or (isinstance(term, Pow) and term.exp < 0):
        possible = signs(term.args[0] + int(isinstance(term, Factorial)), box)
        if possible != POSITIVE and (isinstance(term, Node) or possible != NEGATIVE):
            return False
    return all(is_regular(arg, box) for arg in term.args)


def span_of(total: Expr, box: Box) -> Span:
    """A span that holds the range of a total's variable, wherever its ends are in the box."""
    lower, upper = total.args[2:]
    is_integral = isinstance(total, IntegralNode)
    span = span_between(lower, upper, box, not is_integral, is_integral)
    if not is_integral or upper is oo or lower is -oo or -1 not in signs(upper - lower, box):
        return span
    other = span_between(upper, lower, box, False, True)
    if 1 not in signs(upper - lower, box):
        return other
    least, most = ([extent(end, box)[side] for end in (lower, upper)] for side in (0, 1))
    return Span(min(least), max(most), is_open=True)


def span_between(lower: Expr, upper: Expr, box: Box, is_whole: bool, is_open: bool) -> Span:
    """A span that holds every value from `lower` up to `upper`."""
    if not is_whole:
        least = extent(lower, box)[0] if free(lower) else lower
        most = extent(upper, box)[1] if free(upper) else upper
        return Span(least, most, False, is_open)
    least, most = extent(lower, box)[0], extent(upper, box)[1]
    least = least if is_infinite(least) else S(ceil(least))
    return Span(least, most if is_infinite(most) else max(S(floor(most)), least), True)


def extent(term: Expr, box: Box) -> tuple[Expr, Expr]:
    """Fractions or infinities between which the term stays."""
    if term.is_Rational or is_infinite(term):
        return term, term
    try:
        return ends_of(enclose(term, box))
    except Unknown:
        return -oo, oo
