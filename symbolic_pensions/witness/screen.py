"""Whether a world seems to meet a fact: a screen in floats, which spares work and decides nothing."""

from contextlib import suppress
from functools import reduce

import numpy as np
from sympy import Limit, oo

from symbolic_pensions.witness.bounds.terms import is_infinite
from symbolic_pensions.witness.clauses import Clause
from symbolic_pensions.witness.evaluate import FAILURES
from symbolic_pensions.witness.margins import Flags, Reading, Scan
from symbolic_pensions.witness.world import World

_DOUBT = 1e-6  # how far floats may miss an equation that was solved exactly
_GREAT_AGES = (60, 110.99, 130, 500)


def screen(world: World, fact: Clause) -> bool:
    """Whether a fact looks true in floats."""
    if _plainly_tends(world, fact):
        return True
    is_nearby = any(span.is_nearby for span in fact.ranges)
    scan = world.scan(fact, 1 if is_nearby else 4 if fact.solved else 32 if len(fact.ranges) < 2 else 8)
    if fact.options[0].rhs is oo and np.isnan(scan.margin).any():  # as when l(x)*log(l(x)) underflows
        return not world.tables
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


def _underflows(scan: Scan) -> Flags:
    """The points where both sides are zero in floats, as tiny positive numbers come out."""
    zero = np.zeros(scan.size, bool)
    if any(is_infinite(span.lower) or is_infinite(span.upper) for span in scan.clause.ranges):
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
