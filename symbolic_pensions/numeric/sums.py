"""Finite sums and products, term by term or from cumulative columns. A range leaves out its upper end."""

import numpy as np

from symbolic_pensions.numeric import duals
from symbolic_pensions.numeric.arithmetic import Arithmetic, Array, Floats
from symbolic_pensions.numeric.duals import Number, partwise, primal
from symbolic_pensions.numeric.frame import Frame, runs
from symbolic_pensions.numeric.nodes import Node

TERMS_AT_ONCE = 2**18
MOST_TERMS = 10**9
LARGEST_COLUMNS = 2**22


def whole_range(formula: Node, frame: Frame, lower: Number, upper: Number) -> tuple[Array, Array]:
    """Check the bounds. Returns the first index, and the one after the last."""
    name = f"the {formula.op} over {formula.data.name}"
    if duals.drift(lower).any() or duals.drift(upper).any():
        raise ValueError(f"{name} has no derivative with respect to its bounds")
    bounds = Floats().array([primal(lower), primal(upper)])
    whole: Array = np.round(bounds)
    first, last = whole
    fractional = abs(bounds - whole) > 1e-12 * np.maximum(abs(whole), 1)
    if fractional.any():
        raise ValueError(f"{name} needs whole bounds, not {bounds[fractional][0]:.15g}")
    backwards = last < first - 1
    if backwards.any():
        ends = f"from {first[backwards][0]:.0f} to {last[backwards][0]:.0f}"
        raise ValueError(f"{name} runs backwards, {ends}: it needs upper >= lower - 1")
    return frame.arithmetic.array(first), frame.arithmetic.array(last + 1)


def direct(formula: Node, frame: Frame, lower: Array, upper: Array) -> Number:
    return with_mass(formula, frame, lower, upper)[0]


def with_mass(formula: Node, frame: Frame, lower: Array, upper: Array) -> tuple[Number, Array]:
    """Each row's total, and the sum of the sizes of its terms (for a product, of their distances from 1)."""
    first, counts = Floats().array(lower), Floats().array(upper - lower)
    if counts.max() > MOST_TERMS:
        raise ValueError(f"the {formula.op} over {formula.data.name} has more than {MOST_TERMS:,} terms")
    counts = counts.astype(np.intp)
    if counts.sum() > TERMS_AT_ONCE:
        return _in_halves(formula, frame, lower, upper)
    owner, position = runs(counts)
    terms = _terms(formula, frame, owner, first[owner] + position)
    if formula.op == "sum":
        return duals.total_by(owner, terms, frame.size), duals.total_by(owner, duals.size(terms), frame.size)
    table = duals.put(frame.arithmetic.full((frame.size, counts.max()), 1), (owner, position), terms)
    return _running_products(table)[:, -1], duals.total_by(owner, duals.size(terms - 1), frame.size)


def _in_halves(formula: Node, frame: Frame, lower: Array, upper: Array) -> tuple[Number, Array]:
    if frame.size > 1:
        halves = np.array_split(np.arange(frame.size), 2)
        (a, a_mass), (b, b_mass) = (with_mass(formula, frame.select(n), lower[n], upper[n]) for n in halves)
        return duals.concatenate([a, b]), np.concatenate([a_mass, b_mass])
    middle = frame.arithmetic.apply("floor", (lower + upper) / 2)
    (a, a_mass), (b, b_mass) = (
        with_mass(formula, frame, lower, middle),
        with_mass(formula, frame, middle, upper),
    )
    return a + b if formula.op == "sum" else a * b, a_mass + b_mass


def _terms(formula: Node, frame: Frame, owner: Array, index: Array) -> Number:
    indices = frame.arithmetic.array(index.astype(np.int64))
    return frame.bind(formula.data.variable, indices, owner).column(formula.args[0])


def cumulative(
    formula: Node, frame: Frame, examples: Array, kind: Array, lower: Array, upper: Array
) -> tuple[Number, Array] | None:
    """Totals from one column for each kind of row, and whether each is accurate."""
    arithmetic, first, stop = frame.arithmetic, Floats().array(lower), Floats().array(upper)
    origin = np.full(len(examples), np.inf)
    np.minimum.at(origin, kind, first)
    first, stop = first - origin[kind], stop - origin[kind]
    if len(examples) * stop.max() > min(LARGEST_COLUMNS, (stop - first).sum()):
        return None
    first, stop = first.astype(np.intp), stop.astype(np.intp)
    shape = (len(examples), stop.max() + 1)
    opened, closed = (np.bincount(kind * shape[1] + n, minlength=shape[0] * shape[1]) for n in (first, stop))
    # Only the terms that some row asks for are evaluated.
    owner, position = np.nonzero(np.cumsum(opened - closed).reshape(shape))
    terms = _terms(formula, frame.select(examples), owner, origin[owner] + position)
    if formula.op == "sum":
        table = duals.put(arithmetic.full(shape, 0), (owner, position), terms)
        value, passed = between(arithmetic, table, kind, first, stop)
        return value, passed * (100 * arithmetic.epsilon) <= duals.size(value) * arithmetic.tolerance
    products = _running_products(duals.put(arithmetic.full(shape, 1), (owner, position + 1), terms))
    before, after = products[kind, first], products[kind, stop]
    value = duals.divide(after, before)
    return value, arithmetic.finite(duals.size(value)) & (abs(primal(before)) > 1e-200) & (
        abs(primal(after)) > 1e-200
    )


def between(
    arithmetic: Arithmetic, table: Number, row: Array, first: Array, stop: Array
) -> tuple[Number, Array]:
    """The sums table[row, first:stop], and the size of the running total that each was taken from.

    Totals run from whichever end gives the smaller one, so that the tail of a life table keeps its digits.
    """
    zero = arithmetic.full((len(table), 1), 0)

    def from_left(part: Array) -> Array:
        return np.concatenate([zero, np.cumsum(part, axis=1)], axis=1).ravel()

    def from_right(part: Array) -> Array:
        return np.concatenate([np.cumsum(part[:, ::-1], axis=1)[:, ::-1], zero], axis=1).ravel()

    first, stop = (row * (table.shape[1] + 1) + position for position in (first, stop))
    sizes = duals.size(table)
    left, right = from_left(sizes)[stop], from_right(sizes)[first]
    forwards = (left <= right) | (right != right)
    running = duals.concatenate([partwise(from_left, table), -partwise(from_right, table)])
    offset = np.where(forwards, 0, len(running) // 2)
    return running[stop + offset] - running[first + offset], np.where(forwards, left, right)


def _running_products(table: Number) -> Number:
    if not isinstance(table, duals.Dual):
        return np.cumprod(table, axis=1)
    columns = [table[:, 0]]
    for n in range(1, table.shape[1]):
        columns.append(columns[-1] * table[:, n])
    return partwise(lambda *each: np.stack(each, axis=1), *columns)
