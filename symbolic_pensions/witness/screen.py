"""Whether a case seems to meet a fact, in floats. This only weeds out cases before the exact check."""

from contextlib import suppress
from functools import reduce

import numpy as np
from sympy import Limit, oo

from symbolic_pensions.witness.bounds.terms import is_infinite
from symbolic_pensions.witness.case import Case
from symbolic_pensions.witness.clauses import Clause
from symbolic_pensions.witness.evaluate import FAILURES
from symbolic_pensions.witness.margins import TOLERANCE, Flags, Reading, Scan

_ROUNDING = 1e-6  # how far floats may miss an equation that was solved exactly
_GREAT_AGES = (60, 110.99, 130, 500)
_SOLVED_GRID, _NESTED_GRID, _FINE_GRID = 4, 8, 32  # steps along a real range


def screen(case: Case, fact: Clause) -> bool:
    """Whether a fact looks true in floats."""
    if _limit_is_reached(case, fact):
        return True
    is_nearby = any(span.is_nearby for span in fact.ranges)
    steps = _SOLVED_GRID if fact.solved else _FINE_GRID if len(fact.ranges) < 2 else _NESTED_GRID
    scan = case.scan(fact, 1 if is_nearby else steps)
    if fact.options[0].rhs is oo and np.isnan(scan.margin).any():  # as when l(x)*log(l(x)) underflows
        return not case.tables
    if fact.solved:
        return bool(((scan.margin > -_ROUNDING) | _vanishes(scan)).all())
    return bool((scan.holds | _underflows(scan) | _vanishes(scan)).all()) and not _crosses_zero(scan)


def _limit_is_reached(case: Case, fact: Clause) -> bool:
    """Whether a limit at infinity is all but reached at great ages. Further out, mortality laws overflow."""
    if fact.ranges or len(fact.options) > 1 or fact.options[0].rel_op != "==":
        return False
    limit, value = fact.options[0].args
    if not isinstance(limit, Limit) or limit.args[2] != oo:
        return False
    body, variable = limit.args[:2]
    gaps = []
    with suppress(*FAILURES):
        for age in _GREAT_AGES:
            target = case.evaluator((value,), case.floats)[0]
            gaps.append(abs(case.evaluator((body,), {**case.floats, variable: age})[0] - target))
            if gaps[-1] < _ROUNDING * gaps[0]:
                return True
    return False


def _underflows(scan: Scan) -> Flags:
    """The points where both sides are zero in floats, as tiny positive numbers come out."""
    zero = np.zeros(scan.size, bool)
    if any(is_infinite(span.lower) or is_infinite(span.upper) for span in scan.clause.ranges):
        for reading in scan.readings:
            zero |= (reading.lhs == 0) & (reading.rhs == 0)
    return zero


def _vanishes(scan: Scan) -> Flags:
    """The points where both sides of an equation are 0 but for rounding, as a reserve is at the end."""
    zero = np.zeros(scan.size, bool)
    if scan.size > 1 and [option.rel_op for option in scan.clause.options] == ["=="]:
        sizes = abs(scan.readings[0].lhs) + abs(scan.readings[0].rhs)
        zero = sizes < TOLERANCE * np.median(sizes)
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
