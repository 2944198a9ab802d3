"""The rules about convergence: absolute, and uniform while each Near variable stays near its point."""

from collections.abc import Iterator
from dataclasses import dataclass

from sympy import Expr, S

from symbolic_pensions.kernel.breaks import jumps
from symbolic_pensions.kernel.context import Context
from symbolic_pensions.kernel.domain import sense
from symbolic_pensions.kernel.growth import decays
from symbolic_pensions.kernel.integration import anchor, tail_shift
from symbolic_pensions.kernel.polynomial import Poly, spelling
from symbolic_pensions.kernel.rules import Goal, Rule
from symbolic_pensions.kernel.terms import (
    All,
    Area,
    Around,
    AtLeast,
    Binder,
    Convergent,
    Formula,
    Greater,
    Lim,
    Near,
    Tends,
    Total,
    Unequal,
    between,
    free,
    fresh,
    mentions,
    put,
    subterms,
)
from symbolic_pensions.kernel.values import Local, Rejected, Variable, require


class Unrelated(Rejected):
    """A fact about convergence has no term in common with the goal."""


class NearVariable(Local):
    """The variable of a Near, once it is opened."""


def unwrapped(formula: Formula, context: Context) -> tuple[Binder, dict[Variable, Expr]]:
    """The integral or sum, and its Near variables."""
    body, points = _opened(formula, context, Near)
    require(isinstance(body, Convergent), "not about convergence")
    return body.args[0], points


def _opened(formula: Formula, context: Context, kind: type[Binder]) -> tuple[Formula, dict[Variable, Expr]]:
    """The variables are named after their points, so that those of two formulas match."""
    points: dict[Variable, Expr] = {}
    taken = free(formula).union(*map(free, context.facts))
    while isinstance(formula, kind):
        point = context.normal(put(formula.ends[0], points)).term
        name = f"{kind.__name__.lower()} {spelling(point)} {list(points.values()).count(point)}"
        variable = NearVariable(name) if kind is Near else Local(name)
        require(variable not in taken, "the name is taken")
        points[variable], formula = point, formula.opened(variable)
    return formula, points


def _within(margin: Expr, points: dict[Variable, Expr]) -> Iterator[Formula]:
    return (between(variable, point - margin, point + margin) for variable, point in points.items())


@dataclass(frozen=True)
class Nearby(Rule):
    """A formula holds around its points if it does within a margin, given what else holds around them."""

    margin: Expr = S.One

    def apply(self, goal: Goal) -> list[Goal]:
        context = goal.context
        body, points = _opened(goal.formula, context, Around)
        require(points and free(self.margin).isdisjoint(points), "not a fixed margin around a point")
        known = []
        for fact in (fact for fact in context.facts if isinstance(fact, Around)):
            formula, others = _opened(fact, context, Around)
            known.append(put(formula, {v: point for v, point in others.items() if v not in points}))
        inside = context.assume(*_within(self.margin, points), *known)
        return [*goal.needs(sense(self.margin), Greater(self.margin)), Goal(inside, body)]


def _tail(
    whole: Binder, z: Variable, context: Context, beyond: tuple[Expr, ...], shift: Expr = S.Zero
) -> Poly:
    """The body, shifted from its standard position. A bounded shift changes nothing about convergence."""
    moved = z + shift - tail_shift(whole, context).term
    inside = context.assume(AtLeast(moved, whole.ends[0]), *(Greater(moved, point) for point in beyond))
    body = inside.normal(whole.at(moved))
    # An infinite range within it need not be continuous, or even bounded, as the Near variables move.
    for part in (part for term in (moved, body.term) for part in subterms(term, (Area, Total))):
        moves = any(isinstance(variable, NearVariable) for variable in free(part.body))
        require(not (moves and part.ends[1] == S.Infinity and z not in free(part)), "a coefficient may jump")
    return body


