"""The rules about integrals, sums, products and derivatives."""

from dataclasses import dataclass

from sympy import Abs, Add, Expr, Pow, S, Symbol
from sympy.core.function import AppliedUndef

from symbolic_pensions.kernel.calculus import derivative, slope, specialised
from symbolic_pensions.kernel.domain import sense, signs
from symbolic_pensions.kernel.rules import Goal, Rule, changed_facts, require
from symbolic_pensions.kernel.terms import (
    RANGES,
    All,
    Area,
    AtLeast,
    Binder,
    Branch,
    Equal,
    Every,
    Formula,
    Given,
    Greater,
    Lim,
    Prod,
    Slot,
    Some,
    Total,
    Unequal,
    between,
    covered,
    declared,
    free,
    fresh,
    lineage,
    subterms,
)


def continuous(function: Binder) -> bool:
    """Where it makes sense, that is: no Branch in it tests its variable."""
    return all(function.slot not in free(branch.args[0]) for branch in subterms(function.body, Branch))


@dataclass(frozen=True)
class Fundamental(Rule):
    """For G the body of `span`: the integral of G' is G(upper) - G(lower), and its differences telescope.

    G is continuous on the closed range and differentiable inside it. At infinity, G(upper) is its limit.
    """

    span: Binder

    @property
    def equation(self) -> Equal:
        span, (lower, upper) = self.span, self.span.ends
        k = fresh(span.slot, span)
        steps = (
            slope(span) if isinstance(span, Area) else Total.of(span.at(k + 1) - span.at(k), k, lower, upper)
        )
        if upper == S.Infinity:
            return Equal(steps, Lim(span.body, span.slot, upper, S.NegativeOne) - span.at(lower))
        return Equal(steps, span.at(upper if isinstance(span, Area) else upper + 1) - span.at(lower))

    def apply(self, goal: Goal) -> list[Goal]:
        span = self.span
        require(isinstance(span, Area | Total), "not an integral or a sum")
        require(isinstance(span, Total) or continuous(span), "G may jump")
        x, (lower, upper) = goal.context.fresh(span.slot, span), span.ends
        g, moving = span.opened(x), frozenset({x})
        if isinstance(span, Total):
            regular: Formula = Every.of(sense(g), x, lower, upper + 1)
        else:
            inside = Given(covered(span, x, strictly=True), sense(g, smooth=moving))
            regular = Every.of(
                Given(covered(span, x), All(sense(g, moving), inside)), x, -S.Infinity, S.Infinity
            )
        return goal.lemma(
            sense(Every.of(All(), x, lower, upper)), regular, sense(self.equation), self.equation
        )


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
        return [Goal(context.assume(covered(left, x, strictly=True)), bodies)]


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
        if isinstance(whole, Prod):
            return [Goal(inside, formula.func(whole.opened(x)))]
        strict = isinstance(formula, Greater)
        ordered = AtLeast if isinstance(whole, Total) or not strict else Greater
        needed = (
            [ordered(upper, lower)] if upper != S.Infinity and (strict or isinstance(whole, Area)) else []
        )
        if not strict or not self.points:
            return [*goal.needs(*needed), Goal(inside, formula.func(whole.opened(x)))]
        require(all(p.is_integer for p in self.points) if x.is_integer else continuous(whole), "bad witness")
        needed += [All(sense(point), between(point, lower, upper)) for point in self.points]
        needed.append(Some(*(Greater(whole.at(point)) for point in self.points)))
        return [*goal.needs(*needed), Goal(inside, AtLeast(whole.opened(x)))]


