"""Where an integrand has kinks and jumps, so that quadrature can break there."""

from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from symbolic_pensions.numeric import duals
from symbolic_pensions.numeric.arithmetic import Array, Floats
from symbolic_pensions.numeric.duals import Number, primal, take
from symbolic_pensions.numeric.frame import Frame, runs
from symbolic_pensions.numeric.nodes import (
    ZERO,
    Binder,
    Node,
    add,
    affine,
    constant,
    is_whole,
    multiply,
    node,
    rational,
    subtract,
)

# A plain callable is likely to interpolate a table.
WHOLE_AGES = tuple(map(float, range(131)))
SCAN_POINTS = 256
MOST_BREAKS = 10**6
MOST_TERMS_FOLLOWED = 24


class Switch(NamedTuple):
    """An integrand may have a kink where `argument` meets one of `levels`: if None, any whole number."""

    argument: Node
    levels: tuple[float, ...] | None


@lru_cache(maxsize=4096)
def switches(formula: Node, variable: int) -> tuple[Switch, ...]:
    return tuple(switch for switch in _all_switches(formula) if variable in switch.argument.free)


@lru_cache(maxsize=4096)
def _all_switches(formula: Node) -> tuple[Switch, ...]:
    below = [_all_switches(arg) for arg in formula.args]
    if isinstance(formula.data, Binder):
        below[0] = tuple(seen for switch in below[0] for seen in _from_outside(switch, formula))
    found = [*_own_switches(formula), *(switch for each in below for switch in each)]
    return tuple(dict.fromkeys(switch for switch in found if switch.argument.free))


def _own_switches(formula: Node) -> list[Switch]:
    if formula.op in ("compare", "extreme"):
        return [Switch(subtract(*formula.args), (0.0,))]
    if formula.op == "step":
        return [Switch(formula.args[0], None if formula.data == "floor" else (0.0,))]
    if formula.op == "call" and formula.data.breaks:
        return [Switch(formula.args[0], formula.data.breaks)]
    if formula.op == "call" and formula.data.opaque:
        return [Switch(arg, WHOLE_AGES) for arg in formula.args]
    return []


def _from_outside(switch: Switch, binder: Node) -> list[Switch]:
    """A kink in the body of an integral shows outside it when one of its ends passes the kink."""
    variable, points = binder.data.variable, binder.args[1:]
    if variable not in switch.argument.free:
        return [switch]
    if binder.op in ("sum", "product") and all(map(is_whole, points)):
        indices = range(int(points[0].data), int(points[1].data) + 1)
        points = tuple(constant(Fraction(n)) for n in indices[:MOST_TERMS_FOLLOWED]) + points[1:]
    line = affine(switch.argument, variable)
    return [
        Switch(
            add(multiply(line[0], point), line[1])
            if line
            else node("let", switch.argument, point, data=binder.data),
            switch.levels,
        )
        for point in points
        if point.op != "constant" or rational(point) is not None
    ]


def breaks(body: Node, variable: int, frame: Frame, lower: Number, upper: Number) -> tuple[Array, Number]:
    """The rows and the places of the kinks strictly inside each row's range."""
    owners, places = [np.zeros(0, dtype=np.intp)], [primal(lower)[:0]]
    for switch in switches(body, variable):
        find = _on_line if affine(switch.argument, variable) else _by_scanning
        try:
            owner, place = find(switch, variable, frame, primal(lower), primal(upper))
        except ValueError:  # it belongs to a branch that is not always taken; bisection will find its kinks
            continue
        inside = duals.compare(np.less, lower[owner], place) & duals.compare(np.less, place, upper[owner])
        owners.append(owner[inside])
        places.append(place[inside])
    return np.concatenate(owners), duals.concatenate(places)


def farthest(body: Node, variable: int, frame: Frame, side: int) -> Array:
    """For each row, side * (the last kink on that side), or -inf."""
    last = np.full(frame.size, -np.inf)
    for argument, levels in switches(body, variable):
        if levels and (line := affine(argument, variable)):
            try:
                slope, offset = (Floats().array(primal(frame.value(part))) for part in line)
            except ValueError:
                continue
            for level in (levels[0], levels[-1]):
                place = side * (level - offset) / slope
                last = np.maximum(last, np.where(np.isfinite(place), place, -np.inf))
    return last


def _rank(levels: tuple[float, ...] | None, values: Array) -> Array:
    """The position of the first level above each value."""
    return np.floor(values) + 1 if levels is None else np.searchsorted(levels, values, side="right")


def _on_line(switch: Switch, variable: int, frame: Frame, lower: Array, upper: Array) -> tuple[Array, Number]:
    slope, offset = map(frame.value, affine(switch.argument, variable) or (ZERO, ZERO))
    at_ends = Floats().array([primal(slope) * end + primal(offset) for end in (lower, upper)])
    margin = 1e-12 * (1 + abs(at_ends).max(axis=0))
    first = _rank(switch.levels, at_ends.min(axis=0) - margin)
    counts = np.where(np.isfinite(margin), _rank(switch.levels, at_ends.max(axis=0) + margin) - first, 0)
    if counts.max() > MOST_BREAKS:
        raise ValueError("too many kinks")
    owner, position = runs(counts.astype(np.intp))
    ranks = first[owner] + position
    levels = frame.arithmetic.array(ranks if switch.levels is None else np.array(switch.levels)[ranks])
    return owner, duals.divide(levels - take(offset, owner), take(slope, owner))


def _by_scanning(
    switch: Switch, variable: int, frame: Frame, lower: Array, upper: Array
) -> tuple[Array, Number]:
    """Bisect each cell of a grid across which the argument passes a level."""
    arithmetic = frame.arithmetic

    def argument(owner: Array, x: Number) -> Number:
        return frame.bind(variable, x, owner).column(switch.argument)

    def rank(owner: Array, x: Array) -> Array:
        return _rank(switch.levels, Floats().array(primal(argument(owner, x))))

    grid = lower[:, None] + (upper - lower)[:, None] * (
        arithmetic.array(np.arange(SCAN_POINTS + 1)) / SCAN_POINTS
    )
    ranks = rank(np.repeat(np.arange(frame.size), SCAN_POINTS + 1), grid.ravel()).reshape(grid.shape)
    owner, cell = np.nonzero(abs(np.diff(ranks, axis=1)) > 0)
    left, right, before = grid[owner, cell], grid[owner, cell + 1], ranks[owner, cell]
    if not len(owner):
        return owner, left
    for _ in range(int(3.4 * arithmetic.digits) + 12):
        middle = (left + right) / 2
        passed = rank(owner, middle) != before
        left, right = np.where(passed, left, middle), np.where(passed, middle, right)
    # Under a derivative the kink moves. Each step of Newton's method gets one more order of that right.
    place, level = right, argument(owner, right)
    if duals.depth(level):
        slope = primal(frame.select(owner).slope(switch.argument, variable, right))
        slope = np.where(slope == 0, arithmetic.constant(np.inf), slope)
        for _ in range(duals.depth(level)):
            place = place - duals.divide(argument(owner, place) - primal(level), slope)
    return owner, place
