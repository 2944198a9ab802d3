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
CREEP = 10  # enough for an error that falls like the fourth root of the number of blocks


def reach(formula: Node, arithmetic: Arithmetic) -> int:
    """How far the blocks go."""
    doublings = 59 if formula.op == "integral" else 19 if isinstance(arithmetic, Floats) else 12
    return FIRST_BLOCK << doublings


def tail(formula: Node, frame: Frame, start: Array, side: int, empty: Array = False) -> tuple[Number, Array]:
    """The total from `start` to side * infinity, and its error as a share, or 0 if it is as good as promised.

    In the `empty` rows the blocks go on until they meet some mass.
    """
    arithmetic, product = frame.arithmetic, formula.op == "product"
    name = f"the {formula.op} over {formula.data.name}"
    result, shares = arithmetic.full(frame.size, np.nan), np.zeros(frame.size)
    rows, mass = np.arange(frame.size), arithmetic.full(frame.size, 0)
    partials: list[Number] = [arithmetic.full(frame.size, product)]
    sizes: list[Array] = []
    near, far, empty = 0, FIRST_BLOCK, np.broadcast_to(empty, frame.size)
    while True:
        ends = (start[rows] + side * near, start[rows] + side * far)[::side]
        block, block_mass, block_error = _block(formula, frame.select(rows), ends, mass)
        partials.append(partials[-1] * block if product else partials[-1] + block)
        mass = mass + block_mass
        # An integral must converge absolutely; terms that alternate need only shrink.
        sizes.append(block_mass if formula.op == "integral" else block_mass / (far - near))
        undefined = block_mass != block_mass
        overflow = (block_mass + block_error == np.inf).any() or (near and undefined.any())
        if overflow or _explodes(sizes, far, empty[rows]):
            raise DivergenceError(f"{name} diverges, or its terms overflow")
        unresolved = block_error > mass * arithmetic.tolerance
        is_last = far >= reach(formula, arithmetic) or unresolved.any()  # longer blocks would fare worse
        reached = (far >= LEAST_REACH) | (block_mass < mass * arithmetic.tolerance**2)
        reached &= ~(empty[rows] & (mass == 0)) | is_last
        near, far = far, 2 * far
        if not (reached | undefined | unresolved).any():
            continue
        value, error = _estimate(arithmetic, partials, sizes, block_mass, mass)
        if formula.op == "sum":  # the mass of alternating terms may grow for ever
            scale = np.minimum(mass, np.maximum(size(value), sizes[0] * FIRST_BLOCK))
        else:
            scale = np.maximum(size(value), size(partials[1])) if product else mass
        done = ((error + block_error <= scale * (arithmetic.tolerance / 10)) & reached) | undefined
        result = duals.put(result, rows, value)
        if done.all():
            return result, shares
        if is_last:
            error = np.maximum(error, _creep(arithmetic, partials, value)) + block_error
            shares[rows] = np.where(done | (error <= scale * arithmetic.tolerance), 0, quotient(error, scale))
            return result, shares
        rows, mass = rows[~done], mass[~done]
        partials, sizes = [partial[~done] for partial in partials], [each[~done] for each in sizes]


def _creep(arithmetic: Arithmetic, partials: list[Number], value: Number) -> Array:
    """Where a sum converges like 1/log(n), successive extrapolations agree long before they are right.

    So the error is judged by how far the estimate has moved in the last third of the blocks.
    """
    earlier = partials[1 : len(partials) * 2 // 3 + 1]
    return size(value - (extrapolate(arithmetic, earlier)[0] if len(earlier) >= 4 else partials[-2])) * CREEP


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


def _explodes(sizes: list[Array], far: int, empty: Array) -> bool:
    if far < FAR:
        return False
    before, last = (quotient(later, earlier) for earlier, later in pairwise(sizes[-3:]))
    return bool(((before > EXPLOSIVE) & (last > before * EXPLOSIVE) & (last < np.inf) & ~empty).any())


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
