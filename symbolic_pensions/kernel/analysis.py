"""The rules about integrals, sums, products and derivatives."""

from dataclasses import dataclass

from sympy import Add, Basic, Expr, S

from symbolic_pensions.kernel.breaks import SMOOTH, between_breaks, grade, is_linear, jumps, may_break
from symbolic_pensions.kernel.calculus import derivative, slope
from symbolic_pensions.kernel.domain import piecewise_sense, sense
from symbolic_pensions.kernel.replacement import is_smooth
from symbolic_pensions.kernel.rules import Goal, Rule, terms_of
from symbolic_pensions.kernel.terms import (
    RANGES,
    All,
    Area,
    AtLeast,
    Binder,
    Convergent,
    Equal,
    Every,
    Formula,
    Given,
    Greater,
    Lim,
    Prod,
    Some,
    Total,
    Unequal,
    between,
    covered,
    free,
    fresh,
    put,
    subterms,
)
from symbolic_pensions.kernel.values import WHOLE, Applied, Variable, is_whole, lineage, require


@dataclass(frozen=True)
class Fundamental(Rule):
    """For G the body of `span`: the integral of G' is G(upper) - G(lower), and its differences telescope.

    G is continuous on the closed range, and differentiable inside it but for isolated points. At infinity,
    G(upper) is its limit.
    """

    span: Binder

    @property
    def equation(self) -> Equal:
        span, (lower, upper) = self.span, self.span.ends
        if upper == S.Infinity:
            return Equal(steps(span), Lim(span.body, span.slot, upper, S.NegativeOne) - span.at(lower))
        return Equal(steps(span), span.at(upper if isinstance(span, Area) else upper + 1) - span.at(lower))

    def apply(self, goal: Goal) -> list[Goal]:
        span = self.span
        require(isinstance(span, Area | Total), "not an integral or a sum")
        x = goal.context.fresh(span.slot, span)
        ends = sense(Every.of(All(), x, *span.ends))
        return goal.lemma(ends, regular(span, x), sense(self.equation), self.equation)


def steps(span: Binder) -> Binder:
    """The integral of the body's derivative, or the sum of its differences, over the same range."""
    k = fresh(span.slot, span)
    return slope(span) if isinstance(span, Area) else Total.of(span.at(k + 1) - span.at(k), k, *span.ends)


def regular(span: Binder, x: Variable) -> Formula:
    """What the body must be for its `steps` to add up to its change. `x` is fresh."""
    g, moving = span.opened(x), frozenset({x})
    if isinstance(span, Total):
        return Every.of(sense(g), x, span.ends[0], span.ends[1] + 1)
    require(not jumps(g, moving), "G may jump")
    inside = Given(covered(span, x, strictly=True), piecewise_sense(g, x))
    return Every.of(Given(covered(span, x), All(sense(g, moving), inside)), x, -S.Infinity, S.Infinity)


@dataclass(frozen=True)
class Split(Rule):
    """A range splits at a point, which for a sum or product is the first index of the second part."""

    whole: Binder
    point: Expr

    @property
    def equation(self) -> Equal:
        whole, (lower, upper) = self.whole, self.whole.ends
        last = self.point if isinstance(whole, Area) else self.point - 1
        first, second = (whole.func(whole.body, whole.slot, *e) for e in ((lower, last), (self.point, upper)))
        return Equal(whole, first * second if isinstance(whole, Prod) else first + second)

    def apply(self, goal: Goal) -> list[Goal]:
        require(isinstance(self.whole, RANGES), "not an integral, a sum or a product")
        return goal.lemma(sense(self.equation), self.equation)


@dataclass(frozen=True)
class Regroup(Rule):
    """An integral or sum is the sum of its parts over `count` periods of one length, or over infinitely many.

    As it converges absolutely, so does the sum of the parts.
    """

    whole: Binder
    period: Expr
    count: Expr | None = None

    @property
    def equation(self) -> Equal:
        whole, k = self.whole, fresh(WHOLE, *terms_of(self))
        s, past = fresh(whole.slot, k, *terms_of(self)), int(isinstance(whole, Total))
        part = whole.of(whole.at(k * self.period + s), s, whole.ends[0], whole.ends[0] + self.period - past)
        return Equal(whole, Total.of(part, k, S.Zero, S.Infinity if self.count is None else self.count - 1))

    def apply(self, goal: Goal) -> list[Goal]:
        whole, period, count = self.whole, self.period, self.count
        require(isinstance(whole, Area | Total), "not an integral or a sum")
        require(isinstance(whole, Area) or is_whole(period), "the period is not a whole number")
        require((count is None) == (whole.ends[1] == S.Infinity), "the count does not fit the range")
        needed = [sense(whole), sense(period), Greater(period)]
        if count is None:
            return goal.lemma(*needed, All(Convergent(self.equation.args[1]), self.equation))
        require(is_whole(count), "the count is not a whole number")
        fits = Equal(whole.ends[1] + int(isinstance(whole, Total)), whole.ends[0] + count * period)
        return goal.lemma(*needed, sense(count), AtLeast(count), fits, self.equation)


