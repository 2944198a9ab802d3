"""A term for all x from some start on: its leading parts exactly, and bounds for the rest.

This gives limits, signs far out and the tails of integrals and sums. A finite point p is reached as p + 1/x.
"""

from collections import defaultdict
from collections.abc import Iterable
from functools import cmp_to_key, reduce
from typing import NamedTuple

from sympy import Add, Expr, Mul, Pow, S, Symbol, cos, oo, sin

from symbolic_pensions.witness.bounds.algebra import is_zero
from symbolic_pensions.witness.bounds.intervals import (
    UNIT_INTERVAL,
    Box,
    Interval,
    Span,
    enclose,
    ends_of,
    exp_of,
    hull,
    is_bounded,
    iv,
)
from symbolic_pensions.witness.bounds.scales import (
    LEVEL,
    LINEAR,
    LOGARITHMIC,
    Scale,
    tail_of,
    values_of,
)
from symbolic_pensions.witness.bounds.terms import (
    Exp,
    Factorial,
    Flat,
    Floor,
    IntegralNode,
    Log,
    SumNode,
    Unknown,
    as_linear,
    derivative,
    exponential,
    flat_curve,
    free,
    logarithm,
    product,
    put,
)

_Z = Symbol("′z")


class Bound(NamedTuple):
    """At each x, some number in `factor` times the scale."""

    scale: Scale
    factor: Interval


class Expansion(NamedTuple):
    """Multiples of scales, the largest first, and at most one bound, on a smaller scale still."""

    exact: tuple[tuple[Scale, Expr], ...] = ()
    rest: tuple[Bound, ...] = ()


