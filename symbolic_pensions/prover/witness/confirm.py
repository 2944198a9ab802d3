"""Beyond the screen: that a world truly meets a fact, and that a claim truly fails in it."""

import operator
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

import mpmath
import numpy as np
from sympy import Add, Basic, Expr, Float, Limit, Product, Sum, Symbol

from symbolic_pensions.kernel.syntax import substitute
from symbolic_pensions.prover.witness.clauses import Clause, is_algebraic
from symbolic_pensions.prover.witness.evaluate import FAILURES
from symbolic_pensions.prover.witness.exact import closed, is_zero
from symbolic_pensions.prover.witness.margins import TOLERANCE, Reading, Scan, far_positions, is_strict
from symbolic_pensions.prover.witness.world import World

DIGITS = 20
_AGREEMENT = 1e-4  # two precisions must give the gap between the sides to this relative error
_DOUBT = 1e-6  # a fact that holds by less than this in floats is settled exactly
_MOST_DOUBTS = 70
_DENSITY = {1: 256, 2: 32}
COMPARE = {
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}


class Settled(NamedTuple):
    holds: bool
    lhs: Expr
    rhs: Expr


def settle(world: World, scan: Scan, row: int, option: int, digits: int = DIGITS) -> Settled | None:
    """Whether a relation holds at a point, or None if that is in doubt.

    The sides are equal only if exact algebra says so. They differ only if two precisions agree on the gap.
    """
    relation, reading = scan.clause.options[option], scan.readings[option]
    lhs, rhs = (closed(world.explicit(substitute(side, scan.point(row)))) for side in relation.args)
    is_tie = not abs(reading.margin[row]) > TOLERANCE
    if is_tie and is_zero(lhs - rhs):
        return Settled(not is_strict(relation), *(_shown(world, side, DIGITS) for side in (lhs, rhs)))
    rough: Any = float(reading.lhs[row]) - float(reading.rhs[row])
    for precision in (digits, digits + 15):
        left, right, scale = _sides(world, lhs, rhs, precision)
        with mpmath.workdps(precision + 10):
            gap = left - right
            if mpmath.isinf(gap):
                sure = gap == rough and all(
                    mpmath.isfinite(value) or side.is_infinite or side.has(Limit)
                    for side, value in zip(relation.args, (left, right), strict=True)
                )
            else:
                floor = (scale + relation.has(Limit)) * mpmath.mpf(10) ** (5 - precision)
                sure = abs(gap) > floor and abs(gap - rough) < _AGREEMENT * abs(gap)
                if not abs(gap) > floor:
                    return None
        if sure:
            holds = COMPARE[relation.rel_op](gap, 0)
            return Settled(holds, _short(lhs, left, precision), _short(rhs, right, precision))
        rough = gap
    return None


def _sides(world: World, lhs: Expr, rhs: Expr, digits: int) -> tuple[Any, Any, Any]:
    left, right = Add.make_args(lhs), Add.make_args(rhs)
    terms = world.evaluator((*left, *right), {}, digits)
    with mpmath.workdps(digits + 10):
        return sum(terms[: len(left)]), sum(terms[len(left) :]), sum(map(abs, terms))


def _shown(world: World, side: Expr, digits: int) -> Expr:
    return _short(side, world.evaluator((side,), {}, digits)[0], digits)


def _short(exact: Expr, value: Any, digits: int) -> Expr:
    return exact if exact.is_Rational and max(abs(exact.p), exact.q) < 10**6 else Float(value, digits)


def screen(world: World, fact: Clause) -> bool:
    """Whether a fact looks true in floats."""
    scan = world.scan(fact, 4 if fact.solved else 32 if len(fact.ranges) < 2 else 8)
    if fact.solved:
        return all(
            np.allclose(r.lhs, r.rhs, rtol=1e-6, atol=1e-6) and np.isfinite(r.lhs).all()
            for r in scan.readings
        )
    return bool((scan.holds | _underflows(scan)).all()) and not _crosses_zero(scan)


def meets(world: World, fact: Clause) -> bool:
    """Whether a fact that passed the screen truly holds: all over its ranges, and not just nearly."""
    if fact.solved or _by_signs(world, fact):
        return True
    scan = world.scan(fact, _DENSITY.get(len(fact.ranges), 8))
    if np.isnan(scan.margin).any() or _crosses_zero(scan) or _fails_far_away(world, fact):
        return False
    for near in (scan, *_troughs(world, scan)):
        if not (near.holds | _underflows(near)).all():
            return False
        doubts = np.flatnonzero(_doubtful(near))
        if len(doubts) > _MOST_DOUBTS or not all(_holds_exactly(world, near, row) for row in doubts):
            return False
    return True


def _holds_exactly(world: World, scan: Scan, row: int) -> bool:
    for n, (option, reading) in enumerate(zip(scan.clause.options, scan.readings, strict=True)):
        if option.rel_op == "==" and option.has(Limit):
            if _same_limit(world, option, scan.point(row)):
                return True
        elif (
            not reading.margin[row] < -TOLERANCE
            and (settled := settle(world, scan, row, n))
            and settled.holds
        ):
            return True
    return False


