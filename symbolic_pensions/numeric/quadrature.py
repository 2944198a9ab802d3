"""Adaptive Gauss-Legendre quadrature of many finite integrals at once, each with lower < upper.

Under a derivative the ends of the panels are dual numbers. The nodes move with them, so that moving limits
and moving jumps need no rule of their own.
"""

from dataclasses import dataclass, fields
from itertools import count
from typing import Any

import numpy as np

from symbolic_pensions.numeric import duals, gauss, kinks, peaks
from symbolic_pensions.numeric.arithmetic import Arithmetic, Array, Digits, Floats, quotient
from symbolic_pensions.numeric.duals import Number, partwise, primal, size, total_by
from symbolic_pensions.numeric.frame import Frame
from symbolic_pensions.numeric.nodes import Node
from symbolic_pensions.numeric.singularities import loss

ROWS_AT_ONCE = 2048
POINTS_AT_ONCE = 2**16
FEW_PANELS = 16  # in floats, these take hardly longer than one
CORNER = 1e-4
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
        if len(several) == 1:
            return several[0]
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
        while shared and isinstance(self.arithmetic, Floats) and len(self.pieces[0]) < FEW_PANELS:
            self.pieces = _halved(*self.pieces)

    def measure(self, owner: Array, left: Number, right: Number) -> Panels:
        step = POINTS_AT_ONCE // len(self.rule.points)
        blocks = [slice(start, start + step) for start in range(0, len(owner), step)]
        return Panels.joined([self._measure(owner[n], left[n], right[n]) for n in blocks])

    def _measure(self, owner: Array, left: Number, right: Number) -> Panels:
        arithmetic, rule = self.arithmetic, self.rule
        width = right - left
        points = ((left + right) * 0.5)[:, None] + (width * 0.5)[:, None] * rule.points
        # In a sliver, a probe could be rounded to the far side of a jump.
        sliver = primal(width) * gauss.PROBE_DISTANCE <= abs(primal(left)) * (64 * arithmetic.epsilon)
        if sliver.any():
            points = _without_probes(points, sliver)
        inner = self.frame.bind(self.variable, partwise(np.ravel, points), np.repeat(owner, points.shape[1]))
        inner.in_integrand = True
        samples = partwise(lambda part: part.reshape(points.shape), inner.column(self.body))
        sizes = size(samples)
        if (blind := ~arithmetic.finite(sizes[:, -2:]).all(axis=1)).any():
            samples, sliver = _without_probes(samples, blind), sliver | blind
            sizes = size(samples)
        summary = partwise(lambda part: arithmetic.transform(part, rule.summary), samples)
        height, misses = arithmetic.transform(sizes[:, :-2], rule.mean)[:, 0], size(summary[:, 1:])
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
        """Halve panels until each error is small beside the panel's mass, or the row's plus `floor`."""
        rows, tolerance = self.frame.size, self.arithmetic.tolerance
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
            panels = self.measure(*_halved(panels.owner[rough], panels.left[rough], panels.right[rough]))
        return Panels.joined([*finished, panels])

    def _hopeless(self, panels: Panels, rough: Array, pieces: Array, halvings: int) -> Array:
        arithmetic, width = self.arithmetic, primal(panels.right) - primal(panels.left)
        if halvings >= (MOST_SHARED_HALVINGS if self.shared else 20 * arithmetic.digits):
            return rough
        unsettled = np.bincount(panels.owner[rough], minlength=len(pieces))
        stuck = (unsettled > arithmetic.most_panels + 4 * pieces)[panels.owner]
        everywhere = (unsettled > 4 * pieces)[panels.owner] & rough
        if halvings == 3 and not self.shared and everywhere.any():
            noise = everywhere & self._is_noise(panels, width)
            panels.error = np.where(noise, panels.error * 0, panels.error)
            stuck |= noise
        blur = _blur(arithmetic, panels.left, panels.right)
        return stuck | (blur > 1 / 64) | (panels.error < panels.mass * blur)

    def _is_noise(self, panels: Panels, width: Array) -> Array:
        """Whether rounding errors in the integrand are all that is left to resolve, and do no harm.

        So it is for a difference of equals, and for the very short inner ranges next to a corner of a
        nested integral. If their noise matters, the outer integral will see it.
        """
        rounding = 100 * self.arithmetic.epsilon
        inside = self.frame.bind(self.variable, primal(panels.left) + width * 0.4, panels.owner)
        explained = Floats().array(quotient(panels.error, panels.mass * rounding)) < loss(self.body, inside)
        if self.frame.in_integrand:
            explained |= width < CORNER
        else:
            explained &= panels.error > panels.mass * 0.01
        return explained | ((panels.error > panels.mass * 0.01) & (panels.error < width * rounding))


