"""An interval that holds every value of a term while its variables range over a box."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache, lru_cache, reduce
from operator import add, mul
from typing import Any, NamedTuple

from mpmath.ctx_iv import MPIntervalContext
from mpmath.libmp import to_rational
from sympy import Add, Expr, Mul, Pow, Rational, S, Symbol, cos, oo, pi, sin

from symbolic_pensions.witness.bounds.algebra import Signs, is_zero
from symbolic_pensions.witness.bounds.terms import (
    BySign,
    Exp,
    Factorial,
    Flat,
    Floor,
    IntegralNode,
    Log,
    SumNode,
    Total,
    Unknown,
    contains,
    free,
    is_infinite,
)

Interval = Any  # mpmath's

ANY_SIGN = frozenset({-1, 0, 1})
PRECISIONS = (100, 400, 2000)  # in bits
PANELS = (6, 40, 200)  # the pieces into which an integral is divided, at each refinement
_HUGE = 2**2000  # past this, exp, sin and floor would take long to work out


@cache
def _context(precision: int) -> Any:
    context = MPIntervalContext()
    context.prec = precision
    return context


iv = _context(PRECISIONS[0])
UNIT_INTERVAL = iv.mpf([0, 1])


class Span(NamedTuple):
    """The values of one variable. The ends are terms with no variable in them, or infinite."""

    lower: Expr = -oo
    upper: Expr = oo
    is_whole: bool = False
    is_open: bool = False


@dataclass(frozen=True)
class Box:
    """A span for each variable, and a way to enclose an integral or sum in so many `panels`."""

    quadrature: Callable[[Expr, "Box"], Interval]
    spans: tuple[tuple[Symbol, Span], ...] = ()
    panels: int = PANELS[0]

    def __getitem__(self, variable: Symbol) -> Span:
        return dict(self.spans).get(variable, Span())

    def where(self, variable: Symbol, span: Span) -> "Box":
        return replace(self, spans=tuple((dict(self.spans) | {variable: span}).items()))

    def about(self, term: Expr) -> "Box":
        """Without the variables that the term lacks, so that cached results for it are found again."""
        spans = tuple(pair for pair in self.spans if pair[0] in free(term))
        return self if len(spans) == len(self.spans) else Box(self.quadrature, spans, self.panels)

    def closed(self) -> "Box":
        return replace(self, spans=tuple((x, span._replace(is_open=False)) for x, span in self.spans))


def enclose(term: Expr, box: Box, precision: int = PRECISIONS[0]) -> Interval:
    """Raises Unknown if the term may have no value somewhere in the box or on its edge."""
    found = _remembered(term, box.about(term), precision)
    if found is None:
        raise Unknown("no bounds were found")
    return found


@lru_cache(maxsize=1 << 14)
def _remembered(term: Expr, box: Box, precision: int) -> Interval | None:
    try:
        return _enclose(term, box, precision)
    except Unknown:
        return None


def _enclose(term: Expr, box: Box, precision: int) -> Interval:
    context = _context(precision)
    if term.is_Rational:
        return context.mpf(term.p) / term.q
    if is_infinite(term) or term is pi:
        return +context.pi if term is pi else context.mpf(float(term))
    if isinstance(term, Symbol):
        return context.mpf(hull(enclose(box[term].lower, box), enclose(box[term].upper, box)))
    if isinstance(term, IntegralNode | SumNode):
        return context.mpf(box.quadrature(term, box))
    if isinstance(term, BySign):
        gap, *branches = term.args
        return hull(
            *(enclose(branches[n + 1], box, precision) for n in signs_in(enclose(gap, box, precision)))
        )
    if isinstance(term, Flat):
        return _flat(enclose(term.args[0], box, precision), int(term.args[1]))
    if not isinstance(term, Add | Mul | Pow | Exp | Log | Floor | Factorial | sin | cos):
        raise Unknown(f"no bounds are known for {type(term).__name__}")
    values = [enclose(arg, box, precision) for arg in term.args]
    if isinstance(term, Add | Mul):
        return reduce(add if isinstance(term, Add) else mul, values)
    return _applied(term, values[0], context)


def _applied(term: Expr, value: Interval, context: Any) -> Interval:
    if isinstance(term, Pow):
        if not term.exp.is_Integer or (term.exp < 0 and 0 in value):
            raise Unknown("a denominator may be zero")
        return value ** int(term.exp)
    if isinstance(term, Exp):
        return exp_of(value)
    if isinstance(term, Log | Factorial) and not value.a > (0 if isinstance(term, Log) else -1):
        raise Unknown("an argument may be too low")
    if isinstance(term, Log):
        return context.log(value)
    is_huge = abs(value).b > _HUGE
    if isinstance(term, Factorial):
        return context.mpf([0.5, context.inf]) if is_huge else context.gamma(value + 1)
    if isinstance(term, Floor):
        lower, upper = (end if is_infinite(end) else S(end.p // end.q) for end in ends_of(value))
        return context.mpf([float(end) if is_infinite(end) else int(end) for end in (lower, upper)])
    return context.mpf([-1, 1]) if is_huge else getattr(context, type(term).__name__)(value)


def _flat(gap: Interval, power: int) -> Interval:
    """It rises from 0 until the gap is 1/power, and then falls back."""
    context = gap.ctx

    def at(point: Interval) -> Interval:
        if point.b <= 0 or point.a == context.inf:
            return context.mpf(int(point.b > 0 and power == 0))
        return exp_of(-1 / point) / point**power

    may_peak = power > 0 and 0 in gap * power - 1
    return hull(at(gap.a), at(gap.b), *([at(context.mpf(1) / power)] if may_peak else []))


def exp_of(value: Interval) -> Interval:
    context = value.ctx
    lower = context.ninf if value.a < -_HUGE else min(value.a, context.mpf(_HUGE))
    upper = context.inf if value.b > _HUGE else max(value.b, context.mpf(-_HUGE))
    return context.exp(context.mpf([lower, upper]))


def hull(*values: Interval) -> Interval:
    return values[0].ctx.mpf([min(value.a for value in values), max(value.b for value in values)])


def is_bounded(value: Interval) -> bool:
    return bool(abs(value).b < value.ctx.inf)


def ends_of(value: Interval) -> tuple[Expr, Expr]:
    """Fractions of a moderate length, or infinities, that lie on either side of the interval."""

    def above(end: Interval) -> Expr:
        if abs(end) > _HUGE:
            return oo if end > 0 else S(-_HUGE)
        if abs(end) * _HUGE < 1:
            return Rational(int(end > 0), _HUGE)
        return Rational(*to_rational(end._mpi_[1]))

    return -above(-value.a), above(value.b)


def signs_in(value: Interval) -> Signs:
    return frozenset(n for n, is_in in ((-1, value.a < 0), (0, 0 in value), (1, value.b > 0)) if is_in)


def signs_of_number(number: Expr, box: Box) -> Signs:
    """A single sign, unless the number is too close to zero for all our digits and panels."""
    possible = ANY_SIGN
    for refinement in refinements(number, box):
        try:
            possible = signs_in(enclose(number, *refinement))
        except Unknown:
            if contains(number, Total):
                break
            continue
        if len(possible) == 1:
            break
        if is_zero(number):
            return frozenset({0})
    return possible


def refinements(number: Expr, box: Box) -> list[tuple[Box, int]]:
    """Boxes and precisions that give ever narrower enclosures."""
    if contains(number, Total):
        is_nested = any(contains(total.args[0], Total) for total in number.atoms(Total))
        return [(Box(box.quadrature, (), n), PRECISIONS[0]) for n in PANELS[: -1 if is_nested else None]]
    return [(Box(box.quadrature), precision) for precision in PRECISIONS]


def sign_of(number: Expr, box: Box) -> int:
    if len(possible := signs_of_number(number, box)) > 1:
        raise Unknown("a number is too close to zero to tell")
    return min(possible)
