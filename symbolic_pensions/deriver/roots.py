"""The roots of an equation in numbers: scan a wide range, and close in on each change of sign."""

import math
import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from sympy import Basic, Pow, Symbol, Tuple
from sympy.core.function import AppliedUndef

from symbolic_pensions.kernel.deadline import seconds_left
from symbolic_pensions.numeric.lambdify import lambdify

LARGEST = 1e15
AGREEMENT = 1e-8  # of the two sides at a root, as a share of their size nearby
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


def roots(equation: Tuple, unknown: Symbol, bounds: Sequence[Basic], functions: Mapping[Any, Any]) -> Roots:
    """Where the two sides are equal, within the relations `bounds`. `functions` is as for `lambdify`."""
    sides = lambdify(unknown, equation.args, functions)
    allowed = [lambdify(unknown, bound, functions) for bound in bounds]
    errors: list[Exception] = []

    def gap(point: float) -> float:
        seconds_left()
        try:
            left, right = sides(point)
        except (ValueError, ArithmeticError) as error:  # as where a perpetuity diverges
            errors.append(error)
            return math.nan
        return float(left - right)

    with warnings.catch_warnings(action="ignore"), np.errstate(all="ignore"):
        samples = [(float(point), gap(point)) for point in _points(equation, unknown)]
        samples = [sample for sample in samples if math.isfinite(sample[1])]
        if not samples and errors:
            raise errors[len(errors) // 2]
        if len(samples) > 1 and all(value == 0 for _, value in samples):
            return Roots((), (f"the equation holds for every value of {unknown} that was tried",))
        if unknown.is_integer:
            found, notes = _whole_roots(samples, unknown, lambda point: abs(sides(point)[0]))
        else:
            found, notes = sorted(set(_real_roots(gap, samples))), []
        kept = [root for root in found if all(test(root) for test in allowed)]
    if len(kept) > 1:
        notes.append(f"more than one root was seen for {unknown}: there are {len(kept)}")
    if not kept:
        outside = f", but for {', '.join(f'{root:.10g}' for root in found)}, which is against what is given"
        notes.append(f"no root was seen for {unknown}{outside if found else ''}")
    return Roots(tuple(kept), tuple(notes))


def _points(equation: Tuple, unknown: Symbol) -> Any:
    """Where to look. A rate is above -100%, and what is raised to a variable power is positive."""
    points = _WHOLE_POINTS if unknown.is_integer else _POINTS
    positive = []
    for power in equation.atoms(Pow):
        if (
            power.base.free_symbols == {unknown}
            and (base := power.base.doit().as_poly(unknown)) is not None
            and not power.base.has(AppliedUndef)
        ):
            is_rate = base.all_coeffs()[1:] == [1] and base.LC() > 0
            positive += [base] if is_rate or not power.exp.is_number else []
            if power.exp.is_negative and not unknown.is_integer:  # a root may be close to a pole
                poles = np.roots(list(map(float, base.all_coeffs()))).real
                points = np.union1d(points, np.outer(poles, [1 - _BESIDE, 1 + _BESIDE]))
    for base in positive:
        points = points[np.polyval(list(map(float, base.all_coeffs())), points) > 0]
    return points[points >= 0] if unknown.is_nonnegative else points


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
