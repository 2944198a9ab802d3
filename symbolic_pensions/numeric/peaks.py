"""Where an integrand has its mass, which may be too narrow or too far out for any node to see.

A density underflows a short way from its peak, but its logarithm does not, and leads there from any grid.
"""

from collections.abc import Callable, Iterator
from functools import lru_cache

import numpy as np

from symbolic_pensions.numeric.arithmetic import Array, Floats
from symbolic_pensions.numeric.duals import primal
from symbolic_pensions.numeric.frame import Frame, runs
from symbolic_pensions.numeric.nodes import (
    MINUS_ONE,
    ZERO,
    Node,
    add,
    descendants,
    is_exp,
    multiply,
    node,
    operands,
    rational,
)

WIDE = 512  # beyond any age or term
FARTHEST = 2.0**50
GRID, ZOOM = np.linspace(0, 1, 129), np.linspace(0, 1, 17)
# From a peak, panels grow by these shares of the range, once the logarithm has fallen by DROP.
OFFSETS, DROP = np.outer([-1, 1], 8.0 ** -np.arange(1, 25)).ravel(), 4
CALLABLE_STEP = 0.25  # between breaks, in the logarithm of the variable
_PLAIN = {"variable", "add", "multiply", "power", "extreme"}
_TAME = {"exp", "log", "sinh", "cosh", "tanh", "atan", "loggamma", "erf", "erfc"}
Heights = Callable[[Array, Array], Array]


def breaks(
    body: Node, variable: int, frame: Frame, lower: Array, upper: Array
) -> Iterator[tuple[Array, Array]]:
    """Rows, and places that close in on each peak."""
    lower, upper = Floats().array(lower), Floats().array(upper)
    wide = upper - lower > WIDE
    if wide.any() and hides_its_shape(body, variable):
        first, last = (np.floor(np.arcsinh(end[wide]) / CALLABLE_STEP) for end in (lower, upper))
        owner, step = runs((last - first).astype(np.intp))
        yield np.flatnonzero(wide)[owner], np.sinh((first[owner] + step + 1) * CALLABLE_STEP)
    rows = np.flatnonzero(wide | _may_be_sharp(body, variable))
    for heights in _profiles(body, variable, frame) if len(rows) else ():
        owner, left, right = _summits(heights, rows, lower[rows], upper[rows])
        if len(owner):
            peak, top = _zoomed(heights, owner, left, right)
            offsets = (upper - lower)[owner, None] * OFFSETS
            places = np.clip(peak[:, None] + offsets, lower[owner, None], upper[owner, None])
            fallen = (heights(owner, places) < top[:, None] - DROP) & (abs(offsets) > abs(places) * 1e-12)
            yield owner[np.nonzero(fallen)[0]], places[fallen]


def farthest(body: Node, variable: int, frame: Frame, start: Array, side: int) -> Array:
    """For each row, side * (the last peak on that side), or `start` if that is greater."""
    last, end = start.copy(), np.maximum(FARTHEST, 2 * start)
    for heights in _profiles(body, variable, frame):
        owner, left, right = _summits(heights, np.arange(frame.size), side * start, side * end)
        if (falls := side * right < end[owner]).any():
            np.maximum.at(
                last, owner[falls], side * _zoomed(heights, owner[falls], left[falls], right[falls])[0]
            )
    return last


@lru_cache(maxsize=4096)
def hides_its_shape(body: Node, variable: int) -> bool:
    """Whether it calls a function of which only the values can be seen."""
    return any(
        part.op == "call" and (part.data.opaque or part.data.special) for part in _moving(body, variable)
    )


def _summits(heights: Heights, rows: Array, lower: Array, upper: Array) -> tuple[Array, Array, Array]:
    """The row of each local maximum on a grid, and the points on both sides of it. An end may be one."""
    first, last = np.arcsinh(lower)[:, None], np.arcsinh(upper)[:, None]
    grid = np.sinh(first + (last - first) * GRID)
    grid[:, 0], grid[:, -1] = lower, upper
    found = heights(rows, grid)
    before, after = np.arange(-1, len(GRID) - 1).clip(0), np.arange(1, len(GRID) + 1).clip(0, len(GRID) - 1)
    higher, lesser = (pick(found[:, before], found[:, after]) for pick in (np.maximum, np.minimum))
    row, cell = np.nonzero((found >= higher) & (found > lesser + 1e-3))
    return rows[row], grid[row, before[cell]], grid[row, after[cell]]


