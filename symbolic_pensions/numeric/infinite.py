"""The tails of infinite integrals, sums and products, taken in blocks that double in length."""

from itertools import pairwise

import numpy as np

from symbolic_pensions.numeric import duals, quadrature, sums
from symbolic_pensions.numeric.arithmetic import Arithmetic, Array, Floats, quotient
from symbolic_pensions.numeric.duals import Number, size
from symbolic_pensions.numeric.errors import DivergenceError
from symbolic_pensions.numeric.extrapolation import SHRINKING, extrapolate
from symbolic_pensions.numeric.frame import Frame
from symbolic_pensions.numeric.nodes import Node

FIRST_BLOCK = 16
LEAST_REACH = 256  # beyond any age or term, unless the terms have all but vanished
# Terms that grow this much in a block, this far out, and ever faster, are taken to grow for good.
EXPLOSIVE, FAR = 1e6, 4096
WORST_ERROR = 1e-4


def tail(formula: Node, frame: Frame, start: Array, side: int) -> Number:
    """The total from `start` to side * infinity."""
    arithmetic, product = frame.arithmetic, formula.op == "product"
    name = f"the {formula.op} over {formula.data.name}"
    doublings = 60 if formula.op == "integral" else 20 if isinstance(arithmetic, Floats) else 13
    result = arithmetic.full(frame.size, np.nan)
    rows, mass = np.arange(frame.size), arithmetic.full(frame.size, 0)
    partials: list[Number] = [arithmetic.full(frame.size, product)]
    sizes: list[Array] = []
    for near, far in pairwise([0, *(FIRST_BLOCK << n for n in range(doublings))]):
        ends = (start[rows] + side * near, start[rows] + side * far)[::side]
        block, block_mass, block_error = _block(formula, frame.select(rows), ends, mass)
        partials.append(partials[-1] * block if product else partials[-1] + block)
        mass = mass + block_mass
        # An integral must converge absolutely; terms that alternate need only shrink.
        sizes.append(block_mass if formula.op == "integral" else block_mass / (far - near))
        undefined = block_mass != block_mass
        if (block_mass == np.inf).any() or (near and undefined.any()) or (far >= FAR and _explodes(sizes)):
            raise DivergenceError(f"{name} diverges, or its terms overflow")
        unresolved = block_error > mass * arithmetic.tolerance
        reached = (far >= LEAST_REACH) | (block_mass < mass * arithmetic.tolerance**2)
        if not (reached | undefined | unresolved).any():
            continue
        value, error = _estimate(arithmetic, partials, sizes, block_mass, mass)
        scale = np.maximum(size(value), size(partials[1])) if product else mass
        done = ((error + block_error <= scale * (arithmetic.tolerance / 10)) & reached) | undefined
        result = duals.put(result, rows, value)
        if done.all():
            return result
        share = Floats().array(quotient(error + block_error, scale))[~done]
        if unresolved.any():  # longer blocks would fare worse
            break
        rows, mass = rows[~done], mass[~done]
        partials, sizes = [partial[~done] for partial in partials], [each[~done] for each in sizes]
    if not (share < WORST_ERROR).all():
        raise DivergenceError(f"{name} diverges, or converges too slowly to tell")
    if share.max() > arithmetic.tolerance:
        frame.doubt(name, share.max())
    return result


def _block(formula: Node, frame: Frame, ends: tuple[Array, ...], floor: Array) -> tuple[Number, Array, Array]:
    """The total between the ends, its mass and its error."""
    block = frame.restart(frame.arithmetic, formula.args[0].free - {formula.data.variable}, doubts={})
    if formula.op == "integral":
        value, mass, error = quadrature.estimate(formula, block, ends[0], ends[1], floor)
    else:
        value, mass, error = *sums.with_mass(formula, block, *ends), floor * 0
    # An inaccuracy within the terms counts only as far as the block does.
    weight = np.nan_to_num(Floats().array(quotient(mass, mass + floor)), nan=1).max()
    for what, share in block.run.doubts.items():
        if weight > 0.5 or share * weight > frame.arithmetic.tolerance:
            frame.doubt(what, share * weight)
    return value, mass, error


def _explodes(sizes: list[Array]) -> bool:
    before, last = (quotient(later, earlier) for earlier, later in pairwise(sizes[-3:]))
    return bool(((before > EXPLOSIVE) & (last > before * EXPLOSIVE) & (last < np.inf)).any())


def _estimate(
    arithmetic: Arithmetic, partials: list[Number], sizes: list[Array], last: Array, mass: Array
) -> tuple[Number, Array]:
    """The limit of the partial totals, and its error. `last` is the mass of the last block."""
    if len(sizes) < 2:
        return partials[-1], last + np.inf
    shrinks = [later <= earlier * SHRINKING for earlier, later in pairwise(sizes[-3:])]
    negligible = (last <= mass * (arithmetic.tolerance / 1e4)) & shrinks[-1]
    if negligible.all() or len(sizes) < 4:
        return partials[-1], np.where(negligible, last, np.inf)
    value, error = extrapolate(arithmetic, partials[1:])
    error = np.where(negligible, last, np.where(shrinks[0] & shrinks[1], error, np.inf))
    return duals.where(negligible, partials[-1], value), error
