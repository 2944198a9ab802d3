"""The rates of growth that expansions are written in: e^(force x) x^power log(x)^log_power."""

from functools import lru_cache
from typing import NamedTuple

from sympy import Expr, S

from symbolic_pensions.witness.bounds.intervals import (
    UNIT_INTERVAL,
    Box,
    Interval,
    enclose,
    exp_of,
    iv,
    sign_of,
)
from symbolic_pensions.witness.bounds.terms import Unknown


class Scale(NamedTuple):
    force: Expr = S.Zero
    power: Expr = S.Zero
    log_power: Expr = S.Zero

    def times(self, other: "Scale") -> "Scale":
        return Scale(*(one + two for one, two in zip(self, other, strict=True)))

    def over(self, other: "Scale") -> "Scale":
        return Scale(*(one - two for one, two in zip(self, other, strict=True)))

    def growth(self, box: Box) -> int:
        """1 if it grows without bound, -1 if it dies away, and 0 if it is constant."""
        signs = ((part.p > 0) - (part.p < 0) if part.is_Rational else sign_of(part, box) for part in self)
        return next(filter(None, signs), 0)


LEVEL, LINEAR, LOGARITHMIC = Scale(), Scale(power=S.One), Scale(log_power=S.One)


@lru_cache(maxsize=1 << 12)
def values_of(scale: Scale, start: Interval, box: Box) -> Interval:
    """Its values for x ≥ start. It must be monotonic from there on."""
    growth = scale.growth(box)
    if growth == 0:
        return iv.mpf(1)
    first, _, elasticity = _at(scale, start, box)
    if not (growth * elasticity).a >= 0:
        raise Unknown("a scale is not yet monotonic")
    return iv.mpf([0, first.b] if growth < 0 else [first.a, iv.inf])


def tail_of(scale: Scale, start: Interval, box: Box, is_sum: bool) -> tuple[Scale, Interval]:
    """Its integral or sum from x on, for every x ≥ start, as a multiple of another scale."""
    _, force, elasticity = _at(scale, start, box)
    if force.b < 0:
        wider, factor = LEVEL, 1 / -force
    elif elasticity.b < -1:
        wider, factor = LINEAR, 1 / (-elasticity - 1)
    elif scale[:2] == (0, -1) and (log_power := enclose(scale.log_power, box)).b < -1:
        wider, factor = LINEAR.times(LOGARITHMIC), 1 / (-log_power - 1)
    else:
        raise Unknown("a tail may diverge")
    # A sum of falling terms passes the integral by at most its first term.
    return scale.times(wider), factor + (UNIT_INTERVAL / value_at(wider, start, box) if is_sum else 0)


def value_at(scale: Scale, x: Interval, box: Box) -> Interval:
    return _at(scale, x, box)[0]


def _at(scale: Scale, start: Interval, box: Box) -> tuple[Interval, Interval, Interval]:
    """The value at the start, and from there on the slopes of its logarithm in x and in log(x)."""
    force, power, log_power = (enclose(part, box) for part in scale)
    x = iv.mpf([start.a, iv.inf])
    first = exp_of(force * start + power * iv.log(start) + log_power * iv.log(iv.log(start)))
    slow = power + log_power / iv.log(x)
    return first, force + slow / x, slow + (force * x if scale.force != 0 else 0)
