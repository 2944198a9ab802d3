"""Integrals that differ only in their limits, read off one piecewise polynomial antiderivative."""

import numpy as np

from symbolic_pensions.numeric import duals, gauss
from symbolic_pensions.numeric.arithmetic import Array, quotient
from symbolic_pensions.numeric.duals import Number, partwise, primal, size
from symbolic_pensions.numeric.frame import Frame, runs
from symbolic_pensions.numeric.nodes import Node
from symbolic_pensions.numeric.quadrature import Integrand
from symbolic_pensions.numeric.sums import between

MOST_ANTIDERIVATIVES = 2**14


def cumulative(
    formula: Node, frame: Frame, examples: Array, kind: Array, lower: Number, upper: Number
) -> tuple[Number, Array] | None:
    """Integrals from one antiderivative for each kind of row, and whether each is accurate."""
    arithmetic, start, stop = frame.arithmetic, primal(lower), primal(upper)
    least, greatest = start[examples], stop[examples]
    np.minimum.at(least, kind, start)
    np.maximum.at(greatest, kind, stop)
    if (least == greatest).any() or len(examples) > MOST_ANTIDERIVATIVES:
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
