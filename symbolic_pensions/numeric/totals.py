"""Integrals, sums and products: their ranges, and the cheapest sound way to evaluate them.

Each shortcut says for which rows it is accurate. The other rows are computed as the formula is written.
"""

from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache, reduce

import numpy as np

from symbolic_pensions.numeric import antiderivative, duals, improper, kinks, peaks, sums
from symbolic_pensions.numeric.arithmetic import Array, Floats
from symbolic_pensions.numeric.commutation import from_column
from symbolic_pensions.numeric.duals import Number, primal
from symbolic_pensions.numeric.frame import Frame
from symbolic_pensions.numeric.infinite import reach
from symbolic_pensions.numeric.nodes import (
    MINUS_ONE,
    Node,
    affine,
    constant,
    multiply,
    node,
    power,
    rational,
    subtract,
)
from symbolic_pensions.numeric.separation import LARGEST_FACTOR, separate, shift

LARGEST_CANCELLATION = 1e3
SHORTEST_SHIFTED_RANGE = 1e-4
METHODS = {
    "integral": (antiderivative.cumulative, improper.integral),
    "sum": (sums.cumulative, sums.direct),
    "product": (sums.cumulative, sums.direct),
}


def total(formula: Node, frame: Frame) -> Number:
    if formula.op == "sum" and isinstance(frame.arithmetic, Floats):
        value = from_column(formula, frame, _horizon(formula.args[0], formula.data.variable))
        if value is not None:
            return value
    if frame.size > 1:
        examples, kind = frame.distinct(formula.free)
        if len(examples) < frame.size:
            value = _nonempty(formula, frame.select(examples))
            return duals.take(value, kind)
    return _nonempty(formula, frame)


def _nonempty(formula: Node, frame: Frame) -> Number:
    """Nothing at all is evaluated for a row whose range is empty."""
    lower, upper = _range(formula, frame)
    undefined = (primal(lower) != primal(lower)) | (primal(upper) != primal(upper))
    live = duals.compare(np.not_equal, lower, upper) & ~undefined
    if live.all():
        return _shifted(formula, frame, lower, upper)
    value = frame.arithmetic.full(frame.size, formula.op == "product")
    value[undefined] = frame.arithmetic.constant(np.nan)
    if live.any():
        value = duals.put(value, live, _shifted(formula, frame.where(live), lower[live], upper[live]))
    return value


def _range(formula: Node, frame: Frame) -> tuple[Number, Number]:
    """The ends, cut off where a table closes. The upper end of a sum is the first index left out."""
    body, *ends = formula.args
    lower, upper = map(frame.column, ends)
    if formula.op != "integral":
        lower, upper = sums.whole_range(formula, frame, lower, upper)
    if formula.op != "product" and (horizon := _horizon(body, formula.data.variable)):
        end = frame.value(horizon)
        if formula.op == "sum":
            end = -frame.arithmetic.apply("floor", -primal(end))
        lower, upper = duals.minimum(lower, end), duals.minimum(upper, end)
    return lower, upper


@lru_cache(maxsize=4096)
def _horizon(formula: Node, variable: int) -> Node | None:
    """The value of the variable from which the formula is 0, because no one is left alive."""
    if variable not in formula.free:
        return None
    if formula.op == "call" and formula.data.end is not None:
        line = affine(formula.args[0], variable)
        if line and (rational(line[0]) or 0) > 0:
            return multiply(
                subtract(constant(Fraction(formula.data.end)), line[1]), power(line[0], MINUS_ONE)
            )
    if formula.op == "power" and (rational(formula.args[1]) or 0) > 0:
        return _horizon(formula.args[0], variable)
    if formula.op in ("multiply", "add"):
        ends = [end for arg in formula.args if (end := _horizon(arg, variable))]
        if ends and (formula.op == "multiply" or len(ends) == len(formula.args)):
            name = "Min" if formula.op == "multiply" else "Max"
            return reduce(lambda left, right: node("extreme", left, right, data=name), ends)
    return None


def _shifted(formula: Node, frame: Frame, lower: Number, upper: Number) -> Number:
    moved = shift(formula, formula.free & frame.varying) if frame.size > 2 else None
    if not moved:
        return _separated(formula, frame, lower, upper)

    def shortcut() -> tuple[Number, Array]:
        # Adding an age to the ends of a very short range would cost it its digits.
        start, width = (Floats().array(primal(x)) for x in (frame.value(moved.args[1]), upper - lower))
        return _nonempty(moved, frame), abs(width) >= abs(start) * SHORTEST_SHIFTED_RANGE

    return _or_else(shortcut, _separated, formula, frame, lower, upper)


