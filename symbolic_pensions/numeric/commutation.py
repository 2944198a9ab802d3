"""The commonest sum, with the least work: each member's factor times an entry of one commutation column.

All rows share one end of the range, so the column runs from that end and nothing is subtracted.
"""

from functools import lru_cache

import numpy as np

from symbolic_pensions.numeric.arithmetic import Array
from symbolic_pensions.numeric.duals import Number, partwise, size, tag_of
from symbolic_pensions.numeric.frame import Frame
from symbolic_pensions.numeric.nodes import ONE, Node
from symbolic_pensions.numeric.separation import LARGEST_FACTOR, separate

LONGEST_COLUMN = 4096


def from_column(formula: Node, frame: Frame, horizon: Node | None) -> Number | None:
    """The sums in floats, or None if they are not of this kind or anything about them is out of the usual."""
    if not (found := _factor_and_terms(formula, formula.free & frame.varying)):
        return None
    factor, terms = found
    if horizon and not horizon.free.isdisjoint(frame.varying):
        return None
    try:
        lower, upper = map(frame.value, formula.args[1:])
        end = frame.value(horizon) if horizon else np.array([np.inf])
        if any(map(tag_of, (lower, upper, end))) or min(len(lower), len(upper)) > 1:
            return None
        totals = _totals(terms, formula.data.variable, frame, lower, upper, np.ceil(end[0]) - 1)
        if totals is None:
            return None
        scale = frame.value(factor)
    except ValueError:  # the general method says what is wrong, if anything is
        return None
    return scale * totals if size(scale).max() < LARGEST_FACTOR else None


@lru_cache(maxsize=1024)
def _factor_and_terms(total: Node, varying: frozenset[int]) -> tuple[Node, Node] | None:
    (factor, rest), *more = separate(total, varying) or [(ONE, total)]
    terms = rest.args[0]
    return None if more or terms.free & varying - {total.data.variable} else (factor, terms)


def _totals(
    terms: Node, variable: int, frame: Frame, lower: Array, upper: Array, most: float
) -> Number | None:
    """Each row's total of the terms. `most` is the last index at which they may be other than 0."""
    backwards = len(upper) == 1
    ends = lower if backwards else upper
    least, greatest = (ends[0], ends[0]) if len(ends) == 1 else (ends.min(), ends.max())
    first, last = (least, min(upper[0], most)) if backwards else (lower[0], greatest)
    if not (first <= least and greatest <= last <= most and last - first < LONGEST_COLUMN):
        return None
    places = (ends - first).astype(np.intp)
    if first % 1 or (upper[0] % 1 and upper[0] != np.inf) or (places + first != ends).any():
        return None
    key = (terms, variable, first, last, backwards)
    if key not in frame.columns:
        index = np.arange(first, last + 1)
        values = frame.bind(variable, index, np.zeros(len(index), dtype=np.intp)).column(terms)
        step = -1 if backwards else 1
        column = partwise(np.cumsum, values[::step])[::step]
        frame.columns[key] = column if size(column).max() < LARGEST_FACTOR else None
    return None if frame.columns[key] is None else frame.columns[key][places]