def _zoomed(heights: Heights, owner: Array, left: Array, right: Array) -> tuple[Array, Array]:
    """The highest place between each pair of points, and its height."""
    each = np.arange(len(owner))
    for _ in range(18):
        grid = left[:, None] + (right - left)[:, None] * ZOOM
        found = heights(owner, grid)
        best = found.argmax(axis=1)
        before, after = np.maximum(best - 1, 0), np.minimum(best + 1, len(ZOOM) - 1)
        left, right, top = grid[each, before], grid[each, after], found[each, best]
        if ((top - np.minimum(found[each, before], found[each, after]) < 1) | (top == np.inf)).all():
            break
    return grid[each, best], top


def _profiles(body: Node, variable: int, frame: Frame) -> Iterator[Heights]:
    """For each logarithm, a function from rows and their points to its values, in floats."""
    for formula in _logarithms(body, variable):
        floats = frame.restart(Floats(), formula.free - {variable}, doubts={})

        def heights(rows: Array, points: Array, formula: Node = formula, floats: Frame = floats) -> Array:
            inner = floats.bind(variable, points.ravel(), np.repeat(rows, points.shape[1]))
            try:
                values = primal(inner.column(formula)).reshape(points.shape)
            except (ValueError, TypeError):  # it is in a branch that is not taken, or needs mpmath
                return points * 0
            return np.where(values == values, values, -np.inf)

        yield heights


@lru_cache(maxsize=4096)
def _logarithms(formula: Node, variable: int) -> tuple[Node, ...]:
    """One for each term of a sum, and each branch."""
    if formula.op in ("add", "extreme", "piecewise"):
        own, parts = ZERO, formula.args[:: 1 + (formula.op == "piecewise")]
    else:
        own = _logarithm(formula, variable)
        parts = tuple(part for part in formula.args if part.op in ("add", "extreme", "piecewise"))
        parts = parts if formula.op in ("multiply", "power") else ()
    found = [own, *(each for part in parts for each in _logarithms(part, variable))]
    return tuple(dict.fromkeys(each for each in found if variable in each.free))


def _logarithm(formula: Node, variable: int) -> Node:
    """That of the formula's size, less whatever is constant, costly or periodic."""
    args = formula.args
    if variable not in formula.free:
        return ZERO
    if formula.op == "multiply":
        return add(*(_logarithm(factor, variable) for factor in args))
    if is_exp(formula):
        return add(*(term for term in operands("add", args) if _is_tame(term, variable)))
    if formula.op == "power" and variable not in args[1].free:
        logarithm = _logarithm(args[0], variable)
        return multiply(args[1], logarithm) if logarithm is not ZERO else ZERO
    if not _is_tame(formula, variable):
        return ZERO
    if formula.op == "power":
        return multiply(args[1], node("elementary", _absolute(args[0]), data="log"))
    return (
        _absolute(args[0]) if formula.data == "cosh" else node("elementary", _absolute(formula), data="log")
    )


def _absolute(formula: Node) -> Node:
    return node("extreme", formula, multiply(MINUS_ONE, formula), data="Max")


def _moving(formula: Node, variable: int) -> list[Node]:
    return [part for part in descendants(formula) if variable in part.free]


def _is_tame(formula: Node, variable: int) -> bool:
    return all(
        part.op in _PLAIN
        or (part.op == "elementary" and part.data in _TAME)
        or (part.op == "call" and part.data.special and part.data.name in _TAME)
        for part in _moving(formula, variable)
    )


@lru_cache(maxsize=4096)
def _may_be_sharp(body: Node, variable: int) -> bool:
    """Whether it is worth a search even in a short range. Interest and the laws of mortality are not."""

    def bends(part: Node) -> bool:
        return part.data == "log" or (part.op == "power" and variable in part.args[0].free)

    return any(
        part.data == "cosh"
        or (is_exp(part) and any(map(bends, _moving(part, variable))))
        or (part.op == "power" and bends(part) and not -32 < float(rational(part.args[1]) or np.inf) < 32)
        for part in _moving(body, variable)
    )
