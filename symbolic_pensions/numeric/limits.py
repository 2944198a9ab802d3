"""Limits, from values at points that approach in geometric steps. They are always taken in mpmath."""

import math

import mpmath
import numpy as np

from symbolic_pensions.numeric import duals, kinks
from symbolic_pensions.numeric.arithmetic import Array, Digits
from symbolic_pensions.numeric.duals import Number, partwise, primal, size
from symbolic_pensions.numeric.errors import DivergenceError
from symbolic_pensions.numeric.extrapolation import SHRINKING, extrapolate
from symbolic_pensions.numeric.frame import Frame
from symbolic_pensions.numeric.nodes import Node, descendants
from symbolic_pensions.numeric.singularities import finer, loss

MOST_EXTRA_DIGITS = 400


def limit(formula: Node, frame: Frame) -> Number:
    examples, kind = frame.distinct(formula.free)
    values = [_one_limit(formula, frame.select(examples[n : n + 1])) for n in range(len(examples))]
    return duals.take(partwise(frame.arithmetic.array, duals.concatenate(values)), kind)


def _one_limit(formula: Node, frame: Frame) -> Number:
    point = primal(frame.value(formula.args[1]))[0]
    if point != point:
        return frame.arithmetic.constant(np.nan)
    sides = formula.data.sides if mpmath.isfinite(point) else (-1 if point > 0 else 1,)
    arithmetic = finer(formula, frame, 0)
    with arithmetic.context():
        first, *others = (Approach(formula, frame, arithmetic, side).limit() for side in sides)
        for other in others:
            close = size(first - other) <= size(first) * mpmath.sqrt(arithmetic.tolerance)
            if not (primal(first) == primal(other) or (close and arithmetic.finite(primal(first)))):
                raise DivergenceError(f"the limit in {formula.data.name} differs between the two sides")
    return first


class Approach:
    """One row's approach to the point from one side."""

    def __init__(self, formula: Node, frame: Frame, arithmetic: Digits, side: int) -> None:
        self.formula, self.frame, self.arithmetic, self.side = formula, frame, arithmetic, side
        self.body, self.variable = formula.args[0], formula.data.variable
        self.endless = not mpmath.isfinite(primal(frame.value(formula.args[1]))[0])
        self.steps = 4 * arithmetic.digits if self.endless else 16
        # A callable in floats cannot tell very close points apart, so it is approached slowly from afar.
        self.first_bits, self.step_bits = (3, 1) if arithmetic.quadrature_digits else (20, 10)
        if self.endless:
            last = kinks.farthest(self.body, self.variable, frame, -side)[0]
            self.start = 1 << math.ceil(math.log2(max(last + 1, 32)))
            totals = [part for part in descendants(self.body) if part.op in ("sum", "product")]
            if any(self.variable in end.free for total in totals for end in total.args[1:]):
                self.steps = 11

    def limit(self) -> Number:
        arithmetic, name = self.arithmetic, f"the limit in {self.formula.data.name}"
        values: list[Number] = []
        share = np.inf
        for step in range(self.steps):
            value = self._at(step)
            if not arithmetic.finite(size(value))[0]:
                if not values:
                    return value
                break
            values.append(value)
            if len(values) < 4:
                continue
            if size(value)[0] > 1e300 and self._grows(values):
                break
            guess, miss = extrapolate(arithmetic, values)
            unit = max(size(guess)[0], min(size(values[0])[0], 1)) or 1
            # With floats the later points are the noisier ones, so the best estimate stands.
            if miss[0] / unit < share or not arithmetic.quadrature_digits:
                estimate, error, scale, share = guess, miss, unit, miss[0] / unit
            if share <= arithmetic.tolerance:
                break
        if not share < 1e-6 and self._grows(values):
            return arithmetic.constant(np.inf if primal(values[-1] - values[-2]) > 0 else -np.inf)
        if not share < 1e-6 or not self._confirms(estimate, values, scale):
            raise DivergenceError(f"{name} does not exist, or is approached too slowly to tell")
        if share > self.frame.arithmetic.tolerance:
            self.frame.doubt(name, share)
        return partwise(lambda part: np.where(abs(part) <= 4 * error, mpmath.mpf(0), part), estimate)

    def _grows(self, values: list[Number]) -> bool:
        """Whether the last steps are all one way and do not shrink."""
        steps: Array = np.diff([primal(value)[0] for value in values[-6:]])
        one_way = len(steps) > 1 and ((steps > 0).all() or (steps < 0).all())
        if not one_way or not (abs(steps[1:]) >= abs(steps[:-1]) * (1 + SHRINKING) / 2).all():
            return False
        between = primal(self._at(len(values) - 2, astray=True) - values[-3])[0]
        return bool(between * steps[-1] > 0)

    def _confirms(self, estimate: Number, values: list[Number], scale: Array) -> bool:
        """Whether a point off the geometric sequence is close too. It tells (-1)^n from 1."""
        spread = max(size(value - estimate)[0] for value in values[-4:])
        stray = size(self._at(len(values) - 2, astray=True) - estimate)[0]
        return bool(stray <= 4 * spread + scale * 100 * self.arithmetic.tolerance)

    def _at(self, step: int, astray: bool = False) -> Number:
        """The value at a step, with as many more digits as cancellation takes."""
        if self.endless:
            offset = mpmath.mpf(-self.side * (self.start << step))
            if astray:
                offset -= self.side * (1 if self.formula.data.whole else mpmath.sqrt(2))
        else:
            offset = self.side * mpmath.ldexp(0.7 if astray else 1, -self.first_bits - self.step_bits * step)
        extra, cancelled = 0, False
        while True:
            arithmetic = finer(self.formula, self.frame, extra)
            # The point must be exact, however close it is.
            with finer(self.formula, self.frame, extra + (0 if self.endless else 6 + 3 * step)).context():
                outer = self.frame.restart(arithmetic, self.formula.free)
                point = arithmetic.constant(0) if self.endless else outer.value(self.formula.args[1])
                inner = outer.bind(self.variable, point + np.array([offset]))
                value, lost = inner.value(self.body), loss(self.body, inner)[0]
            if (
                not lost > 10.0 ** min(extra + 3, 300)
                or extra >= MOST_EXTRA_DIGITS
                or (cancelled and lost == np.inf)
            ):
                return value
            cancelled = lost == np.inf
            extra = 2 * extra + 32 if cancelled else math.ceil(math.log10(lost) / 16) * 16
