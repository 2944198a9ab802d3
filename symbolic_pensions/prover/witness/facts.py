"""Whether a world meets a fact: a screen in floats, then a check that it does so truly and everywhere."""

from collections.abc import Iterator
from contextlib import suppress
from functools import reduce

import numpy as np
from sympy import Add, Limit, Product, Sum, oo

from symbolic_pensions.prover.witness.clauses import Clause, is_algebraic
from symbolic_pensions.prover.witness.evaluate import FAILURES
from symbolic_pensions.prover.witness.exact import closed
from symbolic_pensions.prover.witness.margins import TOLERANCE, Flags, Reading, Scan, far_positions, is_strict
from symbolic_pensions.prover.witness.settle import settle
from symbolic_pensions.prover.witness.world import World

_DOUBT = 1e-6  # a fact that holds by less than this in floats is settled exactly
_GREAT_AGES = (60, 110.99, 130, 500)
_MOST_DOUBTS = 70
_DENSITY = {1: 256, 2: 32}  # by the number of ranges
_SIGN = {
    "==": "zero",
    "!=": "nonzero",
    "<": "negative",
    "<=": "nonpositive",
    ">": "positive",
    ">=": "nonnegative",
}


def screen(world: World, fact: Clause) -> bool:
    """Whether a fact looks true in floats."""
    if _plainly_tends(world, fact):
        return True
    scan = world.scan(fact, 4 if fact.solved else 32 if len(fact.ranges) < 2 else 8)
    if fact.solved:
        return bool((scan.margin > -_DOUBT).all())
    return bool((scan.holds | _underflows(scan)).all()) and not _crosses_zero(scan)


def _plainly_tends(world: World, fact: Clause) -> bool:
    """Whether a fact on a limit at infinity shows at great ages, where mortality can still be evaluated."""
    if fact.ranges or len(fact.options) > 1 or fact.options[0].rel_op != "==":
        return False
    limit, value = fact.options[0].args
    if not isinstance(limit, Limit) or limit.args[2] != oo:
        return False
    body, variable = limit.args[:2]
    gaps = []
    with suppress(*FAILURES):
        for age in _GREAT_AGES:
            target = world.evaluator((value,), world.floats)[0]
            gaps.append(abs(world.evaluator((body,), {**world.floats, variable: age})[0] - target))
            if gaps[-1] < _DOUBT * gaps[0]:
                return True
    return False


def meets(world: World, fact: Clause) -> bool:
    """Whether a fact that passed the screen truly holds: all over its ranges, and not just nearly."""
    if fact.solved or _by_signs(world, fact):
        return True
    scan = world.scan(fact, _DENSITY.get(len(fact.ranges), 8))
    if not scan.size:
        return True
    if np.isnan(scan.margin).any() or _crosses_zero(scan) or _fails_far_away(world, fact):
        return False
    for near in (scan, *_troughs(world, scan)):
        if not (near.holds | _underflows(near)).all():
            return False
        doubts = np.flatnonzero(_doubtful(near)).tolist()
        if len(doubts) > _MOST_DOUBTS or not all(_holds_exactly(world, near, row) for row in doubts):
            return False
    return True


def _holds_exactly(world: World, scan: Scan, row: int) -> bool:
    return any(
        reading.margin[row] >= -TOLERANCE and settle(world, scan, row, option, wanted=True)
        for option, reading in enumerate(scan.readings)
    )


def _by_signs(world: World, fact: Clause) -> bool:
    """Whether the fact is plain from the signs of its explicit terms, whatever its range variables are."""
    for option in fact.options:
        if option.rhs.is_infinite or option.has(Limit) or not (fact.ranges or is_algebraic(option)):
            continue
        gap = closed(world.explicit(option.lhs - option.rhs))
        if gap.is_number and not gap.is_Rational:
            continue
        if is_algebraic(gap) and getattr(gap, f"is_{_SIGN[option.rel_op]}"):
            return True
    return False


def _doubtful(scan: Scan) -> Flags:
    """The points where rounding could have decided the fact."""
    doubt = (scan.margin <= _DOUBT) | any(option.has(Limit) for option in scan.clause.options)
    for option, reading in zip(scan.clause.options, scan.readings, strict=True):
        if 0 in option.args and len(Add.make_args(option.lhs - option.rhs)) == 1:
            # A lone term has no scale of its own: compare it with its neighbours on the grid, or with 1.
            size = abs(reading.gap)
            beside = np.maximum(np.r_[size[1:], 0], np.r_[0, size[:-1]]) if scan.size > 1 else 1
            doubt |= reading.holds & (size <= _DOUBT * beside)
    return doubt


def _underflows(scan: Scan) -> Flags:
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
            gap = reading.gap[needed]
            if (gap > 0).any() and (gap < 0).any():
                return True
    return False


def _others_hold(scan: Scan, reading: Reading) -> Flags:
    others = [other.holds for other in scan.readings if other is not reading]
    return reduce(np.logical_or, others, np.zeros(scan.size, bool))


def _troughs(world: World, scan: Scan) -> Iterator[Scan]:
    """Finer scans about the points where the sides come closest, since they may touch between two."""
    ranges = scan.clause.ranges
    if len(ranges) != 1 or ranges[0].variable.is_integer or scan.size < 3:
        return
    for n, reading in enumerate(scan.readings):
        size = abs(reading.gap)
        padded = np.r_[np.inf, size, np.inf]
        rows = np.flatnonzero((size < padded[:-2]) & (size <= padded[2:]))
        for row in sorted(rows, key=lambda row: size[row])[:4]:
            near, at = scan, int(row)
            for _ in range(3):
                ends = near.positions[max(at - 1, 0), 0], near.positions[min(at + 1, near.size - 1), 0]
                near = world.scan(scan.clause, 32, np.linspace(*ends, 33))
                closer = abs(near.readings[n].gap)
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
        if position > 2**10 and any(option.has(Sum, Product) for option in fact.options):
            break
        try:
            if (world.scan(fact, 1, np.array([position])).margin < -TOLERANCE).any():
                return True
        except FAILURES:
            break
    return False
