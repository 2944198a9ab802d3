"""The limit of a sequence whose errors are sums of geometric terms."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from symbolic_pensions.numeric.arithmetic import Arithmetic, Array, quotient
from symbolic_pensions.numeric.duals import Number, partwise, size

SHRINKING = 0.98
REMEMBERED = 21


def extrapolate(arithmetic: Arithmetic, sequence: Sequence[Number]) -> tuple[Number, Array]:
    """The limit and its error, from at least four terms. The error is infinite unless the steps shrink.

    Extrapolation finds a value for a growing sequence too, so it sees only the last run of shrinking steps.
    """
    sequence, errors = sequence[-REMEMBERED:], []
    steps = [size(later - earlier) for earlier, later in pairwise(sequence)]
    rounding = size(sequence[-1]) * (100 * arithmetic.epsilon)
    shrinks = np.array([later <= earlier * SHRINKING + rounding for earlier, later in pairwise(steps)])
    usable = np.logical_and.accumulate(shrinks[::-1], axis=0)[::-1]

    def settled(*terms: Array) -> Array:
        table = np.array(np.broadcast_arrays(*terms))
        table[:-2][~usable] = arithmetic.constant(np.nan)
        best, least = table[-1], arithmetic.full(table.shape[1], np.inf)
        for column in (table, *_wynn(table), *_richardson(table)):
            error = abs(np.diff(column[-3:], axis=0)).sum(axis=0)
            best, least = np.where(error < least, column[-1], best), np.where(error < least, error, least)
        errors.append(least)
        return best

    value = partwise(settled, *sequence)
    return value, np.where(usable[-2], sum(errors), np.inf)


def _wynn(column: Array) -> Iterator[Array]:
    """Wynn's epsilon algorithm removes one more error with each column, whatever its ratio."""
    previous = column * 0
    while len(column) >= 5:
        for _ in range(2):
            previous, column = column, previous[1 : len(column)] + quotient(1, np.diff(column, axis=0))
        yield column


def _richardson(column: Array) -> Iterator[Array]:
    """Richardson's method needs half as many terms, if the ratios are powers of 1/2."""
    for order in range(1, len(column) - 2):
        column = column[1:] + np.diff(column, axis=0) / (2**order - 1)
        yield column
