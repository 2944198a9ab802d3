"""Gauss-Legendre rules on [-1, 1], with the means to judge their error and to integrate part-way."""

from fractions import Fraction
from functools import cache, cached_property

import numpy as np
from mpmath import mpf

from symbolic_pensions.numeric.arithmetic import Arithmetic, Array, Digits

# Two extra samples this close to the ends see a jump or a spike that lies outside all the nodes.
PROBE_DISTANCE = 2.0**-22
TAIL = 3


class Rule:
    """Samples at `points` (the nodes, then two probes), times `summary`, give these columns:

    the mean; the last Legendre coefficients; by how much the polynomial through the nodes misses each probe.
    """

    def __init__(self, arithmetic: Arithmetic, order: int) -> None:
        self.arithmetic, self.order = arithmetic, order
        exact = Digits(arithmetic.digits)
        with exact.context():
            nodes, weights = _nodes_and_weights(exact, order)
            probes = exact.array([-1, 1]) * (1 - PROBE_DISTANCE)
            degrees = np.arange(order, dtype=object)
            analysis = (_legendre(nodes, order - 1) * weights).T * (2 * degrees + 1)
            summary = exact.full((order + 2, TAIL + 3), 0)
            summary[:order, 0], summary[:order, 1:-2] = weights, analysis[:, -TAIL:]
            summary[:order, -2:] = exact.transform(analysis, exact.matrix(_legendre(probes, order - 1)))
            summary[order, -2] = summary[order + 1, -1] = mpf(-1)
            self.points = arithmetic.array(np.concatenate([nodes, probes]))
            self.weights = arithmetic.array(weights)
            self.summary, self.mean = arithmetic.matrix(summary), arithmetic.matrix(summary[:order, :1])
            self.analysis = arithmetic.matrix(analysis)

    @cached_property
    def antiderivative(self) -> Array:
        """Takes Legendre coefficients to those, in powers of x, of half the integral from -1 to x."""
        n = self.order
        powers = np.zeros((n + 1, n + 1), dtype=object)
        powers[0, 0] = powers[1, 1] = Fraction(1)
        for k in range(1, n):
            powers[k + 1] = (np.roll(powers[k], 1) * (2 * k + 1) - powers[k - 1] * k) * Fraction(1, k + 1)
        rows = [powers[1] + powers[0], *(powers[k + 1] - powers[k - 1] for k in range(1, n))]
        halved = [row * Fraction(1, 4 * k + 2) for k, row in enumerate(rows)]
        return self.arithmetic.matrix(self.arithmetic.array(halved))


@cache
def rule(arithmetic: Arithmetic, order: int) -> Rule:
    return Rule(arithmetic, order)


def _legendre(x: Array, degree: int) -> Array:
    """The polynomials up to `degree`, one in each row."""
    rows = [x * 0 + 1, x]
    for k in range(1, degree):
        rows.append((rows[k] * x * (2 * k + 1) - rows[k - 1] * k) / (k + 1))
    return np.array(rows[: degree + 1])


def _nodes_and_weights(arithmetic: Digits, order: int) -> tuple[Array, Array]:
    """By Newton's method from NumPy's nodes. The order is even, and the weights add up to 1."""
    x = arithmetic.array(np.polynomial.legendre.leggauss(order)[0][order // 2 :])
    while True:
        before, last = _legendre(x, order)[-2:]
        slope = (before - last * x) * order / (1 - x * x)
        change = last / slope
        weights = 1 / ((1 - x * x) * slope * slope)
        x = x - change
        if abs(change).max() < 4 * arithmetic.epsilon:
            return np.concatenate([-x[::-1], x]), np.concatenate([weights[::-1], weights])
