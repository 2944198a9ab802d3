"""Where a statement makes sense: no zero denominator, no bad logarithm or root, no reversed sum."""

from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import combinations
from typing import NamedTuple

from sympy import (
    Abs,
    Basic,
    Derivative,
    Expr,
    Heaviside,
    Integral,
    Limit,
    Max,
    Min,
    Mul,
    Piecewise,
    Pow,
    Product,
    Subs,
    Sum,
    Symbol,
    ceiling,
    floor,
    log,
    sign,
)
from sympy.core.relational import Relational

from symbolic_pensions.kernel.syntax import rebuild, substitute
from symbolic_pensions.prover.witness.clauses import (
    Clause,
    Range,
    bound_variable,
    clauses,
    negation,
    relation,
)


class _Place(NamedTuple):
    """Where a subexpression stands."""

    ranges: tuple[Range, ...]
    unless: tuple[Basic, ...] = ()  # it is not reached if one of these holds
    moving: frozenset[Symbol] = frozenset()  # the variables that it is differentiated by

    def needs(self, *options: Basic) -> Clause:
        return Clause((*options, *self.unless), self.ranges)


def domain(statements: Iterable[Clause]) -> list[Clause]:
    """The clauses that must hold for every part of `statements` to be defined."""
    return list(dict.fromkeys(need for clause in statements for need in _domain_of(clause)))


@lru_cache(4096)
def _domain_of(clause: Clause) -> list[Clause]:
    needs = (need for part in clause.parts for need in _needs(part, _Place(clause.ranges)))
    return list(map(_without_idle_ranges, needs))


def _without_idle_ranges(clause: Clause) -> Clause:
    """Drop the inner ranges of integrals whose variables the clause does not mention."""
    used = {symbol for option in clause.options for symbol in option.free_symbols}
    ranges = list(clause.ranges)
    while ranges and ranges[-1].of_integral and ranges[-1].variable not in used:
        ranges.pop()
    return Clause(clause.options, tuple(ranges))


def _needs(expr: Basic, place: _Place) -> Iterator[Clause]:
    if isinstance(expr, Integral | Sum | Product):
        yield from _under_binder(expr, place)
    elif isinstance(expr, Limit):
        body, variable = expr.args[:2]
        moving = bound_variable(variable, -1, whole=False)
        inner = _needs(substitute(body, {variable: moving}), place)
        yield from (need for need in inner if moving not in need.symbols)
    elif isinstance(expr, Subs):
        points = dict(zip(expr.variables, expr.point, strict=True))
        fresh = {old: bound_variable(old, -2, whole=False) for old in points}
        for need in _needs(substitute(expr.expr, fresh), place):
            yield need.put({fresh[old]: point for old, point in points.items()})
    elif isinstance(expr, Derivative):
        yield from _needs(expr.expr, place._replace(moving=place.moving | set(expr.variables)))
    else:
        yield from _own_needs(expr, place)
        if isinstance(expr, Piecewise):
            yield from _in_pieces(expr, place)
        else:
            for arg in expr.args:
                yield from _needs(arg, place)


def _own_needs(expr: Basic, place: _Place) -> Iterator[Clause]:
    if isinstance(expr, Pow) and not expr.base.is_positive:
        if not expr.exp.is_integer:
            root = expr.exp.is_positive and not expr.free_symbols & place.moving
            yield place.needs(relation(expr.base, ">=" if root else ">", 0))
        elif not expr.exp.is_nonnegative:
            for factor in Mul.make_args(expr.base):
                if factor.is_zero is not False:
                    yield place.needs(relation(factor, "!=", 0))
    elif isinstance(expr, log) and not expr.args[0].is_positive:
        yield place.needs(relation(expr.args[0], ">", 0))
    elif place.moving:
        # A kink has no derivative, but an integral does not see the single point where it lies.
        integrated = {span.variable for span in place.ranges if span.of_integral}
        for gap in _kinks(expr):
            if gap.free_symbols & place.moving and not gap.free_symbols & integrated:
                yield place.needs(relation(gap, "!=", 0))


def _kinks(expr: Basic) -> list[Expr]:
    """Expressions that are zero where `expr` itself bends or jumps."""
    if isinstance(expr, Abs | sign | Heaviside):
        return [expr.args[0]]
    if isinstance(expr, floor | ceiling):
        return [expr.args[0] - expr]
    if isinstance(expr, Min | Max):
        return [one - other for one, other in combinations(expr.args, 2)]
    if isinstance(expr, Piecewise):
        tests = {test for _, condition in expr.args for test in condition.atoms(Relational)}
        return [test.lhs - test.rhs for test in sorted(tests, key=str)]
    return []


def _in_pieces(expr: Piecewise, place: _Place) -> Iterator[Clause]:
    earlier: list[Basic] = []
    for value, condition in expr.args:
        yield from _needs(condition, place)
        # A piece is skipped if an earlier condition holds or its own fails. Only plain ones excuse it.
        excuses = [clauses(excuse) for excuse in (*earlier, negation(condition))]
        unless = [option for excuse in excuses if len(excuse) == 1 for option in excuse[0].options]
        yield from _needs(value, place._replace(unless=(*place.unless, *unless)))
        earlier.append(condition)


def _under_binder(expr: Basic, place: _Place) -> Iterator[Clause]:
    inner, (old, lower, upper) = expr.args[:-1], expr.args[-1]
    body = inner[0] if len(inner) == 1 else rebuild(expr, inner)
    is_integral = isinstance(expr, Integral)
    for end in (lower, upper):
        yield from _needs(end, place)
    if not is_integral and lower.is_finite is not False and upper.is_finite is not False:
        yield place.needs(relation(upper, ">=", lower - 1))
    new = bound_variable(old, 1000 + len(place.ranges), whole=not is_integral)
    within = place._replace(ranges=(*place.ranges, Range(new, lower, upper, is_integral)))
    yield from _needs(substitute(body, {old: new}), within)
