"""Whether a relation holds at one point of a world, beyond the doubt of rounding."""

import operator
from collections.abc import Mapping
from typing import Any, NamedTuple

import mpmath
from sympy import Add, Basic, Expr, Float, Limit, Product, Rational, Sum, Symbol

from symbolic_pensions.kernel.syntax import substitute
from symbolic_pensions.prover.witness.exact import UNIT, closed, is_zero
from symbolic_pensions.prover.witness.margins import Scan, is_strict
from symbolic_pensions.prover.witness.world import World

DIGITS = 20
COMPARE = {
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
_AGREEMENT = 1e-4  # two precisions must give the gap between the sides to this relative error
_SHOWN_DIGITS = 12
_UNIT = {UNIT: 1}


class Sides(NamedTuple):
    """The two sides in mpmath, and their gap, which is 0 if it may be only rounding."""

    lhs: Any
    rhs: Any
    gap: Any


def sides(world: World, relation: Basic, values: Mapping[Symbol, Any], digits: int) -> Sides:
    left, right = map(Add.make_args, relation.args)
    terms = world.evaluator((*left, *right), values, digits)
    with mpmath.workdps(digits + 10):
        lhs, rhs = mpmath.fsum(terms[: len(left)]), mpmath.fsum(terms[len(left) :])
        scale = mpmath.fsum(abs(term) for term in terms if mpmath.isfinite(term)) + relation.has(Limit)
        is_tie = lhs == rhs or abs(lhs - rhs) <= scale * mpmath.mpf(10) ** (5 - digits)
        return Sides(lhs, rhs, mpmath.mpf(0) if is_tie else lhs - rhs)


def settle(
    world: World, scan: Scan, row: int, option: int, wanted: bool, digits: int = DIGITS
) -> tuple[Expr, Expr] | None:
    """The relation's sides, if its truth at a point of the scan is surely `wanted`.

    The sides are equal only if exact algebra says so. They differ only if two precisions agree on the gap.
    """
    written, reading = scan.clause.options[option], scan.readings[option]
    exact = closed(world.explicit(substitute(written, scan.point(row))))
    rough: Any = float(reading.lhs[row]) - float(reading.rhs[row])
    for precision in (digits, digits + 15):
        found = sides(world, exact, _UNIT, precision)
        if not all(map(_is_value, written.args, found)):
            return None
        if found.gap == 0:
            break
        if found.gap == rough or abs(found.gap - rough) < _AGREEMENT * abs(found.gap) < mpmath.inf:
            if COMPARE[written.rel_op](found.gap, 0) != wanted or not _limits_agree(world, exact):
                return None
            return _shown(exact, found)
        rough = found.gap
    if is_strict(written) == wanted:
        return None
    # A limit has no exact algebra here. A hypothesis on one is met if it is to all digits.
    is_met = wanted and found.gap == 0 and exact.has(Limit) and _limits_agree(world, exact)
    if is_met or is_zero(exact.lhs - exact.rhs):
        value = found.rhs if abs(found.rhs) < abs(found.lhs) else found.lhs
        return _shown(exact, Sides(value, value, 0))
    return None


def _is_value(side: Expr, value: Any) -> bool:
    return bool(mpmath.isfinite(value) or (mpmath.isinf(value) and (side.is_infinite or side.has(Limit))))


def _limits_agree(world: World, relation: Basic) -> bool:
    """Whether each limit, which was extrapolated, is also what the formula plainly comes close to."""
    for limit in relation.atoms(Limit):
        if limit.free_symbols - {UNIT}:
            return False
        body, variable, point, direction = limit.args
        if point.is_infinite:
            points = [
                2**n * (1 if point > 0 else -1) for n in ((7, 10) if body.has(Sum, Product) else (9, 14))
            ]
        else:
            points = [point + Rational(-1 if str(direction) == "-" else 1, 10**n) for n in (4, 8)]
        (value,) = world.evaluator((limit,), _UNIT, DIGITS)
        near, nearer = (world.evaluator((body,), {**_UNIT, variable: p}, 2 * DIGITS)[0] for p in points)
        if mpmath.isinf(value):
            if not (nearer * value > 0 and abs(nearer) > 1.2 * abs(near)):
                return False
        elif not abs(nearer - value) <= abs(near - value) / 2 + (1 + abs(value)) * 1e-15:
            return False
    return True


def _shown(exact: Basic, found: Sides) -> tuple[Expr, Expr]:
    """Simple fractions as they are, and other numbers to enough digits to tell them apart."""
    digits = _SHOWN_DIGITS
    if found.gap and mpmath.isfinite(found.gap):
        digits = max(digits, 3 + int(mpmath.log10(max(abs(found.lhs), abs(found.rhs)) / abs(found.gap))))
    lhs, rhs = (
        side if side.is_Rational and side.q <= 1000 and abs(side.p) < 10**9 else Float(value, digits)
        for side, value in zip(exact.args, found, strict=False)
    )
    return lhs, rhs
