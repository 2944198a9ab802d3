"""When quadrature falls short: one more try at the ends of the range, and then a warning or an error."""

from collections.abc import Callable

import numpy as np

from symbolic_pensions.numeric import duals, infinite, quadrature, stretch, sums
from symbolic_pensions.numeric.arithmetic import Array, Floats, quotient
from symbolic_pensions.numeric.duals import Number, primal
from symbolic_pensions.numeric.errors import DivergenceError
from symbolic_pensions.numeric.frame import Frame
from symbolic_pensions.numeric.nodes import Node
from symbolic_pensions.numeric.stretch import Estimate

# Errors of these shares of the mass are taken for divergence.
WORST_IN_RANGE, WORST_IN_TAIL = 1e-3, 1e-2
END = 2.0**-12  # the share of a range that is taken as its end
MOST_ROWS = 64  # the second try is in mpmath, so more rows get it only if they would have no value


def integral(formula: Node, frame: Frame, lower: Number, upper: Number) -> Number:
    """Each row's integral over a finite range."""

    def again(rows: Array) -> Estimate | None:
        return _with_singular_ends(formula, frame.select(rows), lower[rows], upper[rows])

    value, share = _mended(quadrature.direct(formula, frame, lower, upper), again, WORST_IN_RANGE)
    _judge(formula, frame, share, WORST_IN_RANGE, "its integrand is too wild to integrate")
    return value


def tail(formula: Node, frame: Frame, start: Array, side: int, empty: Array) -> Number:
    """The total from `start` to side * infinity. In the `empty` rows, nothing was found before it."""

    def again(rows: Array) -> Estimate | None:
        method = {"integral": stretch.beyond, "sum": _sum_as_integral}.get(formula.op)
        return method(formula, frame.select(rows), start[rows], side) if method else None

    value, share = _mended(infinite.tail(formula, frame, start, side, empty), again, WORST_IN_TAIL)
    _judge(formula, frame, share, WORST_IN_TAIL, "converges too slowly to tell")
    return value


def _sum_as_integral(formula: Node, frame: Frame, start: Array, side: int) -> Estimate | None:
    """Far out, each term is the integral over the unit around it, to within 1/24 of the change in slope."""
    far = start + side * (infinite.reach(formula, frame.arithmetic) // 16)
    if not (rest := stretch.beyond(formula, frame, far - 0.5, side)):
        return None
    near, mass = sums.with_mass(formula, frame, *(start, far)[::side])
    before, after = (sums.direct(formula, frame, n, n + 1) for n in (far - 1, far))
    share = Floats().array(quotient(duals.size(after - before), mass * 12))
    return near + rest[0], np.maximum(rest[1], np.where(share > frame.arithmetic.tolerance, share, 0))


def _mended(estimate: Estimate, again: Callable[[Array], Estimate | None], worst: float) -> Estimate:
    value, share = estimate
    rows = np.flatnonzero(share)
    if not len(rows) or (len(rows) > MOST_ROWS and share.max() <= worst):
        return estimate
    # One divergent row fails the whole call, so the worst is tried alone before the rest.
    second = estimate
    for some in (rows[[share[rows].argmax()]], rows)[: len(rows)]:
        if not (tried := again(some)) or not tried[1].max() <= worst:
            return estimate
        second = tried
    better = ~(second[1] >= share[rows])
    return duals.put(value, rows[better], second[0][better]), duals.put(
        share, rows[better], second[1][better]
    )


def _with_singular_ends(formula: Node, frame: Frame, lower: Number, upper: Number) -> Estimate | None:
    """An end is used as the formula that it is, as its nearest float may lie on the wrong side of a pole."""
    reach = primal(upper - lower) * END
    value, share = quadrature.direct(formula, frame, lower + reach, upper - reach)
    for end, side in ((lower, 1), (upper, -1)):
        if not share.max() <= WORST_IN_RANGE:
            return None
        estimate = quadrature.direct(formula, frame, *(end, end + reach * side)[::side])
        written = [each for each in formula.args[1:] if (primal(frame.value(each)) == primal(end)).all()]
        if written and estimate[1].any():
            estimate = stretch.beside(formula, frame, written[0], reach * side) or estimate
        value, share = value + estimate[0], np.maximum(share, estimate[1])
    return value, share


def _judge(formula: Node, frame: Frame, share: Array, worst: float, or_else: str) -> None:
    if share.any():
        name = f"the {formula.op} over {formula.data.name}"
        if not share.max() <= worst:
            raise DivergenceError(f"{name} diverges, or {or_else}")
        frame.doubt(name, share.max())
