"""The rules about limits. Tends(limit, value) says too that the body makes sense on the way there."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

from sympy import Expr, S, exp

from symbolic_pensions.kernel.breaks import graded, jumps
from symbolic_pensions.kernel.calculus import derivative
from symbolic_pensions.kernel.context import Context
from symbolic_pensions.kernel.domain import sense
from symbolic_pensions.kernel.growth import decays
from symbolic_pensions.kernel.rules import Goal, Rule, changed_body, terms_of
from symbolic_pensions.kernel.syntax import Kind
from symbolic_pensions.kernel.terms import (
    All,
    Area,
    Around,
    AtLeast,
    Equal,
    Every,
    Formula,
    Given,
    Greater,
    HasLimit,
    Lim,
    Prod,
    Tends,
    Total,
    Unequal,
    between,
    free,
    put,
    subterms,
)
from symbolic_pensions.kernel.values import REAL, WHOLE, Applied, Variable, is_whole, require


def with_body(limit: Lim, body: Expr, x: Variable) -> Lim:
    return Lim.of(body, x, *limit.ends)


@dataclass(frozen=True)
class Evaluate(Rule):
    """Once a limit is shown to tend to a value, it exists and equals that value."""

    limit: Lim
    value: Expr

    def apply(self, goal: Goal) -> list[Goal]:
        require(isinstance(self.limit, Lim) and self.value != S.Infinity, "not a finite limit")
        tends = Tends(self.limit, self.value)
        shown = All(HasLimit(self.limit), Equal(self.limit, self.value))
        return goal.lemma(sense(tends), tends, shown)


class LimitRule(Rule):
    """A rule that proves Tends(limit, value) for a finite value. Its terms are Lims, for their bodies."""

    def apply(self, goal: Goal) -> list[Goal]:
        require(isinstance(goal.formula, Tends) and goal.formula.args[1] != S.Infinity, "not a finite limit")
        limit, value = goal.formula.args
        x = goal.context.fresh(limit.slot, goal.formula, *terms_of(self))
        return list(self.subgoals(goal, limit, value, x))

    def subgoals(self, goal: Goal, limit: Lim, value: Expr, x: Variable) -> Iterator[Goal]:
        raise NotImplementedError


@dataclass(frozen=True)
class Known(LimitRule):
    """A limit that exists tends to whatever it equals."""

    def subgoals(self, goal: Goal, limit: Lim, value: Expr, x: Variable) -> Iterator[Goal]:
        require(HasLimit(limit) in goal.context.facts, "the limit is not known to exist")
        return goal.needs(Equal(limit, value))


@dataclass(frozen=True)
class Continuous(LimitRule):
    """The body is continuous in some parts, each with its limit, and in x if the point is finite."""

    parts: tuple[tuple[Lim, Expr], ...] = ()

    def subgoals(self, goal: Goal, limit: Lim, value: Expr, x: Variable) -> Iterator[Goal]:
        values: dict[Variable, Expr] = {} if limit.ends[0] == S.Infinity else {x: limit.ends[0]}
        holes, needed = {}, list[Formula]()
        for part, reached in self.parts:
            require(with_body(limit, part.opened(x), x) == part and reached != S.Infinity, "another limit")
            hole = goal.context.fresh(REAL, goal.formula, x, *values, *terms_of(self))
            holes[part.opened(x)], values[hole] = hole, reached
            needed += [sense(Tends(part, reached)), Tends(part, reached)]
        outline = put(limit.opened(x), holes)
        restored = put(outline, {hole: part for part, hole in holes.items()})
        require(restored == limit.opened(x), "the body changes when its parts are taken out")
        require(x in values or x not in free(outline), "the variable is left over")
        smooth = sense(outline, smooth=frozenset(values)).args
        needed.append(put(All(*(formula for formula in smooth if not _bars_a_kink(formula))), values))
        return goal.needs(*needed, Equal(put(outline, values), value))


def _bars_a_kink(condition: Formula) -> bool:
    """It asks for the first derivative of a function that is known to be continuous."""
    if isinstance(condition, Given | Every | Around):
        return _bars_a_kink(condition.args[isinstance(condition, Given)])
    function = graded(condition.args[0]) if isinstance(condition, AtLeast) else None
    return bool(function and function.regularity is not Kind.PIECEWISE and condition.args[1] == 1)


@dataclass(frozen=True)
class Hopital(LimitRule):
    """At a finite point where two smooth functions vanish to the same order, divide the derivatives."""

    denominator: Lim
    order: int

    def subgoals(self, goal: Goal, limit: Lim, value: Expr, x: Variable) -> Iterator[Goal]:
        require(limit.ends[0] != S.Infinity and self.order > 0, "not a finite point")
        bottom, point, needed = self.denominator.opened(x), {x: limit.ends[0]}, list[Formula]()
        top = limit.opened(x) * bottom
        require(top / bottom == limit.opened(x), "not this quotient")
        for order in range(self.order + 1):
            needed += [put(sense(side, smooth=frozenset({x})), point) for side in (top, bottom)]
            if order < self.order:
                needed += [Equal(put(side, point)) for side in (top, bottom)]
                top, bottom = derivative(top, x), derivative(bottom, x)
        return goal.needs(
            *needed, Unequal(put(bottom, point)), Equal(put(top, point), value * put(bottom, point))
        )


def approaching(context: Context, limit: Lim, x: Variable, margin: Expr | None) -> Context:
    """x is past the margin on its way to infinity, or within the margin of a finite point, and not at it."""
    point, side = limit.ends
    if point == S.Infinity:
        return context if margin is None else context.assume(Greater(x, margin))
    apart = Greater(side * (x - point)) if side else Unequal(x, point)
    close = () if margin is None else (Greater(margin, x - point), Greater(margin, point - x))
    return context.assume(apart, *close)


def _margin(limit: Lim, margin: Expr | None) -> Formula:
    if margin is None:
        return All()
    return All(sense(margin), All() if limit.ends[0] == S.Infinity else Greater(margin))


@dataclass(frozen=True)
class Eventually(LimitRule):
    """Near the point the body equals another; or, to `squeeze` it, is within that other of the value.

    There one may assume that each of the `positive` parts is positive, as its limit is.
    """

    other: Lim
    margin: Expr | None = None
    positive: tuple[tuple[Lim, Expr], ...] = ()
    squeeze: bool = False

    def subgoals(self, goal: Goal, limit: Lim, value: Expr, x: Variable) -> Iterator[Goal]:
        for part in (self.other, *(part for part, _ in self.positive)):
            require(with_body(limit, part.opened(x), x) == part, "another limit")
        require(all(reached != S.Infinity for _, reached in self.positive), "not a finite limit")
        signs = [
            All(sense(Tends(part, reached)), Tends(part, reached), Greater(reached))
            for part, reached in self.positive
        ]
        yield from goal.needs(_margin(limit, self.margin), *signs)
        near = approaching(goal.context, limit, x, self.margin)
        near = near.assume(*(Greater(part.opened(x)) for part, _ in self.positive))
        body, other = limit.opened(x), self.other.opened(x)
        link = (
            All(AtLeast(other, body - value), AtLeast(other, value - body))
            if self.squeeze
            else Equal(body, other)
        )
        yield from Goal(near, link).needs(All(sense(body), sense(other)), link)
        yield Goal(goal.context, Tends(self.other, S.Zero if self.squeeze else value))


@dataclass(frozen=True)
class Move(LimitRule):
    """On the way to infinity, put x + shift for x; or with no shift put 1/x, and go down to 0.

    With `real`, the new x takes every value, though the old one may be whole.
    """

    shift: Expr | None = None
    real: bool = False

    def subgoals(self, goal: Goal, limit: Lim, value: Expr, x: Variable) -> Iterator[Goal]:
        require(limit.ends[0] == S.Infinity, "not a limit at infinity")
        if self.shift is None:
            u = goal.context.fresh(REAL, goal.formula, x)
            body = changed_body(
                limit.opened(x), partial(put, values={x: 1 / u}), goal.context.assume(Greater(u)), u, x
            )
            return goal.needs(Tends(Lim.of(body, u, S.Zero, S.One), value))
        y = goal.context.fresh(REAL, goal.formula, x, self.shift) if self.real else x
        require(is_whole(self.shift) or not y.whole, "the shift is not a whole number")
        require(y == x or not _counts(limit.opened(x), x), "the body needs a whole number")
        body = changed_body(
            limit.opened(x), partial(put, values={x: y + self.shift}), goal.context, y, x, self.shift
        )
        return goal.needs(sense(self.shift), Tends(with_body(limit, body, y), value))


def _counts(body: Expr, x: Variable) -> bool:
    """x is in the end of a sum or product, or in the argument of a function of whole numbers."""
    ends = [end for part in subterms(body, (Total, Prod)) for end in part.ends]
    return any(x in free(part) for part in (*ends, *(a for a in subterms(body, Applied) if a.whole)))


@dataclass(frozen=True)
class Decay(LimitRule):
    """Past the margin, the body is a sum of terms that decay, each of which tends to 0."""

    margin: Expr

    def subgoals(self, goal: Goal, limit: Lim, value: Expr, x: Variable) -> Iterator[Goal]:
        require(limit.ends[0] == S.Infinity and value == 0, "not a limit of 0 at infinity")
        near = approaching(goal.context, limit, x, self.margin)
        rates = [decays(monomial, x, Lim) for monomial in near.normal(limit.opened(x)).by(x)]
        yield from goal.needs(sense(self.margin))
        yield Goal(near, sense(limit.opened(x)))
        yield from Goal(near, goal.formula).needs(*rates)


@dataclass(frozen=True)
class Improper(LimitRule):
    """An integral or sum up to x tends to the one up to infinity, if that converges."""

    def subgoals(self, goal: Goal, limit: Lim, value: Expr, x: Variable) -> Iterator[Goal]:
        body = limit.opened(x)
        require(isinstance(body, Area | Total) and limit.ends[0] == S.Infinity, "not a growing range")
        whole, beyond = body.func(body.body, body.slot, body.ends[0], S.Infinity), body.ends[1] - x
        require(x not in free(whole) | free(beyond), "the variable is left over")
        require(isinstance(body, Area) or is_whole(body.ends[1]), "the range does not end at a whole number")
        return goal.needs(sense(whole), sense(beyond), Equal(whole, value))


@dataclass(frozen=True)
class Riemann(LimitRule):
    """As m grows, the sum of F(k/m, 1/m)/m over k from 0 to n m - 1 tends to the integral of F(s, 0) up to n.

    The body of `outline` is the integral of F(s, h) over s. F is continuous for s from 0 to n and h from 0
    to 1. Where n is infinite, F is within size exp(-rate s) there, for a positive rate.
    """

    outline: Lim
    size: Expr = S.One
    rate: Expr = S.One

    def subgoals(self, goal: Goal, limit: Lim, value: Expr, m: Variable) -> Iterator[Goal]:
        context, taken = goal.context, (goal.formula, m, *terms_of(self))
        h = context.fresh(REAL, *taken)
        s = context.fresh(REAL, h, *taken)
        k = context.fresh(WHOLE, s, h, *taken)
        total, area = limit.opened(m), self.outline.opened(h)
        require(m.whole and isinstance(total, Total) and isinstance(area, Area), "not a sum and an integral")
        n, f, last = area.ends[1], area.opened(s), total.ends[1]
        endless = n == S.Infinity
        fits = total.ends[0] == area.ends[0] == 0 and endless == (last == S.Infinity) and h not in free(n)
        require(fits, "the ranges do not match")
        require(not jumps(f, {s, h}), "F may jump")
        bound = self.size * exp(-self.rate * s)
        if endless:
            yield from goal.needs(sense(self.size), sense(self.rate), Greater(self.rate))
        else:
            yield from goal.needs(sense(n), AtLeast(n))
        box = goal.given(between(s, S.Zero, n), between(h, S.Zero, S.One))
        yield from box.needs(sense(f, frozenset({s, h})), *[between(f, -bound, bound)] * endless)
        far = goal.given(AtLeast(m, S.One))
        yield from far.needs(sense(total), *(() if endless else (Equal(last + 1, n * m),)))
        same = Equal(total.opened(k), put(f, {s: k / m, h: 1 / m}) / m)
        yield from far.given(sense(total), between(k, *total.ends)).needs(sense(same), same)
        reached = self.outline.at(S.Zero)
        yield from goal.needs(sense(reached), Equal(reached, value))


@dataclass(frozen=True)
class Ordered(Rule):
    """A limit is at least a bound, or at most, if its body is near the point."""

    margin: Expr | None = None

    def apply(self, goal: Goal) -> list[Goal]:
        context, formula = goal
        limits = [side for side in formula.args if isinstance(side, Lim) and HasLimit(side) in context.facts]
        require(isinstance(formula, AtLeast) and limits, "not a bound on a limit that exists")
        limit = limits[0]
        x = context.fresh(limit.slot, formula, *terms_of(self))
        order = AtLeast(*(limit.opened(x) if side == limit else side for side in formula.args))
        near = Goal(approaching(context, limit, x, self.margin), order)
        return [*goal.needs(_margin(limit, self.margin)), *near.needs(sense(order), order)]


@dataclass(frozen=True)
class Unbounded(Rule):
    """A body that is positive near the point, and whose reciprocal tends to 0, tends to infinity.

    With `like`, that is shown of its body instead, and the ratio to it tends to its positive number.
    """

    margin: Expr | None = None
    like: tuple[Lim, Expr] | None = None

    def apply(self, goal: Goal) -> list[Goal]:
        formula = goal.formula
        require(isinstance(formula, Tends) and formula.args[1] == S.Infinity, "not an infinite limit")
        limit = formula.args[0]
        x = goal.context.fresh(limit.slot, limit, *terms_of(self))
        body, near = limit.opened(x), approaching(goal.context, limit, x, self.margin)
        scale, needed = body, [_margin(limit, self.margin)]
        if self.like is not None:
            scale, ratio = self.like[0].opened(x), self.like[1]
            require(with_body(limit, scale, x) == self.like[0], "another limit")
            needed += [sense(ratio), Greater(ratio), Tends(with_body(limit, body / scale, x), ratio)]
        return [
            *goal.needs(*needed, Tends(with_body(limit, 1 / scale, x), S.Zero)),
            *Goal(near, formula).needs(All(sense(body), sense(scale)), Greater(scale)),
        ]