class Expander:
    """Expands for x ≥ `start`, and for all values in `box` of the other variables, to `order` parts."""

    def __init__(self, x: Symbol, start: Expr, box: Box, order: int = 3) -> None:
        self._x, self._order, self._box = x, order, box.where(x, Span(start, oo))
        self._start = enclose(start, box)
        if not self._start.a >= 3:
            raise Unknown("an expansion starts where log(x) is above 1")
        self._known: dict[Expr, Expansion] = {}

    def __call__(self, term: Expr) -> Expansion:
        if term not in self._known:
            self._known[term] = self._expand(term)
        return self._known[term]

    def bound(self, expansion: Expansion) -> Bound:
        """All of an expansion, on its largest scale."""
        bounds = self.bounds(expansion)
        return self._merged(bounds) if bounds else Bound(LEVEL, iv.mpf(0))

    def bounds(self, expansion: Expansion) -> list[Bound]:
        return [*(Bound(scale, enclose(c, self._box)) for scale, c in expansion.exact), *expansion.rest]

    def tail(self, body: Expr, is_sum: bool) -> list[Bound]:
        """Parts that add up to the integral or sum of `body` from x to infinity."""
        tails = [
            (tail_of(s, self._start, self._box, is_sum), factor) for s, factor in self.bounds(self(body))
        ]
        return [Bound(scale, size * factor) for (scale, size), factor in tails]

    def _expand(self, term: Expr) -> Expansion:
        if self._x not in free(term) or term == self._x:
            return self._collected([(LINEAR, S.One) if term == self._x else (LEVEL, term)])
        if isinstance(term, Add | Mul):
            parts = list(map(self, term.args))
            return self._plus(*parts) if isinstance(term, Add) else reduce(self._times, parts)
        inner = term.args[0]
        if isinstance(term, Pow) and isinstance(inner, Factorial):
            return self._exp(self._times(self(term.exp), self._stirling(inner.args[0])))
        if isinstance(term, Pow):
            base = self(inner) if term.exp > 0 else self._reciprocal(self(inner))
            return reduce(self._times, [base] * abs(int(term.exp)))
        if isinstance(term, Exp | Log):
            return (self._exp if isinstance(term, Exp) else self._log)(self(inner))
        if isinstance(term, IntegralNode | SumNode):
            return self._total(term)
        if isinstance(term, Flat) and enclose(inner, self._box).a > 0:
            return self(flat_curve(term))
        if isinstance(term, Floor):
            return self._plus(self(inner), _within(-UNIT_INTERVAL))
        if isinstance(term, sin | cos):
            large, level, small = self._by_growth(self(inner))
            if large == Expansion():
                return self._taylor(term.func(_Z), level, small)
        return self._collected([], [Bound(LEVEL, enclose(term, self._box))])

    def _collected(self, parts: Iterable[tuple[Scale, Expr]], rest: Iterable[Bound] = ()) -> Expansion:
        """Collect like parts, and move those past the order into the bound."""
        collected: dict[Scale, Expr] = defaultdict(lambda: S.Zero)
        for scale, coefficient in parts:
            collected[scale] += coefficient
        rest, exact = list(rest), list[tuple[Scale, Expr]]()
        for scale in sorted(collected, key=cmp_to_key(self._compare), reverse=True):
            value = enclose(coefficient := collected[scale], self._box)
            if 0 in value and is_zero(coefficient):
                continue
            larger = [*(bound.scale for bound in rest), *(other for other, _ in exact[-1:])]
            if exact and self._compare(scale, larger[-1]) == 0:
                exact[-1] = (larger[-1], exact[-1][1] + coefficient)
            elif len(exact) < self._order and all(self._compare(scale, bound.scale) > 0 for bound in rest):
                exact.append((scale, coefficient))
            else:
                rest.append(Bound(scale, value))
        return Expansion(tuple(exact), (self._merged(rest),) if rest else ())

    def _merged(self, bounds: list[Bound]) -> Bound:
        top = max((bound.scale for bound in bounds), key=cmp_to_key(self._compare))
        factor = sum(bound.factor * self._values(bound.scale.over(top)) for bound in bounds)
        if not is_bounded(factor):
            raise Unknown("a coefficient has no bound")
        return Bound(top, factor)

    def _compare(self, one: Scale, other: Scale) -> int:
        return one.over(other).growth(self._box)

    def _values(self, scale: Scale) -> Interval:
        return values_of(scale, self._start, self._box)

    def _plus(self, *parts: Expansion) -> Expansion:
        return self._collected(
            (p for part in parts for p in part.exact), (b for part in parts for b in part.rest)
        )

    def _times(self, one: Expansion, other: Expansion) -> Expansion:
        exact = [(s.times(t), product(c, d)) for s, c in one.exact for t, d in other.exact]
        pairs = [(a, b) for a in one.rest for b in self.bounds(other)]
        pairs += [(a, b) for b in other.rest for a in self.bounds(Expansion(one.exact))]
        return self._collected(exact, [Bound(a.scale.times(b.scale), a.factor * b.factor) for a, b in pairs])

    def _by_growth(self, expansion: Expansion) -> tuple[Expansion, Expr, Expansion]:
        """What may not settle down, the constant, and what dies away."""
        growth = {scale: scale.growth(self._box) for scale, _ in (*expansion.exact, *expansion.rest)}
        large, small = (
            Expansion(
                tuple(part for part in expansion.exact if growth[part[0]] == side),
                tuple(bound for bound in expansion.rest if (growth[bound.scale] < 0) == (side < 0)),
            )
            for side in (1, -1)
        )
        return large, Add(*(c for scale, c in expansion.exact if growth[scale] == 0)), small

    def _taylor(self, function: Expr, centre: Expr, small: Expansion) -> Expansion:
        """A function of _Z at centre + small, with Lagrange's remainder."""
        step = self.bound(small)
        between = enclose(centre, self._box) + UNIT_INTERVAL * step.factor * self._values(step.scale)
        parts, power = [], self(S.One)
        for n in range(1, self._order + 1):
            parts.append(self._times(self(_evaluated(put(function, _Z, centre))), power))
            function, power = derivative(function, _Z) / n, self._times(power, small)
        remainder = enclose(function, self._box.where(_Z, Span(*ends_of(between))))
        return self._plus(*parts, self._times(_within(remainder), power))

    def _relative(self, expansion: Expansion) -> tuple[Scale, Expr, Expansion]:
        """The expansion as scale * coefficient * (1 + small)."""
        (scale, coefficient), *others = expansion.exact
        inverse = self._collected([(LEVEL.over(scale), product(1 / coefficient))])
        return scale, coefficient, self._times(inverse, Expansion(tuple(others), expansion.rest))

    def _reciprocal(self, expansion: Expansion) -> Expansion:
        if not expansion.exact:
            scale, factor = self.bound(expansion)
            return self._collected([], [Bound(LEVEL.over(scale), 1 / factor)])
        scale, coefficient, small = self._relative(expansion)
        inverse = self._collected([(LEVEL.over(scale), product(1 / coefficient))])
        return self._times(inverse, self._taylor(1 / _Z, S.One, small))

    def _log(self, expansion: Expansion) -> Expansion:
        scale, factor = self.bound(expansion)
        if not factor.a > 0:
            raise Unknown("a logarithm may have a bad argument")
        parts = [self._collected([(LINEAR, scale.force), (LOGARITHMIC, scale.power)])]
        if scale.log_power != 0:  # log(log(x)) is between 0 and the root of log(x)
            parts.append(
                _within(UNIT_INTERVAL * enclose(scale.log_power, self._box), Scale(log_power=S.Half))
            )
        if not expansion.exact:
            return self._plus(*parts, _within(iv.log(factor)))
        _, coefficient, small = self._relative(expansion)
        return self._plus(*parts, self(logarithm(coefficient)), self._taylor(Log(_Z), S.One, small))

    def _exp(self, exponent: Expansion) -> Expansion:
        large, level, small = self._by_growth(exponent)
        plain = {s: c for s, c in large.exact if s in (LINEAR, LOGARITHMIC) and not free(c)}
        scale = Scale(plain.get(LINEAR, S.Zero), plain.get(LOGARITHMIC, S.Zero))
        result = self._times(Expansion(((scale, S.One),)), self._taylor(Exp(_Z), level, small))
        others = Expansion(tuple(part for part in large.exact if part[0] not in plain), large.rest)
        if others == Expansion():
            return result
        top, factor = self.bound(others)
        if top.growth(self._box) == 0:
            return self._times(result, _within(exp_of(factor)))
        # No scale is exactly e^(-x^2) or e^(-c^x), but each is below one that falls as fast as we like.
        unit = LINEAR if self._compare(top, LINEAR) >= 0 or factor.b > 0 else LOGARITHMIC
        most = ends_of(factor * self._values(top.over(unit)))[1]
        if most is oo:
            raise Unknown("an exponential grows faster than every scale")
        return self._times(
            result, _within(UNIT_INTERVAL, Scale(most) if unit == LINEAR else Scale(power=most))
        )

    def _total(self, total: Expr) -> Expansion:
        """By its tails if its ends go to infinity with x, and otherwise by Taylor's formula in 1/x."""
        (body, variable, *ends), x, is_sum = total.args, self._x, isinstance(total, SumNode)
        lines = [as_linear(end, x) if x in free(end) else (S.Zero, end) for end in ends]
        slopes = [found[0] for found in lines if found and found[0].is_Rational]
        if x in free(body) or len(slopes) < 2 or min(slopes) < 0 or (is_sum and not set(slopes) <= {0, 1}):
            return self._taylor(put(total, x, 1 / _Z), S.Zero, self(1 / x))
        far = [oo if slope else end for slope, end in zip(slopes, ends, strict=True)]
        parts = [] if far[0] is oo else [self(total.func(body, variable, *far))]
        for slope, place, side in zip(slopes, (ends[0], ends[1] + int(is_sum)), (1, -1), strict=True):
            if slope:
                parts.append(
                    self._collected([], self.tail(side * slope * put(body, variable, place), is_sum))
                )
        return self._plus(*parts)

    def _stirling(self, n: Expr) -> Expansion:
        """log(n!), for n ≥ 1."""
        if not enclose(n, self._box).a >= 1:
            raise Unknown("a factorial is not yet large")
        return self._plus(self((n + S.Half) * Log(n) - n), _within(hull(iv.mpf(0.9), iv.mpf(1))))


def _within(factor: Interval, scale: Scale = LEVEL) -> Expansion:
    return Expansion((), (Bound(scale, factor),))


def _evaluated(term: Expr) -> Expr:
    return product(term).replace(Log, logarithm).replace(Exp, exponential)


def limit_of(term: Expr, x: Symbol, start: Expr, box: Box, order: int) -> Expr:
    """The exact limit as x grows. It may be infinite."""
    expansion = Expander(x, start, box, order)(term)
    scale, coefficient = (*expansion.exact, *expansion.rest, (LEVEL, S.Zero))[0]
    growth = scale.growth(box)
    if growth < 0:
        return S.Zero
    if growth == 0 and isinstance(coefficient, Expr):
        return coefficient
    value = enclose(coefficient, box) if isinstance(coefficient, Expr) else coefficient
    if growth > 0 and 0 not in value:
        return oo if value.a > 0 else -oo
    raise Unknown("the limit was not found")