@dataclass(frozen=True)
class Differentiate(Rule):
    """Smooth functions that are equal on a range, of more than one point, have equal derivatives there."""

    fact: Every

    @property
    def result(self) -> Every:
        x = fresh(self.fact.slot, self.fact)
        return Every.of(
            Equal(*(derivative(side, x) for side in self.fact.opened(x).args)), x, *self.fact.ends
        )

    def apply(self, goal: Goal) -> list[Goal]:
        fact = self.fact
        require(isinstance(fact, Every) and fact in goal.context.facts, "not a forall fact")
        require(
            isinstance(fact.body, Equal) and not fact.slot.is_integer, "not an equation in a real variable"
        )
        x, (lower, upper) = fresh(fact.slot, fact), fact.ends
        wide = All() if S.Infinity in (upper, -lower) else Greater(upper, lower)
        moving = frozenset({x})
        smooth = Every.of(
            All(sense(fact.opened(x), smooth=moving), sense(self.result.opened(x), moving)), x, *fact.ends
        )
        return goal.lemma(wide, smooth, self.result)


def admissible(function: Expr, value: Binder) -> Formula:
    """The body of `value` is smooth everywhere, and has the sign that `function` is declared to have."""
    require(not function.is_integer, "a function of whole numbers cannot be replaced")
    require(not value.slot.is_integer and len(function.args) == 1, "not a function of one real variable")
    x = fresh(value.slot, value)
    body = value.opened(x)
    require(continuous(value) and not any(_rough(part, x) for part in subterms(body, Expr)), "not smooth")
    return Every.of(
        All(sense(body, smooth=frozenset({x})), signed(body, function)), x, -S.Infinity, S.Infinity
    )


def _rough(part: Expr, x: Symbol) -> bool:
    """Its first derivative may exist, and yet the formula for a later one need not hold."""
    if _singular(part, {x}):
        return True
    inner = subterms(part.body, Expr) if isinstance(part, Area) and x in free(part) else ()
    return any(_singular(each, {s for s in free(each) if isinstance(s, Slot)}, nested=True) for each in inner)


def _singular(part: Expr, variables: set[Symbol], nested: bool = False) -> bool:
    """`nested` parts vary with a variable of integration, and have not been asked to be smooth in it."""
    if isinstance(part, RANGES):
        return bool(variables & free(part.body)) and (isinstance(part, Prod) or part.ends[1] == S.Infinity)
    if isinstance(part, Pow) and not part.exp.is_Integer and 0 in signs(part.base):
        return bool(variables & free(part.base) and (nested or part.exp.is_integer))
    return nested and isinstance(part, Abs | Branch) and bool(variables & free(part.args[0]))


def signed(value: Expr, like: Expr) -> Formula:
    """The value has a sign that the declaration of `like` allows."""
    allowed = declared(like)
    if len(allowed) == 3:
        return All()
    for relation in (Equal, Unequal, Greater, AtLeast):
        if relation.signs == allowed:
            return relation(value)
    return (AtLeast if 0 in allowed else Greater)(S.Zero, value)


@dataclass(frozen=True)
class Define(Rule):
    """The fact says f(x) = body for all x: put the body for f, and its derivatives for those of f."""

    fact: Every

    def apply(self, goal: Goal) -> list[Goal]:
        fact = self.fact
        require(isinstance(fact, Every) and fact in goal.context.facts, "not a forall fact")
        require(fact.ends == (-S.Infinity, S.Infinity) and isinstance(fact.body, Equal), "not a definition")
        sides = [
            side for side in fact.body.args if isinstance(side, AppliedUndef) and side.args == (fact.slot,)
        ]
        require(sides and not any(lineage(sides[0])[1]) and fact.body.gap != 0, "not a definition")
        x = goal.context.fresh(fact.slot, fact)
        applied = sides[0].func(x)
        value = Every.of(next(side for side in fact.opened(x).args if side != applied), x, *fact.ends)
        regular = admissible(applied, value)

        def change(formula: Formula) -> Formula:
            return specialised(formula, {}, {applied.func: value})  # type: ignore[no-any-return]

        return [
            *goal.needs(regular),
            Goal(changed_facts(goal.context.assume(regular), change), change(goal.formula)),
        ]