@dataclass(frozen=True)
class Converge(Rule):
    """The body is a sum of multiples of bodies known to converge, and of terms that decay fast enough."""

    facts: tuple[Formula, ...] = ()
    beyond: tuple[Expr, ...] = ()  # only the tail past these points matters

    def apply(self, goal: Goal) -> list[Goal]:
        context = goal.context
        whole, points = unwrapped(goal.formula, context)
        z = context.fresh(whole.slot, goal.formula, *self.beyond)
        rest = _tail(whole, z, context, self.beyond)
        require(all(free(point).isdisjoint(points) for point in self.beyond), "the tail moves")
        needed = [sense(point) for point in self.beyond]
        for fact in self.facts:
            require(fact in context.facts, "not a fact")
            known, others = unwrapped(fact, context)
            require(known.func == whole.func, "a sum is not an integral")
            known = put(
                known, {variable: point for variable, point in others.items() if variable not in points}
            )
            shifts = dict.fromkeys(
                offset.scaled(sign).term for _, sign, offset in (anchor(m, z) for m in rest.by(z))
            )
            tails = (_tail(known, z, context, self.beyond, shift) for shift in (S.Zero, *shifts))
            related = (tail for tail in tails if tail.by(z).keys() & rest.by(z).keys())
            tail = min(related, key=lambda tail: len(tail.by(z)), default=None)
            if tail is None:
                raise Unrelated("the fact is about another body")
            shared = ((factor, rest.by(z)[m]) for m, factor in tail.by(z).items() if m in rest.by(z))
            theirs, ours = min(shared, key=lambda pair: _intricacy(pair[0]))
            require(not jumps(theirs.term, points.keys()), "the multiple may jump")
            needed.append(Unequal(put(theirs.term, points)))
            rest -= tail * theirs.inverse * ours
        left = (m for m, c in rest.by(z).items() if not c.is_zero)
        needed += [put(decays(m, z, whole.func, points.keys()), points) for m in left]
        return list(goal.needs(*needed))


def _intricacy(multiple: Poly) -> tuple[bool, int, int]:
    """The plainest multiple is the likeliest to be known not to be 0."""
    return mentions(multiple.term, Binder), len(multiple), len(multiple.atoms)


@dataclass(frozen=True)
class Dominate(Rule):
    """The body is no larger than that of `bound`, which converges, while Near variables move by `margin`."""

    bound: Binder
    margin: Expr = S.One

    def apply(self, goal: Goal) -> list[Goal]:
        context = goal.context
        whole, points = unwrapped(goal.formula, context)
        require(
            self.bound.func == whole.func and self.bound.ends[1] == S.Infinity, "not a bound of this kind"
        )
        require(not (free(self.bound) | free(self.margin)) & set(points), "the bound moves")
        z = context.fresh(whole.slot, goal.formula, self.bound, self.margin)
        close = _within(self.margin, points)
        inside = context.assume(*close, AtLeast(z, self.bound.ends[0]), AtLeast(z, whole.ends[0]))
        body, bound = whole.opened(z), self.bound.opened(z)
        return [
            *goal.needs(sense(self.margin), Greater(self.margin), sense(self.bound)),
            *Goal(inside, goal.formula).needs(sense(body), All(AtLeast(bound, body), AtLeast(bound, -body))),
        ]


@dataclass(frozen=True)
class Exhaust(Rule):
    """A body of one sign converges if its integral or sum up to x has a finite limit, `value`."""

    value: Expr
    negative: bool = False

    def apply(self, goal: Goal) -> list[Goal]:
        context, formula = goal
        require(isinstance(formula, Convergent), "not about plain convergence")
        whole = formula.args[0]
        z = context.fresh(whole.slot, formula, self.value)
        sign = AtLeast(-whole.opened(z) if self.negative else whole.opened(z))
        tends = Tends(partial_limit(whole), self.value)
        return [Goal(context.assume(AtLeast(z, whole.ends[0])), sign), *goal.needs(sense(self.value), tends)]


def partial_limit(whole: Binder) -> Lim:
    x = fresh(whole.slot, whole)
    return Lim.of(whole.func(whole.body, whole.slot, whole.ends[0], x), x, S.Infinity, S.NegativeOne)
