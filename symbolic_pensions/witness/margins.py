"""In floats: by how much a clause holds or fails at each point of a grid over its ranges."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import reduce
from typing import Any

import numpy as np
from numpy.typing import NDArray
from sympy import Add, Basic, Expr, Limit, Rational, Symbol

from symbolic_pensions.kernel.syntax import substitute
from symbolic_pensions.witness.bounds.terms import is_infinite
from symbolic_pensions.witness.clauses import Clause, Range
from symbolic_pensions.witness.evaluate import Evaluator

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]

TOLERANCE = 1e-9  # a relative gap below this is a tie, which floats cannot decide
_REACH = 128  # how far a grid goes along an infinite range
_MOST_WHOLE = 5000  # points in a range of whole numbers
_INSET = 2.0**-20  # how far inside the open range of an integral a grid starts


@dataclass(frozen=True)
class Reading:
    """A relation at some points. `margin` is relative: above zero where it holds, nan where undefined."""

    lhs: Floats
    rhs: Floats
    margin: Floats
    holds: Flags  # a tie counts as equality

    @property
    def gap(self) -> Floats:
        with np.errstate(all="ignore"):
            return self.lhs - self.rhs


def read(option: Basic, evaluator: Evaluator, values: Mapping[Symbol, Any], size: int) -> Reading:
    left, right = Add.make_args(option.lhs), Add.make_args(option.rhs)
    terms = np.array([np.broadcast_to(term, size) for term in evaluator((*left, *right), values)], float)
    with np.errstate(all="ignore"):
        lhs, rhs = terms[: len(left)].sum(axis=0), terms[len(left) :].sum(axis=0)
        scale = np.abs(terms).sum(axis=0)
        if option.has(Limit) or (option.rel_op == "==" and 0 in option.args):
            scale += 1  # large terms may have cancelled, so a tiny gap can be rounding
        gap = np.where(lhs == rhs, 0.0, np.where(np.isinf(scale), np.sign(lhs - rhs), (lhs - rhs) / scale))
    for side, value in zip(option.args, (lhs, rhs), strict=True):
        if np.isinf(value).any() and not (is_infinite(side) or side.has(Limit)):
            gap[np.isinf(value)] = np.nan  # an overflow or a pole
    margin = {"==": -abs(gap), "!=": abs(gap), "<": -gap, "<=": -gap, ">": gap, ">=": gap}[option.rel_op]
    return Reading(lhs, rhs, margin, margin > TOLERANCE if is_strict(option) else margin >= -TOLERANCE)


def is_strict(option: Basic) -> bool:
    return option.rel_op in ("<", ">", "!=")


def holds_at(clause: Clause, evaluator: Evaluator, values: Mapping[Symbol, Any], size: int) -> Flags:
    """Where a clause without ranges holds."""
    return reduce(np.logical_or, [read(option, evaluator, values, size).holds for option in clause.options])


class Scan:
    """A clause at the points of a grid over its ranges, with `density` steps along a real one.

    A point is kept as its `positions`: per range a whole number, a fraction of the way along, or a distance
    from the finite end. These are exact in binary, so the point can be rebuilt exactly.
    """

    def __init__(
        self,
        clause: Clause,
        evaluator: Evaluator,
        values: Mapping[Symbol, float],
        density: int,
        positions: Floats | None = None,
    ) -> None:
        self.clause = clause
        points: dict[Symbol, Any] = {}
        self.positions: Floats = np.zeros((1, 0))
        for span in clause.ranges:
            if self.size:
                ends = evaluator((span.lower, span.upper), {**values, **points})
                lowers, uppers = (np.broadcast_to(end, self.size) for end in ends)
                rows = [
                    _steps(span, lower, upper, density, positions)
                    for lower, upper in zip(lowers, uppers, strict=True)
                ]
                repeats = [len(steps) for steps, _ in rows]
                points = {variable: np.repeat(column, repeats) for variable, column in points.items()}
                points[span.variable] = np.concatenate([column for _, column in rows])
                steps = np.concatenate([steps for steps, _ in rows])
                self.positions = np.column_stack([np.repeat(self.positions, repeats, axis=0), steps])
        options = clause.options if self.size else ()
        self.readings = [read(option, evaluator, {**values, **points}, self.size) for option in options]
        self.holds: Flags = np.zeros(self.size, bool)
        self.margin: Floats = np.full(self.size, -np.inf)
        for reading in self.readings:
            self.holds |= reading.holds
            self.margin = np.fmax(self.margin, reading.margin)
        for reading in self.readings:
            self.margin[np.isnan(reading.margin) & ~self.holds] = np.nan

    @property
    def size(self) -> int:
        return len(self.positions)

    def point(self, row: int) -> dict[Symbol, Expr]:
        """The exact values of the range variables, in terms of the clause's symbols."""
        point: dict[Symbol, Expr] = {}
        for span, step in zip(self.clause.ranges, map(Rational, self.positions[row]), strict=True):
            lower, upper = substitute(span.lower, point), substitute(span.upper, point)
            ends = [end for end in (lower, upper) if not is_infinite(end)]
            if span.variable.is_integer or not ends:
                point[span.variable] = step
            else:
                point[span.variable] = ends[0] + step * (upper - lower if len(ends) == 2 else 1)
        return point


def _steps(span: Range, lower: float, upper: float, density: int, given: Floats | None) -> Sequence[Floats]:
    """The positions along one range, and the values of its variable there."""
    if np.isnan(lower) or np.isnan(upper):
        raise ValueError("a range has an undefined end")
    if upper < lower and not span.of_integral:
        return np.zeros(0), np.zeros(0)
    ends = [end for end in (lower, upper) if np.isfinite(end)]
    if span.variable.is_integer:
        reach = min(density, _REACH) // 2 if ends else _REACH
        first = np.ceil(lower) if np.isfinite(lower) else min(upper, 0) - reach
        last = np.floor(upper) if np.isfinite(upper) else max(first, 0) + reach
        if last - first > _MOST_WHOLE:
            raise ValueError("a range of whole numbers is too long to check")
        steps = np.arange(first, last + 1, dtype=float) if given is None else given
        return steps, steps
    steps = np.linspace(0, 1, density + 1)
    if span.of_integral:
        steps = steps.clip(_INSET, 1 - _INSET)
    if len(ends) == 2:
        steps = steps if given is None else given
        return steps, np.where(steps == 1, upper, lower + steps * (upper - lower))
    steps = _REACH * steps**2
    if not ends:
        steps = np.concatenate([-steps[:0:-1], steps])
    elif min(lower, upper) == -np.inf:
        steps = -steps[::-1]
    steps = steps if given is None else given
    return steps, sum(ends) + steps
