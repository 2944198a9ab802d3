"""Thresholds. 32.3 - 27.3 is 5, though in binary it falls a little short.

Where a jump depends on it, a computed number that is within its own rounding error of the threshold is on it.
"""

from functools import partial

import numpy as np
from mpmath import mp

from symbolic_pensions.numeric import duals, elementary
from symbolic_pensions.numeric.arithmetic import Array, Floats
from symbolic_pensions.numeric.duals import Number, primal
from symbolic_pensions.numeric.frame import Frame
from symbolic_pensions.numeric.nodes import ZERO, Node

# No larger gap is put down to rounding, so whole numbers are never moved.
WIDEST_GAP = 2.0**-10
# By how many roundings a sum, an integral or a table's function may be out.
MANY_ROUNDINGS = 256


def settled(formula: Node, level: Node, frame: Frame) -> Number:
    """The formula's value, or that of `level` where only rounding parts them."""
    value = frame.value(formula)
    if not (formula.args or level.args):  # numbers as they were given
        return value
    return _onto(value, primal(frame.value(level)), (formula, level), frame)


def whole_if_close(formula: Node, frame: Frame) -> Number:
    """The formula's value, or the whole number from which only rounding parts it."""
    value = frame.value(formula)
    if not formula.args:
        return value
    return _onto(value, frame.arithmetic.nearest_whole(primal(value)), (formula, ZERO), frame)


def _onto(value: Number, level: Array, sides: tuple[Node, Node], frame: Frame) -> Number:
    if primal(value).dtype == bool:
        return value
    gap = abs(primal(value) - level)
    rough = Floats().array(gap)
    close = rough < WIDEST_GAP
    if close.any():
        close[close] = gap[close] != 0
    if not close.any():
        return value
    rows = frame.select(np.flatnonzero(close))
    # mpmath's own precision, which a limit raises as it comes closer to its point.
    epsilon = Floats.epsilon if gap.dtype == float else +mp.eps
    bound = 2 * (_magnitude(sides[0], rows) + _magnitude(sides[1], rows))
    close[close] = (Floats().array(gap[close] / epsilon) <= bound) & (bound < np.inf)
    return duals.where(close, value - primal(value) + level, value) if close.any() else value


def _magnitude(formula: Node, frame: Frame) -> Array:
    """The size of the numbers behind a value: its rounding error is about epsilon times this, at most."""
    size = _size(formula, frame)
    match formula.op:
        case "constant" | "variable":
            return size
        case "step":
            return size * 0
        case "add":
            return sum(_magnitude(term, frame) for term in formula.args)
        case "multiply":
            return size * sum(_relative(factor, frame) for factor in formula.args)
        case "power":
            base, exponent = formula.args
            by_base = _size(exponent, frame) * _relative(base, frame)
            by_exponent = _magnitude(exponent, frame) * abs(np.log(_size(base, frame)))
            return np.where(size == 0, 0, size * (1 + by_base + by_exponent))
        case "elementary":
            x, y = (Floats().array(primal(frame.value(each))) for each in (formula.args[0], formula))
            slope = elementary.SLOPES[formula.data](x, y, partial(elementary.apply, Floats()))
            return size + abs(slope) * _magnitude(formula.args[0], frame)
        case "whole":
            return _magnitude(formula.args[0], frame)
        case "extreme":
            left, right = formula.args
            is_left = primal(frame.value(left)) == primal(frame.value(formula))
            return np.where(is_left, _magnitude(left, frame), _magnitude(right, frame))
        case "piecewise":
            result = np.zeros(frame.size)
            for branch, holds in frame.cases(formula):
                result[holds] = _magnitude(branch, frame.where(holds))
            return result
    return size * MANY_ROUNDINGS


def _size(formula: Node, frame: Frame) -> Array:
    return abs(Floats().array(primal(frame.value(formula))))


def _relative(formula: Node, frame: Frame) -> Array:
    size = _size(formula, frame)
    return np.where(size == 0, 0, _magnitude(formula, frame) / size)
