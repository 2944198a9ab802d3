"""Adaptive Gauss-Legendre quadrature of many finite integrals at once, each with lower < upper.

Under a derivative the ends of the panels are dual numbers. The nodes move with them, so that moving limits
and moving jumps need no rule of their own.
"""

from dataclasses import dataclass, fields
from itertools import count
from typing import Any

import numpy as np

from symbolic_pensions.numeric import duals, gauss, kinks
from symbolic_pensions.numeric.arithmetic import Array, Digits, Floats, quotient
from symbolic_pensions.numeric.duals import Number, partwise, primal, size, total_by
from symbolic_pensions.numeric.errors import DivergenceError
from symbolic_pensions.numeric.frame import Frame, runs
from symbolic_pensions.numeric.nodes import Node
from symbolic_pensions.numeric.sums import between

ROWS_AT_ONCE = 2048
POINTS_AT_ONCE = 2**16
MOST_OPEN_PANELS = 512  # of one integral, beyond those between its kinks
MOST_SHARED_HALVINGS = 10


@dataclass
class Panels:
    owner: Array  # the row whose range the panel is part of
    left: Number
    right: Number
    integral: Number
    mass: Array  # the integral of the absolute value
    error: Array
    samples: Number

    def __getitem__(self, index: Array) -> "Panels":
        return Panels(*(getattr(self, field.name)[index] for field in fields(self)))

    @staticmethod
    def joined(several: list["Panels"]) -> "Panels":
        return Panels(
            *(duals.concatenate([getattr(p, field.name) for p in several]) for field in fields(Panels))
        )


class Integrand:
    """The body of an integral in each row of a frame, with its ranges cut at the kinks."""

    def __init__(self, formula: Node, frame: Frame, lower: Number, upper: Number, shared: bool) -> None:
        self.body, self.variable = formula.args[0], formula.data.variable
        self.frame, self.arithmetic, self.shared = frame, frame.arithmetic, shared
        self.pieces = _pieces(self.body, self.variable, frame, lower, upper)
        order = self.arithmetic.order
        if len(self.pieces[0]) > 8 * frame.size:  # years of age are short
            order = order * 3 // 10 * 2
        self.rule = gauss.rule(self.arithmetic, order)

    def measure(self, owner: Array, left: Number, right: Number) -> Panels:
        step = POINTS_AT_ONCE // len(self.rule.points)
        blocks = [slice(start, start + step) for start in range(0, len(owner), step)]
        return Panels.joined([self._measure(owner[n], left[n], right[n]) for n in blocks])

    def _measure(self, owner: Array, left: Number, right: Number) -> Panels:
        arithmetic, rule = self.arithmetic, self.rule
        width = right - left
        points = ((left + right) * 0.5)[:, None] + (width * 0.5)[:, None] * rule.points
        # In a sliver, a probe could be rounded to the far side of a jump. It is moved to the nearest node.
        sliver = primal(width) * gauss.PROBE_DISTANCE <= abs(primal(left)) * (64 * arithmetic.epsilon)
        if sliver.any():
            points = duals.put(points, (sliver, slice(-2, None)), points[sliver][:, [0, -3]])
        inner = self.frame.bind(self.variable, partwise(np.ravel, points), np.repeat(owner, points.shape[1]))
        samples = partwise(lambda part: part.reshape(points.shape), inner.column(self.body))
        sizes = size(samples)
        blind = ~arithmetic.finite(sizes[:, -2:])
        if blind.any():
            samples = duals.put(
                samples, (blind.any(axis=1), slice(-2, None)), samples[blind.any(axis=1)][:, [0, -3]]
            )
            sizes, sliver = size(samples), sliver | blind.any(axis=1)
        summary = partwise(lambda part: arithmetic.transform(part, rule.summary), samples)
        height, misses = arithmetic.transform(sizes, rule.mean)[:, 0], size(summary[:, 1:])
        error = misses[:, :-2].sum(axis=1) + misses[:, -2:].sum(axis=1) * np.where(sliver, 0, 0.01)
        if isinstance(arithmetic, Digits) and not self.shared:
            # The rule is exact to twice the degree at which the coefficients were seen to have died away.
            decay = np.maximum(Floats().array(quotient(error, height)), 1e-300)
            error = error * np.where(decay < 1e-8, decay**0.6, 1)
        kept = samples[:, :-2] if self.shared else height
        return Panels(
            owner, left, right, summary[:, 0] * width, height * size(width), error * size(width), kept
        )

    def refined(self, floor: Any = 0) -> Panels:
        """Halve panels until each is accurate for its own mass, or negligible beside its row's and `floor`."""
        arithmetic, rows, tolerance = self.arithmetic, self.frame.size, self.arithmetic.tolerance
        own, whole = (tolerance / 100, tolerance**2) if self.shared else (tolerance / 10, tolerance / 1000)
        panels, finished, settled = self.measure(*self.pieces), [], floor
        pieces = np.bincount(panels.owner, minlength=rows)
        for halvings in count():
            scale = (settled + total_by(panels.owner, panels.mass, rows))[panels.owner]
            rough = (panels.error > panels.mass * own) & (panels.error > scale * whole)
            if rough.any():
                rough &= ~self._hopeless(panels, rough, pieces, halvings)
            if not rough.any():
                break
            finished.append(panels[~rough])
            settled = settled + total_by(finished[-1].owner, finished[-1].mass, rows)
            owner, left, right = panels.owner[rough], panels.left[rough], panels.right[rough]
            middle = (left + right) * 0.5
            ends = duals.concatenate([left, middle]), duals.concatenate([middle, right])
            panels = self.measure(np.concatenate([owner, owner]), *ends)
        return Panels.joined([*finished, panels])

    def _hopeless(self, panels: Panels, rough: Array, pieces: Array, halvings: int) -> Array:
        arithmetic, width = self.arithmetic, primal(panels.right) - primal(panels.left)
        if halvings >= (MOST_SHARED_HALVINGS if self.shared else 20 * arithmetic.digits):
            return rough
        unsettled = np.bincount(panels.owner[rough], minlength=len(pieces))
        stuck = (unsettled > MOST_OPEN_PANELS + 4 * pieces)[panels.owner]
        if halvings == 3:
            # An integrand that is rough everywhere and the size of a rounding error is a difference of equals.
            noise = (unsettled > 4 * pieces)[panels.owner] & (panels.error > panels.mass * 0.01)
            noise &= panels.error < width * (100 * arithmetic.epsilon)
            if not self.shared and np.array_equal(noise | ~rough, np.ones_like(rough)):
                panels.error = np.where(noise, panels.error * 0, panels.error)
                stuck |= noise
        return stuck | (width < abs(primal(panels.left)) * (1024 * arithmetic.epsilon))


