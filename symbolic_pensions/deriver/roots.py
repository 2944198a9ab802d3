"""The roots of an equation in numbers: scan a wide range, and close in on each change of sign."""

import math
import warnings
from bisect import bisect
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from sympy import Basic, Float, Integral, Pow, Sum, Symbol, Tuple
from sympy.core.function import AppliedUndef

from symbolic_pensions.kernel.deadline import seconds_left
from symbolic_pensions.numeric.lambdify import DivergenceError, lambdify
from symbolic_pensions.render.text import text

LARGEST = 1e15
AGREEMENT = 1e-8  # of the two sides at a root, as a share of their size nearby
MOST_FAILURES = 3
_USUAL = 0.05
_SIZES = np.geomspace(1e-9, LARGEST, 97)
_POINTS = np.unique([0, *_SIZES, *-_SIZES, *np.arange(-100, 101) / 100, *np.arange(2, 131)])
_WHOLE_POINTS = np.arange(-10.0, 1501)
_BESIDE = 1e-6
_HALVINGS = 200  # enough to reach neighbouring floats


@dataclass(frozen=True, repr=False)
class Roots:
    """The roots that were seen, in ascending order. They are numbers, and nothing about them is proved."""

    values: tuple[float, ...]
    notes: tuple[str, ...] = ()

    @property
    def value(self) -> float | None:
        """The one root, or None if none was seen."""
        if len(self.values) > 1:
            raise ValueError(f"there are {len(self.values)} roots: take one of `values`")
        return self.values[0] if self.values else None

    def __bool__(self) -> bool:
        return bool(self.values)

    def __repr__(self) -> str:
        return "\n".join(
            [*(f"{root:.10g}" for root in self.values), *(f"note: {note}" for note in self.notes)]
        )


class _Gap:
    """The left side less the right, or nan where they have no value."""

    def __init__(self, equation: Tuple, unknown: Symbol, functions: Mapping[Any, Any]) -> None:
        totals = (total for total in equation.atoms(Sum, Integral) if not total.free_symbols)
        constants = {total: Float(lambdify([], total, functions)()) for total in totals}
        self.sides = lambdify(unknown, equation.xreplace(constants).args, functions)
        self.error: Exception | None = None  # why the last point had no value

    def __call__(self, point: float) -> float:
        seconds_left()
        self.error = None
        try:
            left, right = self.sides(point)
        except (ValueError, ArithmeticError) as error:  # as outside a table, or where a perpetuity diverges
            self.error = error
            return math.nan
        return float(left - right)


def roots(equation: Tuple, unknown: Symbol, bounds: Sequence[Basic], functions: Mapping[Any, Any]) -> Roots:
    """Where the two sides are equal, within the relations `bounds`. `functions` is as for `lambdify`."""
    with warnings.catch_warnings(action="ignore"), np.errstate(all="ignore"):
        gap, is_allowed = _Gap(equation, unknown, functions), lambdify(unknown, tuple(bounds), functions)
        points = [
            point for point in _points(equation, unknown, bounds) if not bounds or all(is_allowed(point))
        ]
        samples = sorted(_samples(gap, points))
        if not samples and gap.error:
            raise gap.error
        if len(samples) > 1 and all(value == 0 for _, value in samples):
            return Roots((), (f"the equation holds for every value of {unknown} that was tried",))
        if unknown.is_integer:
            found, notes = _whole_roots(samples, unknown, lambda point: abs(gap.sides(point)[0]))
        else:
            found, notes = sorted(set(_real_roots(gap, samples))), []
    if len(found) > 1:
        notes.append(f"more than one root was seen for {unknown}: there are {len(found)}")
    if not found and (level := [point for point, value in samples if value == 0]):
        notes.append(
            f"the sides are equal over a range of {unknown}, from about {level[0]:g} to {level[-1]:g}"
        )
    elif not found:
        where = f" with {' and '.join(map(text, bounds))}" if bounds else ""
        notes.append(f"no root was seen for {unknown}{where}")
    return Roots(tuple(found), tuple(notes))