def _same_limit(world: World, equation: Basic, point: Mapping[Symbol, Expr]) -> bool:
    """A limit has no exact algebra here, so its equation is taken to hold if it does to all digits."""
    lhs, rhs = (closed(world.explicit(substitute(side, point))) for side in equation.args)
    left, right, scale = _sides(world, lhs, rhs, DIGITS)
    return bool(left == right or abs(left - right) < (1 + min(scale, 1e9)) * 10.0 ** (3 - DIGITS))


def _by_signs(world: World, fact: Clause) -> bool:
    """Whether the fact is plain from the signs of its explicit terms, whatever its range variables are."""
    for option in fact.options:
        if option.rhs.is_infinite or option.has(Limit) or not (fact.ranges or is_algebraic(option)):
            continue
        gap = closed(world.explicit(option.lhs - option.rhs))
        if gap.is_number and not gap.is_Rational:
            continue
        name = {"==": "zero", "!=": "nonzero", "<": "negative", "<=": "nonpositive", ">": "positive"}
        if is_algebraic(gap) and getattr(gap, f"is_{name.get(option.rel_op, 'nonnegative')}"):
            return True
    return False


def _doubtful(scan: Scan) -> Any:
    """The points where rounding could have decided the fact."""
    doubt = scan.margin <= _DOUBT
    for option, reading in zip(scan.clause.options, scan.readings, strict=True):
        if 0 in option.args and len(Add.make_args(option.lhs - option.rhs)) == 1:
            # A lone term has no scale of its own: compare it with its neighbours on the grid, or with 1.
            size = abs(reading.lhs - reading.rhs)
            beside = np.maximum(np.r_[size[1:], 0], np.r_[0, size[:-1]]) if scan.size > 1 else 1
            doubt |= reading.holds & (size <= _DOUBT * beside)
    return doubt


def _underflows(scan: Scan) -> Any:
    """The points where both sides are zero in floats, as tiny positive numbers come out."""
    zero = np.zeros(scan.size, bool)
    if any(span.lower.is_infinite or span.upper.is_infinite for span in scan.clause.ranges):
        for reading in scan.readings:
            zero |= (reading.lhs == 0) & (reading.rhs == 0)
    return zero


def _crosses_zero(scan: Scan) -> bool:
    """Whether a fact that two things differ all over a real range must fail between points of the grid."""
    real = {span.variable for span in scan.clause.ranges if not span.variable.is_integer}
    for option, reading in zip(scan.clause.options, scan.readings, strict=False):
        if option.rel_op == "!=" and option.free_symbols & real:
            needed = ~_others_hold(scan, reading)
            gap = (reading.lhs - reading.rhs)[needed]
            if (gap > 0).any() and (gap < 0).any():
                return True
    return False


def _others_hold(scan: Scan, reading: Reading) -> Any:
    return np.any([np.zeros(scan.size, bool), *(r.holds for r in scan.readings if r is not reading)], axis=0)


def _troughs(world: World, scan: Scan) -> Iterator[Scan]:
    """Finer scans about the points where the sides come closest, since they may touch between two."""
    ranges = scan.clause.ranges
    if len(ranges) != 1 or ranges[0].variable.is_integer or scan.size < 3:
        return
    for n, reading in enumerate(scan.readings):
        size = abs(reading.lhs - reading.rhs)
        padded = np.r_[np.inf, size, np.inf]
        rows = np.flatnonzero((size < padded[:-2]) & (size <= padded[2:]))
        for row in sorted(rows, key=lambda row: size[row])[:4]:
            near, at = scan, int(row)
            for _ in range(3):
                ends = near.positions[max(at - 1, 0), 0], near.positions[min(at + 1, near.size - 1), 0]
                near = world.scan(scan.clause, 32, np.linspace(*ends, 33))
                closer = abs(near.readings[n].lhs - near.readings[n].rhs)
                at = int(closer.argmin())
            is_inside = 0 < row < scan.size - 1 or 0 < at < near.size - 1
            if is_inside and is_strict(scan.clause.options[n]) and closer[at] < _DOUBT * size.max():
                near.holds[at] = _others_hold(near, near.readings[n])[at]
            if is_inside or not near.holds.all():
                yield near


def _fails_far_away(world: World, fact: Clause) -> bool:
    if len(fact.ranges) != 1:
        return False
    (span,) = fact.ranges
    ends = world.evaluator((span.lower, span.upper), world.floats)
    for position in far_positions(min(ends), max(ends)):
        if position > 2**10 and not all(map(_is_cheap, fact.options)):
            break
        try:
            if (world.scan(fact, 1, np.array([position])).margin < -TOLERANCE).any():
                return True
        except FAILURES:
            break
    return False


def _is_cheap(option: Basic) -> bool:
    return not option.has(Sum, Product)
