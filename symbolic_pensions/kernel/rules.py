"""The rules of logic and algebra. A rule turns a goal into the goals that are enough to prove it.

Every goal makes sense under its facts. So a rule that brings in a term first asks for that term's conditions.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from itertools import count
from typing import Any, NamedTuple

from sympy import Basic, Expr

from symbolic_pensions.kernel.context import Context
from symbolic_pensions.kernel.domain import conditions, sense, surviving
from symbolic_pensions.kernel.polynomial import total
from symbolic_pensions.kernel.terms import (
    RANGES,
    All,
    Binder,
    Branch,
    Equal,
    Every,
    Formula,
    Given,
    HasLimit,
    Tends,
    between,
    free,
    mentions,
    negation,
    put,
)
from symbolic_pensions.kernel.values import Rejected, Variable, is_whole, require

Change = Callable[[Basic], Any]


class Goal(NamedTuple):
    context: Context
    formula: Formula

    def needs(self, *formulas: Formula) -> Iterator["Goal"]:
        """A goal for each formula, with those before it as facts."""
        return (Goal(self.context.assume(*formulas[:n]), formula) for n, formula in enumerate(formulas))

    def given(self, *facts: Formula) -> "Goal":
        return Goal(self.context.assume(*facts), self.formula)

    def lemma(self, *formulas: Formula) -> list["Goal"]:
        """Prove all but the last formula, which follows from them, and go on with them all as facts."""
        return [*self.needs(*formulas[:-1]), self.given(*formulas)]


class Rule:
    def apply(self, goal: Goal) -> list[Goal]:
        raise NotImplementedError

    def belongings(self) -> tuple[object, ...]:
        return tuple(vars(self).values())


def terms_of(part: object) -> Iterator[Basic]:
    """Every term that a rule brings along."""
    if isinstance(part, Basic):
        yield part
    elif isinstance(part, Rule | tuple):
        inner = part.belongings() if isinstance(part, Rule) else part
        yield from (term for each in inner for term in terms_of(each))
    else:
        require(part is None or isinstance(part, int), "a rule holds something that is not a term")


@dataclass(frozen=True)
class Arithmetic(Rule):
    """The goal is a fact, or follows from the facts by z3. Effort is 0, 1 or 2."""

    effort: int = 0

    def apply(self, goal: Goal) -> list[Goal]:
        require(
            self.effort in (0, 1, 2) and goal.context.entails(goal.formula, self.effort), "does not follow"
        )
        return []


@dataclass(frozen=True)
class Collect(Rule):
    """lhs = rhs, as the numerator of lhs - rhs is a sum of multiples of equations that are facts."""

    multiples: tuple[tuple[Expr, Equal], ...] = ()

    def apply(self, goal: Goal) -> list[Goal]:
        context, formula = goal
        require(isinstance(formula, Equal), "not an equation")
        require(
            all(isinstance(row, Equal) and row in context.facts for _, row in self.multiples), "not a fact"
        )
        rows = (
            context.normal(factor) * context.normal(row.gap).fraction[0] for factor, row in self.multiples
        )
        require((context.normal(formula.gap).fraction[0] - total(rows)).is_zero, "the terms do not cancel")
        return list(goal.needs(*(sense(factor) for factor, _ in self.multiples)))


@dataclass(frozen=True)
class Have(Rule):
    """Prove a lemma, and then use it."""

    lemma: Formula

    def apply(self, goal: Goal) -> list[Goal]:
        return [*goal.needs(sense(self.lemma), self.lemma), goal.given(sense(self.lemma), self.lemma)]


@dataclass(frozen=True)
class Cases(Rule):
    """Prove the goal where the test holds, and where it does not."""

    test: Formula

    def apply(self, goal: Goal) -> list[Goal]:
        cases = (goal.given(sense(self.test), case) for case in (self.test, negation(self.test)))
        return [*goal.needs(sense(self.test)), *cases]


@dataclass(frozen=True)
class Introduce(Rule):
    """Prove each part of a conjunction, assume a guard, or take any value in the range of a `forall`."""

    def apply(self, goal: Goal) -> list[Goal]:
        context, formula = goal
        if isinstance(formula, All):
            return list(goal.needs(*formula.args))
        if isinstance(formula, Given):
            return [Goal(context.assume(formula.args[0]), formula.args[1])]
        require(isinstance(formula, Every), "nothing to introduce")
        x = context.fresh(formula.slot, formula)
        return [Goal(context.assume(between(x, *formula.ends)), formula.opened(x))]


@dataclass(frozen=True)
class Instance(Rule):
    """A `forall` fact holds at a point of its range."""

    fact: Every
    point: Expr

    def apply(self, goal: Goal) -> list[Goal]:
        require(isinstance(self.fact, Every) and self.fact in goal.context.facts, "not a forall fact")
        require(is_whole(self.point) or not self.fact.slot.whole, "the point is not a whole number")
        return goal.lemma(sense(self.point), between(self.point, *self.fact.ends), self.fact.at(self.point))


@dataclass(frozen=True)
class Replace(Rule):
    """Put a term for an equal one, in the goal and in the facts. A bound variable is never replaced."""

    old: Expr
    new: Expr

    def apply(self, goal: Goal) -> list[Goal]:
        require(not self.old.is_Number, "a number cannot be replaced")
        require(is_whole(self.new) or not is_whole(self.old), "a whole number needs a whole number")
        equation, change = Equal(self.old, self.new), partial(put, values={self.old: self.new})
        before = goal.context.assume(sense(equation))
        formula = changed_goal(goal.formula, change, before, equation)
        context = changed_facts(before, change).assume(equation)
        return [*goal.needs(sense(equation), equation), Goal(context, formula)]


@dataclass(frozen=True)
class Generalise(Rule):
    """What holds with a new symbol for each term, in the goal and in the facts, holds of the terms."""

    terms: tuple[Expr, ...]

    def names(self, goal: Goal) -> dict[Expr, Variable]:
        taken = {s.name for term in (goal.formula, *goal.context.facts, *self.terms) for s in free(term)}
        unused = (name for n in count() if (name := f"term {n}") not in taken)
        return {term: Variable(next(unused), is_whole(term)) for term in self.terms}

    def apply(self, goal: Goal) -> list[Goal]:
        require(all(isinstance(term, (*RANGES, Branch)) for term in self.terms), "not a range or a Piecewise")
        change = partial(put, values=self.names(goal))
        context = changed_facts(goal.context, change)
        return [Goal(context, changed_goal(goal.formula, change, context, *self.terms))]


def changed_goal(formula: Formula, change: Change, context: Context, *brought: Basic) -> Formula:
    """A formula that is still to be shown, after a substitution that brings in some terms.

    That a limit exists says that its body makes sense on the way, and a substitution must not cancel that.
    """
    result: Formula = change(formula)
    if result != formula and mentions(formula, (HasLimit, Tends)):
        binder = formula.args[0] if isinstance(formula, HasLimit | Tends) else formula
        if isinstance(binder, Binder):
            x = context.fresh(binder.slot, formula, *brought)
            check = changed_body if binder is not formula else changed_goal
            check(binder.opened(x), change, context, x, *brought)
        else:
            for part in formula.args:
                changed_goal(part, change, context, *brought)
    return result


def changed_body(body: Expr, change: Change, context: Context, x: Variable, *brought: Basic) -> Expr:
    """The body of a limit in x after a substitution. Wherever it then makes sense, the old one does."""
    result = change(body)
    kept = surviving(body, result)
    known = context.assume(*(formula for formula, technical in kept if not technical))
    for formula, technical in conditions(body):
        needed = changed_goal(formula, change, context, x, *brought)
        require((needed, technical) in kept or known.evident(needed), "a condition of a limit would be lost")
    return result


def changed_facts(context: Context, change: Change) -> Context:
    """The facts after a change that keeps them true. One that cannot be written any more is dropped."""
    result = context
    while result.parent is not None:
        result = result.parent
    for fact in context.facts:
        with suppress(Rejected):
            result = result.assume(change(fact))
    return result


@dataclass(frozen=True)
class Induction(Rule):
    """A `forall` over whole numbers holds at one end of its range, and carries over to the next number."""

    upward: bool = True

    def apply(self, goal: Goal) -> list[Goal]:
        context, formula = goal
        require(isinstance(formula, Every) and formula.slot.whole, "not a forall over whole numbers")
        lower, upper = formula.ends
        start, step = (lower, 1) if self.upward else (upper, -1)
        require(is_whole(start), "the range does not start at a whole number")
        k = context.fresh(formula.slot, formula)
        spans = between(k, lower, upper), between(k + step, lower, upper)
        first, then = (
            changed_goal(formula.opened(k), partial(put, values={k: point}), context, k, start)
            for point in (start, k + step)
        )
        return [
            Goal(context.assume(between(start, lower, upper)), first),
            Goal(context.assume(*spans, formula.opened(k)), then),
        ]