def _samples(gap: _Gap, points: list[float]) -> Iterator[tuple[float, float]]:
    """Up and down from a usual rate, until a total diverges time after time, which is slow to find out."""
    middle, has_values = bisect(points, _USUAL), False
    for side in (points[middle:], points[:middle][::-1]):
        failures = 0
        for point in map(float, side):
            if math.isfinite(value := gap(point)):
                has_values, failures = True, 0
                yield point, value
            elif isinstance(gap.error, DivergenceError):
                failures += 1
            if has_values and failures >= MOST_FAILURES:
                break


def _points(equation: Tuple, unknown: Symbol, bounds: Sequence[Basic]) -> Any:
    """Where to look. A rate is above -100%, and what is raised to a variable power is positive."""
    points = _WHOLE_POINTS if unknown.is_integer else _POINTS
    edges, positive = [bound.lhs - bound.rhs for bound in bounds], []
    for power in equation.atoms(Pow):
        edges += [power.base] if not (power.exp.is_Integer and power.exp > 0) else []
        if (base := _coefficients(power.base, unknown)) and (
            (base[1:] == [1] and base[0] > 0) or not power.exp.is_number
        ):
            positive.append(base)
    if not unknown.is_integer:  # a root may lie close to a bound or a pole
        for edge in filter(None, (_coefficients(edge, unknown) for edge in edges)):
            points = np.union1d(points, np.outer(np.roots(edge).real, [1 - _BESIDE, 1, 1 + _BESIDE]))
    for base in positive:
        points = points[np.polyval(base, points) > 0]
    return points[points >= 0] if unknown.is_nonnegative else points


def _coefficients(expr: Basic, unknown: Symbol) -> list[float]:
    """Those of a polynomial in the unknown alone, and none for anything else."""
    is_plain = expr.free_symbols == {unknown} and not expr.has(AppliedUndef, Sum, Integral)
    polynomial = expr.doit().as_poly(unknown) if is_plain else None
    return [] if polynomial is None else list(map(float, polynomial.all_coeffs()))


def _whole_roots(
    samples: Sequence[tuple[float, float]], unknown: Symbol, size: Callable[[float], float]
) -> tuple[list[float], list[str]]:
    found = [point for point, value in samples if abs(value) <= AGREEMENT**1.5 * size(point)]
    notes = [
        f"{unknown} is a whole number, and the sides cross between {low:g} and {high:g}"
        for (low, below), (high, above) in pairwise(samples)
        if below * above < 0 and low not in found and high not in found
    ]
    return found, notes


def _real_roots(gap: Callable[[float], float], samples: list[tuple[float, float]]) -> Iterator[float]:
    # Two roots may lie between neighbouring samples, where the gap dips towards zero.
    dips = []
    for before, (_, middle), after in zip(samples, samples[1:], samples[2:], strict=False):
        if middle and min(before[1] / middle, after[1] / middle) > 1 + AGREEMENT:
            lowest = _lowest(gap, before[0], after[0])
            touches = abs(gap(lowest)) < AGREEMENT**1.5 * min(abs(before[1]), abs(after[1]))
            dips.append((float(f"{lowest:.6g}"), 0.0) if touches else (lowest, gap(lowest)))
    samples = sorted({*samples, *dips})
    for n, (point, value) in enumerate(samples):
        # A run of zeros is underflow, or lies past the end of a table.
        if value == 0 and sum(other == 0 for _, other in samples[max(n - 1, 0) : n + 2]) == 1:
            yield point
    for (low, below), (high, above) in pairwise(samples):
        if below and above and (below < 0) != (above < 0):
            root = _bisected(gap, low, high, below < 0)
            if abs(gap(root)) <= AGREEMENT * max(abs(below), abs(above)):  # not a pole or a jump
                yield root


def _bisected(gap: Callable[[float], float], low: float, high: float, rises: bool) -> float:
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        if middle in (low, high) or (value := gap(middle)) == 0:
            break
        low, high = (middle, high) if (value < 0) == rises else (low, middle)
    return middle


def _lowest(gap: Callable[[float], float], low: float, high: float) -> float:
    """Where the gap is nearest to changing sign."""
    sign = math.copysign(1, gap(low))
    for _ in range(_HALVINGS // 4):
        left, right = low + 0.49 * (high - low), low + 0.51 * (high - low)
        low, high = (low, right) if sign * gap(left) < sign * gap(right) else (left, high)
    return (low + high) / 2
