"""Where a statement makes sense: no zero denominator, bad logarithm, reversed sum or divergent integral."""

from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import Any, NamedTuple

from sympy import (
    Atom,
    Basic,
    Derivative,
    Integral,
    Limit,
    Mod,
    Mul,
    Or,
    Piecewise,
    Pow,
    Product,
    S,
    Subs,
    Sum,
    binomial,
    cos,
    exp,
    factorial,
    gamma,
    log,
    oo,
    tan,
)
from sympy.core.function import AppliedUndef

from symbolic_pensions.kernel.syntax import rebuild
from symbolic_pensions.witness.bounds.terms import is_infinite
from symbolic_pensions.witness.clauses import (
    Clause,
    Range,
    bound_variable,
    clauses,
    is_plainly_whole,
    negation,
    relation,
    renamed,
    wholeness,
)

_FAR = S(2) ** 40  # the body of a limit must make sense from here on, or within 1/_FAR of its point
_BINDER_DEPTH = 1000  # bound variables are numbered from here, clear of those of a forall


class _Place(NamedTuple):
    """Under which ranges and in which piece a subexpression stands."""

    ranges: tuple[Range, ...]
    unless: tuple[Basic, ...] = ()  # if one of these holds, another piece is chosen

    def needs(self, *options: Basic) -> Clause:
        return Clause((*options, *self.unless), self.ranges)


def domain(statements: Iterable[Clause]) -> list[Clause]:
    """The clauses that must hold for every part of `statements` to be defined."""
    return [need for need in _all_needs(statements) if not _function_used(need)]


def uses(statements: Iterable[Clause], function: Any) -> list[Clause]:
    """For each application of the function, the clause `application < oo` over the ranges where it stands."""
    return [need for need in _all_needs(statements) if _function_used(need) == function]


def _function_used(need: Clause) -> Any:
    value, bound = need.options[0].args
    return value.func if isinstance(value, AppliedUndef) and bound is oo else None


def _all_needs(statements: Iterable[Clause]) -> Iterable[Clause]:
    return dict.fromkeys(need for clause in statements for need in _domain_of(clause))


@lru_cache(4096)
def _domain_of(clause: Clause) -> list[Clause]:
    needs = (need for part in clause.parts for need in _needs(part, _Place(clause.ranges)))
    return list(map(_without_unused_ranges, needs))


def _without_unused_ranges(clause: Clause) -> Clause:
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
        yield from _under_limit(expr, place)
    elif isinstance(expr, Subs):
        yield from _at_points(expr.expr, list(zip(expr.variables, expr.point, strict=True)), place)
    elif isinstance(expr, Piecewise):
        yield from _in_pieces(expr, place)
    else:
        for arg in expr.args[:1] if isinstance(expr, Derivative) else expr.args:
            yield from _needs(arg, place)
        yield from map(place.needs, _own_needs(expr))


def _own_needs(expr: Basic) -> Iterator[Basic]:
    if isinstance(expr, Pow) and not _is_plainly_positive(expr.base):
        if not is_plainly_whole(expr.exp):
            yield relation(expr.base, ">=" if expr.exp.is_positive else ">", 0)
        elif not expr.exp.is_nonnegative:
            factors = Mul.make_args(expr.base)
            yield from (relation(f, "!=", 0) for f in factors if not _is_plainly_positive(f))
    elif isinstance(expr, log | gamma) and not _is_plainly_positive(expr.args[0]):
        yield relation(expr.args[0], ">", 0)
    elif isinstance(expr, tan | Mod):
        yield relation(cos(expr.args[0]) if isinstance(expr, tan) else expr.args[1], "!=", 0)
    elif isinstance(expr, factorial | binomial):
        yield relation(expr.args[0], ">=", 0)
        yield from (need for arg in expr.args for need in wholeness(arg))
    elif isinstance(expr, Derivative | AppliedUndef):
        yield relation(expr, "<", oo)


def _is_plainly_positive(expr: Basic) -> bool:
    """Whether every term and factor is positive. sympy's `is_positive` can be wrong about a difference."""
    if expr.is_Add or expr.is_Mul or expr.is_Pow:
        return all(map(_is_plainly_positive, expr.args[:1] if expr.is_Pow else expr.args))
    return isinstance(expr, exp) or (isinstance(expr, Atom | AppliedUndef) and bool(expr.is_positive))


def _at_points(body: Basic, points: list[tuple[Any, Basic]], place: _Place) -> Iterator[Clause]:
    """What the body of a Subs needs. The first of the `points` is the innermost."""
    *inner, (old, point) = points
    new = bound_variable(old, -len(place.ranges) - len(points) - 10 * len(body.atoms(Subs)), whole=False)
    body = Subs(body, *zip(*inner, strict=True)) if inner else body
    yield from _needs(point, place)
    yield from (need.put({new: point}) for need in _needs(renamed(body, old, new), place))


def _under_limit(expr: Limit, place: _Place) -> Iterator[Clause]:
    body, old, point, direction = expr.args
    new = bound_variable(
        old, _BINDER_DEPTH + len(place.ranges), whole=bool(old.is_integer and is_infinite(point))
    )
    yield from _needs(point, place)
    steps = [1 / _FAR if side == "+" else -1 / _FAR for side in str(direction)]
    for start in [_FAR if point is oo else -_FAR] if is_infinite(point) else [point + step for step in steps]:
        within = place._replace(ranges=(*place.ranges, Range(new, start, point, of_integral=True)))
        yield from _needs(renamed(body, old, new), within)
    yield place.needs(relation(expr, "<", oo), relation(expr, "==", oo))


def _in_pieces(expr: Piecewise, place: _Place) -> Iterator[Clause]:
    earlier: list[Basic] = []
    for value, condition in expr.args:
        yield from _needs(condition, place)
        # A piece needs no value where an earlier condition holds or its own fails. A condition that
        # makes several clauses is left out, which only asks for more.
        skips = [clauses(skip) for skip in (*earlier, negation(condition))]
        unless = [option for skip in skips if len(skip) == 1 for option in skip[0].options]
        yield from _needs(value, place._replace(unless=(*place.unless, *unless)))
        earlier.append(condition)
    if S.true not in earlier:
        yield from (place.needs(*case.options) for case in clauses(Or(*earlier)))


def _under_binder(expr: Basic, place: _Place) -> Iterator[Clause]:
    inner, (old, lower, upper) = expr.args[:-1], expr.args[-1]
    body = inner[0] if len(inner) == 1 else rebuild(expr, inner)
    is_integral = isinstance(expr, Integral)
    for end in (lower, upper):
        yield from _needs(end, place)
        if not is_integral and not is_infinite(end):
            yield from map(place.needs, wholeness(end))
    if not is_integral and not is_infinite(lower) and not is_infinite(upper):
        yield place.needs(relation(upper, ">=", lower - 1))
    new = bound_variable(old, _BINDER_DEPTH + len(place.ranges), whole=not is_integral)
    within = place._replace(ranges=(*place.ranges, Range(new, lower, upper, is_integral)))
    yield from _needs(renamed(body, old, new), within)
    if is_integral or is_infinite(lower) or is_infinite(upper):
        yield place.needs(relation(expr, "<", oo))
