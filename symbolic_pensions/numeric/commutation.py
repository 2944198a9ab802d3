"""The commonest sum, with the least work: each member's factor times an entry of one commutation column.

All rows share one end of the range, so the column runs from that end and nothing is subtracted.
"""

from functools import lru_cache
from typing import Any

import numpy as np

from symbolic_pensions.numeric.arithmetic import Array
from symbolic_pensions.numeric.duals import Dual, Number, partwise, size
from symbolic_pensions.numeric.frame import Frame
from symbolic_pensions.numeric.nodes import ONE, Node, constant
from symbolic_pensions.numeric.separation import LARGEST_FACTOR, separate

LONGEST_COLUMN = 4096
ENDLESS = constant(np.inf)


def from_column(formula: Node, frame: Frame, horizon: Node | None) -> Number | None:
    """The sums in floats, or None if they are not of this kind or anything about them is out of the usual."""
    found = _factor_and_terms(formula, formula.free & frame.varying)
    if not found or (horizon and not horizon.free.isdisjoint(frame.varying)):
        return None
    factor, terms = found
    try:
        bounds = [frame.value(each) for each in (*formula.args[1:], horizon or ENDLESS)]
        if any(isinstance(bound, Dual) for bound in bounds) or not (places := _places(*bounds)):
            return None
        totals, scale = _column(terms, formula.data.variable, frame, *places[:3]), frame.value(factor)
    except ValueError:  # the general method says what is wrong, if anything is
        return None
    return scale * totals[places[3]] if totals is not None and size(scale).max() < LARGEST_FACTOR else None


@lru_cache(maxsize=1024)
def _factor_and_terms(total: Node, varying: frozenset[int]) -> tuple[Node, Node] | None:
    (factor, rest), *more = separate(total, varying) or [(ONE, total)]
    terms = rest.args[0]
    return None if more or terms.free & varying - {total.data.variable} else (factor, terms)


def _places(lower: Array, upper: Array, horizon: Array) -> tuple[float, float, int, Any] | None:
    """The first and last index of the column, the way it is added up, and each row's place in it.

    None unless the bounds are whole, all rows share one of them, and no row's range is empty.
    """
    start, stop, living = float(lower[0]), float(upper[0]), float(np.ceil(horizon[0])) - 1
    if start % 1 or (stop != np.inf and stop % 1) or min(len(lower), len(upper)) > 1:
        return None
    ends, step = (lower, -1) if len(upper) == 1 else (upper, 1)
    least, greatest = (start, start) if len(ends) == 1 else (float(ends.min()), float(ends.max()))
    first, last = (least, min(stop, living)) if step < 0 else (start, greatest)
    if not (first <= least and greatest <= last <= living and last - first < LONGEST_COLUMN):
        return None
    if len(ends) == 1:
        return first, last, step, slice(1)
    whole = ends.astype(np.intp)
    return None if (whole != ends).any() else (first, last, step, whole - int(first))


def _column(terms: Node, variable: int, frame: Frame, first: float, last: float, step: int) -> Number | None:
    """The running totals of the terms, or None if they overflow."""
    key = (terms, variable, first, last, step)
    if key not in frame.columns:
        index = np.arange(first, last + 1)
        values = frame.bind(variable, index, np.zeros(len(index), dtype=np.intp)).column(terms)
        column = partwise(np.add.accumulate, values[::step])[::step]
        frame.columns[key] = column if size(column).max() < LARGEST_FACTOR else None
    return frame.columns[key]
