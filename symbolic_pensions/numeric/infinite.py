"""The tails of infinite integrals, sums and products, taken in blocks that double in length."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from symbolic_pensions.numeric import duals, quadrature, sums
from symbolic_pensions.numeric.arithmetic import Arithmetic, Array, Floats, quotient
from symbolic_pensions.numeric.duals import Number, size
from symbolic_pensions.numeric.errors import DivergenceError
from symbolic_pensions.numeric.frame import Frame
from symbolic_pensions.numeric.nodes import Node

FIRST_BLOCK = 16
LEAST_REACH = 256  # beyond any age or term, so that late payments are not missed
SHRINKING = 0.98
REMEMBERED = 21


def tail(formula: Node, frame: Frame, start: Array, side: int) -> Number:
    """The total from `start` to side * infinity."""
    arithmetic, integral = frame.arithmetic, formula.op == "integral"
    name = f"the {formula.op} over {formula.data.name}"
    doublings = 60 if integral else 20 if isinstance(arithmetic, Floats) else 13
    result = arithmetic.full(frame.size, np.nan)
    rows, mass = np.arange(frame.size), arithmetic.full(frame.size, 0)
    partials: list[Number] = [arithmetic.full(frame.size, formula.op == "product")]
    masses: list[Array] = []
    for near, far in pairwise([0, *(FIRST_BLOCK << n for n in range(doublings))]):
        ends = (start[rows] + side * near, start[rows] + side * far)[::side]
        if integral:
            block, block_mass = quadrature.direct(formula, frame.select(rows), *ends, floor=mass)
        else:
            block, block_mass = sums.direct(formula, frame.select(rows), *ends)
        if (block_mass == np.inf).any() or (near and (block_mass != block_mass).any()):
            raise DivergenceError(f"{name} diverges, or its terms overflow")
        partials.append(partials[-1] * block if formula.op == "product" else partials[-1] + block)
        mass = mass + block_mass
        # Terms that alternate need only shrink; an integral must converge absolutely.
        masses.append(block_mass if integral else block_mass / (far - near))
        undefined = block_mass != block_mass
        if far < LEAST_REACH and not undefined.any():
            continue
        value, error = _estimate(arithmetic, partials, masses, block_mass, mass)
        scale = np.maximum(size(value), size(partials[1])) if formula.op == "product" else mass
        done = ((error <= scale * (arithmetic.tolerance / 100)) & (far >= LEAST_REACH)) | undefined
        result = duals.put(result, rows, value)
        if done.all():
            return result
        rows, mass, share = rows[~done], mass[~done], Floats().array(quotient(error, scale))[~done]
        partials, masses = [partial[~done] for partial in partials], [each[~done] for each in masses]
    if not (share < 1e-4).all():
        raise DivergenceError(f"{name} diverges, or converges too slowly to tell")
    if share.max() > arithmetic.tolerance:
        frame.doubt(f"{name} is good only to about {share.max():.0e}")
    return result


def _estimate(
    arithmetic: Arithmetic, partials: list[Number], masses: list[Array], last: Array, mass: Array
) -> tuple[Number, Array]:
    """The limit of the partial totals, and its error."""
    negligible = last <= mass * (arithmetic.tolerance / 1e4)
    if negligible.all() or len(masses) < 4:
        return partials[-1], last
    value, error = extrapolate(arithmetic, partials[1:])
    usable = _shrinks(masses) & ~negligible & (error < last)
    return duals.where(usable, value, partials[-1]), np.where(
        usable, error, np.where(negligible, last, np.inf)
    )


def _shrinks(sizes: Sequence[Array], floor: Array = 0) -> Array:
    return np.all([later <= earlier * SHRINKING + floor for earlier, later in pairwise(sizes[-3:])], axis=0)


def extrapolate(arithmetic: Arithmetic, sequence: Sequence[Number]) -> tuple[Number, Array]:
    """The limit and its error by Wynn's epsilon algorithm, which removes geometric errors of any ratio.

    It would find a value for a divergent sequence too, so the error is infinite unless the steps shrink.
    """
    sequence, errors = sequence[-REMEMBERED:], []

    def wynn(*terms: Array) -> Array:
        column = np.array(np.broadcast_arrays(*terms))
        previous, best, least = column * 0, column[-1], abs(np.diff(column[-3:], axis=0)).sum(axis=0)
        while len(column) >= 5:
            for _ in range(2):
                previous, column = column, previous[1 : len(column)] + quotient(1, np.diff(column, axis=0))
            error = abs(np.diff(column[-3:], axis=0)).sum(axis=0)
            best, least = np.where(error < least, column[-1], best), np.where(error < least, error, least)
        errors.append(least)
        return best

    value = duals.partwise(wynn, *sequence)
    steps = [size(later - earlier) for earlier, later in pairwise(sequence[-4:])]
    return value, np.where(
        _shrinks(steps, size(sequence[-1]) * (100 * arithmetic.epsilon)), sum(errors), np.inf
    )
