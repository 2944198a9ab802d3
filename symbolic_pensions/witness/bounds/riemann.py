"""Sums in ever smaller steps, such as the value of m payments a year, which tend to integrals."""

from collections.abc import Callable

from sympy import Expr, Rational, S, Symbol, expand_mul

from symbolic_pensions.witness.bounds.algebra import is_zero
from symbolic_pensions.witness.bounds.intervals import Box, Span
from symbolic_pensions.witness.bounds.signs import POSITIVE, is_smooth, signs
from symbolic_pensions.witness.bounds.terms import (
    IntegralNode,
    SumNode,
    Unknown,
    as_linear,
    derivative,
    free,
    is_infinite,
    put,
)

_SMALL = Rational(1, 2**20)
_HIGHEST_POWER = 2  # of m, that a body may grow with


def riemann_sum(total: Expr, m: Symbol, box: Box, reduced: Callable[[Expr, Box], Expr]) -> tuple[int, Expr]:
    """A power p, and the integral that total/m^p tends to as m grows. Raises Unknown if none is found.

    The body is written as a smooth function of the time t = k/m and the step h = 1/m.
    """
    body, t, *ends = total.args
    lines = [line for end in ends if not is_infinite(end) and (line := as_linear(end, m))]
    if not isinstance(total, SumNode) or free(total) != {m} or len(lines) < 2:
        raise Unknown("it is not a sum in small steps")
    (first, _), (last, _) = lines
    if signs(last - first, box) != POSITIVE:
        raise Unknown("the steps cover no range")
    h = Symbol(f"{m.name}′step")
    inside = box.where(t, Span(first - _SMALL, last + _SMALL)).where(h, Span(S.Zero, _SMALL))
    for power in range(_HIGHEST_POWER + 1):
        curve = reduced(expand_mul(h**power * put(put(body, t, t / h), m, 1 / h)), inside)
        if is_smooth(curve, t, inside) and is_smooth(curve, h, inside):
            if is_zero(put(curve, h, S.Zero)):  # as the deaths in one step are
                curve, power = derivative(curve, h), power - 1
            return power + 1, reduced(IntegralNode(put(curve, h, S.Zero), t, first, last), box)
    raise Unknown("the body is not smooth as the steps vanish")
