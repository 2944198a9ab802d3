"""Integrals that converge too slowly at an end, as t^-0.99 does at 0 and 1/(t log(t)^2) at infinity.

With t = origin + scale * exp(±rate * u) they converge quickly in u. Such a t needs mpmath.
"""

import math
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from symbolic_pensions.numeric.arithmetic import Array, Floats
from symbolic_pensions.numeric.duals import Number, partwise, size
from symbolic_pensions.numeric.frame import Frame, Run
from symbolic_pensions.numeric.infinite import tail
from symbolic_pensions.numeric.nodes import (
    MINUS_ONE,
    ZERO,
    Binder,
    Node,
    affine,
    constant,
    descendants,
    multiply,
    node,
    operands,
)
from symbolic_pensions.numeric.separation import moved
from symbolic_pensions.numeric.singularities import finer

U, SCALE, ORIGIN = -1, -2, -3  # variables that no formula has
MOST_DIGITS = 1000  # against cancellation, as in 1 - t^2 beside 1
# At u = 1024, where a block ends, a float can then still hold the distance from 0, for a user's function.
RATE = Fraction(2, 3)
Estimate = tuple[Number, Array]  # values, and their errors as shares of their masses


@dataclass(frozen=True)
class Stretched:
    """The integrand in u. `body` is in the distance from the origin. Formulas call it as a function."""

    body: Node
    variable: int
    direction: int  # 1 away from the origin, -1 towards it
    end, breaks, opaque, special = None, (), False, False

    @property
    def variables(self) -> list[int]:
        return [U, SCALE, *sorted(self.body.free - {self.variable})]

    def __call__(self, frame: Frame, args: list[Number]) -> Number:
        adds = any(part.op == "add" and self.variable in part.free for part in descendants(self.body))
        lost = float(args[0].max()) * RATE / math.log(10) if adds and self.direction < 0 else 0
        arithmetic = finer(self.body, frame, min(32 * math.ceil(lost / 32 + 0.5), MOST_DIGITS))
        with arithmetic.context():
            values = {n: partwise(arithmetic.array, arg) for n, arg in zip(self.variables, args, strict=True)}
            fine = Frame(Run(arithmetic, frame.run.compute), frame.size, values)
            rate = arithmetic.constant(RATE * self.direction)
            distance = fine.variable(SCALE) * arithmetic.apply("exp", fine.variable(U) * rate)
            height = fine.bind(self.variable, distance).value(self.body)
            return partwise(frame.arithmetic.array, height * abs(distance * rate))


def beside(formula: Node, frame: Frame, end: Node, reach: Array) -> Estimate | None:
    """The integral over the stretch between an end and end + reach, if this method suits it."""
    return _stretched(formula, frame.bind(SCALE, reach), end, -1)


def beyond(formula: Node, frame: Frame, start: Array, side: int) -> Estimate | None:
    """The integral from `start` to side * infinity, if this method suits it."""
    frame = frame.bind(SCALE, frame.arithmetic.constant(side)).bind(ORIGIN, start - side)
    return _stretched(formula, frame, node("variable", data=ORIGIN), 1)


def _stretched(formula: Node, frame: Frame, origin: Node, direction: int) -> Estimate | None:
    variable, factors = formula.data.variable, operands("multiply", formula.args[:1])
    body = multiply(*(factor for factor in factors if variable in factor.free))
    if frame.in_integrand or not all(_suits(part, variable, direction) for part in descendants(body)):
        return None
    function = Stretched(moved(body, variable, multiply(MINUS_ONE, origin)), variable, direction)
    integrand = node("call", *(node("variable", data=n) for n in function.variables), data=function)
    try:
        near, far = (
            size(frame.bind(U, frame.value(constant(Fraction(u)))).value(integrand)) for u in (128, 512)
        )
        if not ((far <= near * 0.99) & frame.arithmetic.finite(near)).all():
            return None
        total = node("integral", integrand, ZERO, constant(math.inf), data=Binder(U, formula.data.name))
        value, share = tail(total, frame, frame.arithmetic.full(frame.size, 0), 1)
    except ValueError:
        return None
    value = value * frame.value(multiply(*(factor for factor in factors if variable not in factor.free)))
    return (value, share) if np.isfinite(Floats().array(size(value))).all() else None


def _suits(part: Node, variable: int, direction: int) -> bool:
    """It must be quick with thousands of digits, and must not swing ever faster."""
    if part.op == "step" or part.data in ("sin", "cos", "tan"):
        return variable not in part.free or (direction < 0 and bool(affine(part.args[0], variable)))
    if part.op == "call":  # a user's function may not take a huge number
        return bool(part.data.breaks) or (part.data.opaque and direction < 0)
    return not isinstance(part.data, Binder)
