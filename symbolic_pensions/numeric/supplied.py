"""Calls to the functions that a user supplies: those of a table, and plain Python callables."""

from collections.abc import Callable
from functools import cached_property, partial
from typing import Any

import mpmath
import numpy as np

from symbolic_pensions.numeric.arithmetic import Array, Digits, Floats, elementwise, real_valued
from symbolic_pensions.numeric.duals import Dual, Number, drift, primal, split, tag_of
from symbolic_pensions.numeric.frame import Frame

DIFFERENCE_STEPS = 0.4 * 0.5 ** np.arange(16)


class SuppliedFunction:
    """A callable and what is known of it. A `special` one is mpmath's own."""

    def __init__(self, name: str, function: Callable[..., Any], special: bool = False) -> None:
        self.name, self.special = name, special
        self.function = real_valued(function) if special else function
        self.end = getattr(function, "end", None)
        self.breaks = tuple(map(float, getattr(function, "breaks", ())))
        self.opaque = not special and not hasattr(function, "breaks")
        self._derivative = getattr(function, "derivative", None)

    @cached_property
    def all_exits(self) -> "SuppliedFunction":
        """For one of a service table's two columns of exits by a cause, both together."""
        both = getattr(self.function, "all_exits", None)
        return SuppliedFunction(self.name, both) if both else self

    def __call__(self, frame: Frame, args: list[Number]) -> Number:
        if self.breaks and len(args) == 1 and isinstance(args[0], np.ndarray) and args[0].dtype == float:
            return self._in_floats(frame, self.function, (0,), *args)  # the usual case, at once
        if self.breaks and isinstance(args[0], Dual):
            # A table is right-continuous, so an age just below a break has to be really below it.
            age = primal(args[0])
            falling = (drift(args[0]) < 0) & (age > self.breaks[0])
            if falling.any():
                args = [args[0] - np.where(falling, abs(age) * frame.arithmetic.epsilon, 0), *args[1:]]
        return self._chain(frame, args, (0,) * len(args))

    def _chain(self, frame: Frame, args: list[Number], orders: tuple[int, ...]) -> Number:
        """The partial derivative of the given orders, at dual numbers."""
        tag = max(map(tag_of, args), default=0)
        if not tag:
            return self._partial(frame, args, orders)
        values, slopes = map(list, zip(*(split(arg, tag) for arg in args), strict=True))
        changes = [
            self._chain(frame, values, (*orders[:n], orders[n] + 1, *orders[n + 1 :])) * slope
            for n, slope in enumerate(slopes)
            if slope is not None
        ]
        return Dual(tag, self._chain(frame, values, orders), sum(changes[1:], changes[0]))

    def _partial(self, frame: Frame, args: list[Array], orders: tuple[int, ...]) -> Array:
        function, arithmetic = self.function, frame.arithmetic
        if self._derivative and len(orders) == 1 and orders[0]:
            function, orders = self._derivative(orders[0]), (0,)
        if isinstance(arithmetic, Digits) and arithmetic.quadrature_digits and self.opaque:
            # Floats were asked for, so the callable need not take anything else.
            floats = [Floats().array(arg) for arg in args]
            return arithmetic.array(self._in_floats(frame, function, orders, *floats))
        if isinstance(arithmetic, Floats) and not self.special:
            return self._in_floats(frame, function, orders, *args)
        if self.breaks and not any(orders):
            return arithmetic.array(function(*args))
        one = partial(self._one, frame, function)
        if any(orders):
            return arithmetic.array(elementwise(lambda *point: mpmath.diff(one, point, orders), *args))
        return arithmetic.array(elementwise(one, *args))

    def _one(self, frame: Frame, function: Callable[..., Any], *point: Any) -> Any:
        try:
            value = function(*point)
        except (TypeError, AttributeError) as error:
            raise TypeError(f"with digits=, {self.name} must take mpmath numbers: {error}") from error
        if isinstance(value, float) and len(repr(float(value))) > 15:
            frame.doubt(f"{self.name}, which returns floats,", Floats.epsilon)
        return value

    def _in_floats(
        self, frame: Frame, function: Callable[..., Any], orders: tuple[int, ...], *args: Array
    ) -> Array:
        if not any(orders):
            # The copies keep our arrays safe from a callable that writes to its arguments.
            points = [np.array(arg) for arg in np.broadcast_arrays(*args)] if self.opaque else args
            values = np.atleast_1d(np.asarray(function(*points), dtype=float))
            if values.shape not in ((1,), (max(map(len, args), default=1),)):
                raise ValueError(f"{self.name} must return one value for each element of its arguments")
            return values
        n = next(n for n, order in enumerate(orders) if order)
        lowered = (*orders[:n], orders[n] - 1, *orders[n + 1 :])

        def moved(step: float) -> Array:
            return self._in_floats(frame, function, lowered, *args[:n], args[n] + step, *args[n + 1 :])

        slope, error = _central_differences(moved)
        share = np.nan_to_num(error / (abs(slope) + abs(moved(0)))).max()
        if share > Floats.tolerance:
            frame.doubt(f"the derivative of {self.name}, taken by differences,", share)
        return slope


def _central_differences(moved: Callable[[float], Array]) -> tuple[Array, Array]:
    """Ridders' method: the best entry of a Richardson table, and its error."""
    best, least, above = np.array([np.nan]), np.array([np.inf]), []  # type: ignore[var-annotated]
    for step in DIFFERENCE_STEPS:
        ahead, behind = moved(step), moved(-step)
        row = [(ahead - behind) / (2 * step)]
        rounding = Floats.epsilon * abs(ahead) / step
        for n, coarser in enumerate(above[:5], 1):
            row.append(row[-1] + (row[-1] - coarser) / (4**n - 1))
            error = abs(row[-1] - coarser) + rounding
            best, least = np.where(error < least, row[-1], best), np.fmin(error, least)
        above = row
    return best, least