def _pieces(
    body: Node, variable: int, frame: Frame, lower: Number, upper: Number
) -> tuple[Array, Number, Number]:
    rows = np.arange(frame.size)
    if not kinks.switches(body, variable):
        return rows, lower, upper
    owner, places = kinks.breaks(body, variable, frame, lower, upper)
    owner, edges = np.concatenate([rows, owner, rows]), duals.concatenate([lower, places, upper])
    order = np.arange(len(owner))
    for key in (*reversed(duals.parts(edges)), owner):
        order = order[np.argsort(key[order], kind="stable")]
    owner, edges = owner[order], edges[order]
    real = (owner[:-1] == owner[1:]) & duals.compare(np.less, edges[:-1], edges[1:])
    return owner[:-1][real], edges[:-1][real], edges[1:][real]


def direct(formula: Node, frame: Frame, lower: Number, upper: Number, floor: Any = 0) -> tuple[Number, Array]:
    """Each row's integral, and that of the absolute value. Errors far below `floor` do not matter."""
    if frame.size > ROWS_AT_ONCE:
        floor = np.broadcast_to(floor, frame.size)
        blocks = np.array_split(np.arange(frame.size), -(-frame.size // ROWS_AT_ONCE))
        results = [direct(formula, frame.select(n), lower[n], upper[n], floor[n]) for n in blocks]
        return duals.concatenate([value for value, _ in results]), np.concatenate(
            [mass for _, mass in results]
        )
    panels = Integrand(formula, frame, lower, upper, shared=False).refined(floor)
    value, mass, error = (
        total_by(panels.owner, x, frame.size) for x in (panels.integral, panels.mass, panels.error)
    )
    share = Floats().array(quotient(error, mass + floor))
    name = f"the integral over {formula.data.name}"
    halved = np.bincount(panels.owner, minlength=frame.size) > 20
    if (share > 1e-3).any() or (halved & (mass == np.inf) & (primal(value) != 0)).any():
        raise DivergenceError(f"{name} diverges, or its integrand is too wild to integrate")
    if (inaccurate := error > (mass + floor) * frame.arithmetic.tolerance).any():
        frame.doubt(f"{name} is good only to about {share[inaccurate].max():.0e}")
    return value, mass


def cumulative(
    formula: Node, frame: Frame, examples: Array, kind: Array, lower: Number, upper: Number
) -> tuple[Number, Array] | None:
    """Integrals from one antiderivative for each kind of row, and whether each is accurate."""
    arithmetic, start, stop = frame.arithmetic, primal(lower), primal(upper)
    least, greatest = start[examples], stop[examples]
    np.minimum.at(least, kind, start)
    np.maximum.at(greatest, kind, stop)
    if (least == greatest).any() or len(examples) > 8 * ROWS_AT_ONCE:
        return None
    integrand = Integrand(formula, frame.select(examples), least, greatest, shared=True)
    if any(duals.drift(edge).any() for edge in integrand.pieces[1:]):
        return None
    antiderivative = Antiderivative(integrand)
    value, mass, error = antiderivative.between(kind, start, stop)
    for end, sign in ((upper, 1), (lower, -1)):
        if duals.depth(end):
            value = value + _infinitesimal(formula, frame, end) * sign
    return value, (error <= mass * arithmetic.tolerance) & arithmetic.finite(size(value))


def _infinitesimal(formula: Node, frame: Frame, end: Number) -> Number:
    """The integral from the primal value of a dual number to that number, for which a short rule is exact."""
    step, rule = end - primal(end), gauss.rule(frame.arithmetic, (duals.depth(end) + 3) // 4 * 2)
    terms = [
        frame.bind(formula.data.variable, step * ((point + 1) / 2) + primal(end)).value(formula.args[0])
        * weight
        for point, weight in zip(rule.points[:-2, None], rule.weights[:, None], strict=True)
    ]
    return sum(terms[1:], terms[0]) * step


class Antiderivative:
    """For each row of an integrand's frame, a polynomial on each panel and running totals across them."""

    def __init__(self, integrand: Integrand) -> None:
        self.arithmetic = arithmetic = integrand.arithmetic
        panels, rule = integrand.refined(), integrand.rule
        panels.left, panels.right = primal(panels.left), primal(panels.right)
        order = np.argsort(panels.left, kind="stable")
        self.panels = panels = panels[order[np.argsort(panels.owner[order], kind="stable")]]
        self.width = panels.right - panels.left
        self.counts = np.bincount(panels.owner)
        self.first = np.cumsum(self.counts) - self.counts
        self.coefficients = partwise(
            lambda part: arithmetic.transform(arithmetic.transform(part, rule.analysis), rule.antiderivative),
            panels.samples,
        )

    def between(self, row: Array, start: Array, stop: Array) -> tuple[Number, Array, Array]:
        """The integrals, lower bounds on those of the absolute value, and the errors."""
        arithmetic, panels = self.arithmetic, self.panels
        (first, before), (last, after) = self._locate(row, start), self._locate(row, stop)
        same = first == last
        head = duals.where(same, after, panels.integral[first]) - before
        foot = duals.where(same, arithmetic.constant(0), after)
        density = quotient(panels.error, self.width)
        error = density[first] * (np.where(same, stop, panels.right[first]) - start)
        error += density[last] * (stop - np.where(same, stop, panels.left[last]))
        inner = row, first - self.first[row] + 1, np.maximum(last, first + 1) - self.first[row]
        middle, passed = between(arithmetic, self._table(panels.integral), *inner)
        error += between(arithmetic, self._table(panels.error), *inner)[0]
        rounded = panels.mass[first] + panels.mass[last] + np.where(last > first + 1, passed, 0)
        mass = size(head) + size(middle) + size(foot)
        return head + middle + foot, mass, error + rounded * (16 * arithmetic.epsilon)

    def _table(self, values: Number) -> Number:
        empty = self.arithmetic.full((len(self.counts), self.counts.max()), 0)
        return duals.put(empty, runs(self.counts), values)

    def _locate(self, row: Array, x: Array) -> tuple[Array, Number]:
        """The panel of each point, and the integral from the left of that panel to the point."""
        if len(x) > 1 and len(self.counts) == 1 and (x == x[0]).all():
            panel, part = self._locate(row[:1], x[:1])
            return panel[row], part[row]
        if len(self.counts) == 1:
            panel = np.searchsorted(self.panels.left, x, side="right") - 1
        else:
            panel, end = self.first[row], (self.first + self.counts)[row]
            for _ in range(int(self.counts.max() - 1).bit_length()):
                middle = (panel + end) // 2
                beyond = self.panels.left[middle] <= x
                panel, end = np.where(beyond, middle, panel), np.where(beyond, end, middle)
        width = self.width[panel]
        position = quotient(x - self.panels.left[panel], width) * 2 - 1
        part = partwise(lambda each: self.arithmetic.polynomial(each, panel, position), self.coefficients)
        return panel, part * width