def _blur(arithmetic: Arithmetic, left: Number, right: Number) -> Array:
    """By what share of a range its points are uncertain, through rounding alone."""
    return quotient(abs(primal(left)), primal(right) - primal(left)) * (16 * arithmetic.epsilon)


def _without_probes(samples: Number, rows: Array) -> Number:
    """In the given rows, the outermost nodes take the place of the probes."""
    return duals.put(samples, (rows, slice(-2, None)), samples[rows][:, [0, -3]])


def _halved(owner: Array, left: Number, right: Number) -> tuple[Array, Number, Number]:
    middle = (left + right) * 0.5
    return (
        np.concatenate([owner, owner]),
        duals.concatenate([left, middle]),
        duals.concatenate([middle, right]),
    )


def _pieces(
    body: Node, variable: int, frame: Frame, lower: Number, upper: Number
) -> tuple[Array, Number, Number]:
    rows = np.arange(frame.size)
    cuts = [kinks.breaks(body, variable, frame, lower, upper)] if kinks.switches(body, variable) else []
    for owner, floats in peaks.breaks(body, variable, frame, primal(lower), primal(upper)):
        places = frame.arithmetic.array(floats)
        inside = (primal(lower)[owner] < places) & (places < primal(upper)[owner])
        cuts.append((owner[inside], places[inside]))
    if not cuts:
        return rows, lower, upper
    owner, places = map(duals.concatenate, zip(*cuts, strict=True))
    owner, edges = np.concatenate([rows, owner, rows]), duals.concatenate([lower, places, upper])
    order = np.arange(len(owner))
    for key in (*reversed(duals.parts(edges)), owner):
        order = order[np.argsort(key[order], kind="stable")]
    owner, edges = owner[order], edges[order]
    real = (owner[:-1] == owner[1:]) & duals.compare(np.less, edges[:-1], edges[1:])
    return owner[:-1][real], edges[:-1][real], edges[1:][real]


def direct(formula: Node, frame: Frame, lower: Number, upper: Number) -> tuple[Number, Array]:
    """Each row's integral, and its error as a share of its mass, which is 0 if it is as good as promised."""
    value, mass, error = estimate(formula, frame, lower, upper, frame.arithmetic.full(frame.size, 0))
    allowed = _blur(frame.arithmetic, lower, upper) * 4 + frame.arithmetic.tolerance
    return value, np.where(error > mass * allowed, Floats().array(quotient(error, mass)), 0)


def estimate(
    formula: Node, frame: Frame, lower: Number, upper: Number, floor: Array
) -> tuple[Number, Array, Array]:
    """Each row's integral, mass and error. Errors far below `floor` do not matter."""
    if frame.size > ROWS_AT_ONCE:
        blocks = np.array_split(np.arange(frame.size), -(-frame.size // ROWS_AT_ONCE))
        results = [estimate(formula, frame.select(n), lower[n], upper[n], floor[n]) for n in blocks]
        value, mass, error = map(duals.concatenate, zip(*results, strict=True))
        return value, mass, error
    panels = Integrand(formula, frame, lower, upper, shared=False).refined(floor)
    value, mass, error = (
        total_by(panels.owner, each, frame.size) for each in (panels.integral, panels.mass, panels.error)
    )
    # A pole shows as a panel that overflows, once it is narrow enough, beside others that do not.
    if (overflow := ~(mass + error < np.inf) & (mass == mass)).any():
        bounded = np.bincount(panels.owner, panels.mass + panels.error < np.inf, frame.size)
        pole = overflow & (bounded > 0)
        mass[pole], error[pole] = frame.arithmetic.constant(1), frame.arithmetic.constant(np.inf)
    return value, mass, error