def _separated(formula: Node, frame: Frame, lower: Number, upper: Number) -> Number:
    terms = separate(formula, formula.free & frame.varying) if frame.size > 2 else None
    if not terms:
        return _oriented(formula, frame, lower, upper)

    def shortcut() -> tuple[Number, Array]:
        pairs = [(frame.value(factor), _oriented(rest, frame, lower, upper)) for factor, rest in terms]
        products = [factor * rest for factor, rest in pairs]
        value = sum(products[1:], products[0])
        good = frame.arithmetic.finite(duals.size(value))
        if len(products) > 1:
            good &= sum(map(duals.size, products)) <= duals.size(value) * LARGEST_CANCELLATION
        if isinstance(frame.arithmetic, Floats):
            for factor, rest in pairs:
                good &= np.maximum(duals.size(factor), duals.size(rest)) < LARGEST_FACTOR
        return value, good

    return _or_else(shortcut, _oriented, formula, frame, lower, upper)


def _or_else(
    shortcut: Callable[[], tuple[Number, Array] | None],
    plain: Callable[[Node, Frame, Number, Number], Number],
    formula: Node,
    frame: Frame,
    lower: Number,
    upper: Number,
) -> Number:
    try:
        attempt = shortcut()
    except ValueError:  # perhaps only the shortcut diverges or leaves a table; if not, `plain` will say so
        attempt = None
    if attempt is None:
        return plain(formula, frame, lower, upper)
    value, good = attempt
    if good.all():
        return value
    return duals.put(value, ~good, plain(formula, frame.where(~good), lower[~good], upper[~good]))


def _oriented(formula: Node, frame: Frame, lower: Number, upper: Number) -> Number:
    backwards = duals.compare(np.greater, lower, upper)
    if not backwards.any():
        return _with_tails(formula, frame, lower, upper)
    ends = duals.where(backwards, upper, lower), duals.where(backwards, lower, upper)
    value = _with_tails(formula, frame, *ends)
    return duals.where(backwards, -value, value)


def _with_tails(formula: Node, frame: Frame, lower: Number, upper: Number) -> Number:
    """An infinite range is a finite one, and a tail that rows with the same body share."""
    body, variable = formula.args[0], formula.data.variable
    ends, tails = {-1: lower, 1: upper}, []
    for side in ends:
        endless = ~frame.arithmetic.finite(primal(ends[side]))
        if not endless.any():
            continue
        rows = frame.where(endless)
        examples, kind = rows.distinct(body.free - {variable})
        start = np.full(len(examples), -np.inf)
        other = Floats().array(primal(ends[-side])[endless])
        np.maximum.at(start, kind, side * np.where(np.isfinite(other), other, 0))
        shared = rows.select(examples)
        start = frame.arithmetic.array(side * (np.ceil(_past_features(formula, shared, start, side)) + 1))
        ends[side] = duals.put(ends[side], endless, start[kind])
        tails.append((side, endless, shared, start, examples, kind))
    value = _finite(formula, frame, ends[-1], ends[1])
    hidden = bool(tails) and formula.op != "product" and peaks.hides_its_shape(body, variable)
    for side, endless, shared, start, examples, kind in reversed(tails):
        near = value[endless]
        rest = improper.tail(formula, shared, start, side, (duals.size(near)[examples] == 0) & hidden)[kind]
        value = duals.put(value, endless, near * rest if formula.op == "product" else near + rest)
    if hidden and any((duals.size(value)[endless] == 0).any() for _, endless, *_ in tails):
        frame.doubt(f"the {formula.op} over {formula.data.name}, in which no mass was found,", 1)
    return value


def _past_features(formula: Node, frame: Frame, start: Array, side: int) -> Array:
    """side * (a place from `start` on, beyond which the body has no kink and no peak)."""
    body, variable = formula.args[0], formula.data.variable
    start = np.maximum(start, kinks.farthest(body, variable, frame, side))
    if formula.op == "product":
        return start
    peak = peaks.farthest(body, variable, frame, start, side)
    if (too_far := peak > start + reach(formula, frame.arithmetic)).any():
        frame.doubt(f"the sum over {formula.data.name}, whose largest terms are out of reach,", 1)
    return np.where(too_far, start, peak)


def _finite(formula: Node, frame: Frame, lower: Number, upper: Number) -> Number:
    cumulative, direct = METHODS[formula.op]

    def shortcut() -> tuple[Number, Array] | None:
        if frame.size < 3:
            return None
        examples, kind = frame.distinct(formula.args[0].free - {formula.data.variable})
        return (
            cumulative(formula, frame, examples, kind, lower, upper)
            if 3 * len(examples) <= frame.size
            else None
        )

    return _or_else(shortcut, direct, formula, frame, lower, upper)