@dataclass(frozen=True)
class Congruent(Rule):
    """Integrals, sums or products over one range are equal if their bodies are, inside that range.

    The right side may be a sum of such integrals or sums.
    """

    def apply(self, goal: Goal) -> list[Goal]:
        context, formula = goal
        require(
            isinstance(formula, Equal) and isinstance(formula.args[0], RANGES), "not an equation of ranges"
        )
        left, right = formula.args
        parts = (right,) if isinstance(left, Prod) else Add.make_args(right)
        require(all(part.func == left.func and part.ends == left.ends for part in parts), "the ranges differ")
        x = context.fresh(left.slot, formula)
        bodies = Equal(left.opened(x), Add(*(part.opened(x) for part in parts)))
        return [Goal(context.assume(covered(left, x, strictly=True), *overlooked(bodies, x)), bodies)]


def overlooked(body: Basic, x: Variable) -> tuple[Formula, ...]:
    """An integral does not depend on its body at the breaks. That matters only to derivatives."""
    slopes = (part for part in subterms(body, Applied) if may_break(part) and any(lineage(part)[1]))
    return between_breaks(body, x) if not x.whole and any(x in free(part) for part in slopes) else ()


@dataclass(frozen=True)
class Termwise(Rule):
    """An integral, sum or product has the sign of its terms.

    For a strict sign the range is not empty and every term is positive; or, with `points`, no term is
    negative and one at these points is positive, which for an integral needs a continuous body.
    """

    points: tuple[Expr, ...] = ()

    def apply(self, goal: Goal) -> list[Goal]:
        context, formula = goal
        require(isinstance(formula, Greater | AtLeast | Unequal) and formula.args[1] == 0, "not a sign")
        whole = formula.args[0]
        require(isinstance(whole, Prod if isinstance(formula, Unequal) else RANGES), "not a range")
        x, (lower, upper) = context.fresh(whole.slot, formula, *self.points), whole.ends
        inside = context.assume(between(x, lower, upper, strictly=isinstance(whole, Area)))
        inside = inside.assume(*overlooked(whole.opened(x), x))
        if isinstance(whole, Prod):
            return [Goal(inside, formula.func(whole.opened(x)))]
        strict = isinstance(formula, Greater)
        ordered = AtLeast if isinstance(whole, Total) or not strict else Greater
        needed = (
            [ordered(upper, lower)] if upper != S.Infinity and (strict or isinstance(whole, Area)) else []
        )
        if not strict or not self.points:
            return [*goal.needs(*needed), Goal(inside, formula.func(whole.opened(x)))]
        require(
            all(map(is_whole, self.points)) if x.whole else not jumps(whole.opened(x), {x}), "bad witness"
        )
        needed += [All(sense(point), between(point, lower, upper)) for point in self.points]
        needed.append(Some(*(Greater(whole.at(point)) for point in self.points)))
        return [*goal.needs(*needed), Goal(inside, AtLeast(whole.opened(x)))]


@dataclass(frozen=True)
class Differentiate(Rule):
    """Functions that are equal on a range, of more than one point, have equal derivatives between breaks."""

    fact: Every

    @property
    def result(self) -> Every:
        x = fresh(self.fact.slot, self.fact)
        return self._between_breaks(Equal(*(derivative(side, x) for side in self.fact.opened(x).args)), x)

    def _between_breaks(self, formula: Formula, x: Variable) -> Every:
        guards = between_breaks(self.fact.opened(x), x)
        return Every.of(Given(All(*guards), formula) if guards else formula, x, *self.fact.ends)

    def apply(self, goal: Goal) -> list[Goal]:
        (x, sides), (lower, upper) = _sides(self.fact, goal), self.fact.ends
        wide = All() if S.Infinity in (upper, -lower) else Greater(upper, lower)
        moving, slopes = frozenset({x}), Equal(*(derivative(side, x) for side in sides))
        smooth = All(sense(Equal(*sides), smooth=moving), sense(slopes, moving))
        return goal.lemma(wide, self._between_breaks(smooth, x), self.result)


@dataclass(frozen=True)
class Unbroken(Rule):
    """A function that equals a smooth formula on a range has no break at a point strictly inside it."""

    fact: Every
    point: Expr

    def apply(self, goal: Goal) -> list[Goal]:
        x, (value, formula) = _sides(self.fact, goal)
        plain = isinstance(value, Applied) and may_break(value) and not any(lineage(value)[1])
        require(plain and is_linear(value.args[0], x), "not a function of a linear argument")
        require(is_smooth(formula, x), "not smooth")
        return goal.lemma(
            Every.of(sense(formula, smooth=frozenset({x})), x, *self.fact.ends),
            sense(self.point),
            between(self.point, self.fact.ends[0], self.fact.ends[1], strictly=True),
            AtLeast(grade(value.func)(put(value.args[0], {x: self.point})), SMOOTH),
        )


def _sides(fact: Every, goal: Goal) -> tuple[Variable, tuple[Expr, Expr]]:
    require(isinstance(fact, Every) and fact in goal.context.facts, "not a forall fact")
    require(isinstance(fact.body, Equal) and not fact.slot.whole, "not an equation in a real variable")
    x = fresh(fact.slot, fact)
    return x, fact.opened(x).args
