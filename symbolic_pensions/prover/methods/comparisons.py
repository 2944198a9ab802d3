"""Differences that can be written as one integral or sum, whose sign may then be plain from its body."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import combinations, permutations

from sympy import Add, Expr, Mul, S, log

from symbolic_pensions.kernel.context import Context
from symbolic_pensions.kernel.rules import Goal
from symbolic_pensions.kernel.terms import (
    RANGES,
    Area,
    AtLeast,
    Binder,
    Greater,
    Prod,
    Relation,
    Total,
    Unequal,
    covered,
    mentions,
)
from symbolic_pensions.kernel.values import Rejected, Variable
from symbolic_pensions.prover.search import Search
from symbolic_pensions.prover.shapes import closed, equations, functions_in, outer_values

MOST_RANGES_COMPARED = 10
MOST_RIVALS = 4


@dataclass(frozen=True)
class Comparison:
    """high - low is the integral, sum or product `whole`, whose sign may be plain from its body."""

    high: Expr
    low: Expr
    whole: Binder
    antiderivative: Binder | None = None

    @property
    def reversed(self) -> "Comparison":
        x = Context().fresh(self.whole.slot, self.whole)
        return Comparison(
            self.low,
            self.high,
            self.whole.of(-self.whole.opened(x), x, *self.whole.ends),
            self.antiderivative,
        )


def until_rejected(comparisons: Iterator[Comparison]) -> Iterator[Comparison]:
    with suppress(Rejected):
        yield from comparisons


def _wholes(goal: Goal) -> list[Binder]:
    """The integrals, sums and products of the goal, and of the facts about its functions or symbols."""
    facts = [fact for fact in goal.context.facts if isinstance(fact, Relation) and mentions(fact, RANGES)]
    if mentions(goal.formula, RANGES):
        own = functions_in(goal.formula)
        facts = [fact for fact in facts if not own or own & functions_in(fact)]
    elif own := outer_values(goal.formula):
        facts = [fact for fact in facts if own & outer_values(fact)]
    wholes = dict.fromkeys(whole for f in (goal.formula, *facts) for whole in closed(f, RANGES))
    return list(wholes)[:MOST_RANGES_COMPARED]


def own_signs(goal: Goal, search: Search) -> Iterator[Comparison]:
    for whole in _wholes(goal):
        lower, upper = whole.ends
        if (
            isinstance(whole, Area)
            and upper != S.Infinity
            and not goal.context.evident(AtLeast(upper, lower))
        ):
            search.notes.needed.append(AtLeast(upper, lower))
            yield Comparison(S.Zero, whole, Area(whole.body, whole.slot, upper, lower))
        else:
            yield Comparison(whole, S.Zero, whole)


def gaps(goal: Goal, search: Search) -> Iterator[Comparison]:
    """The same body over the stretch by which two ranges differ."""
    context = goal.context

    def kinds(whole: Binder) -> set[object]:
        return {atom.kind for atom in context.normal(whole).atoms if isinstance(atom.term, Binder)}

    wholes = [whole for whole in _wholes(goal) if not isinstance(whole, Prod)]
    for a, b in combinations(wholes, 2):
        if a.func == b.func and (a.body == b.body or kinds(a) & kinds(b)):
            past = int(isinstance(a, Total))
            for start, stop in (
                pair for n in (0, 1) for pair in permutations((a.ends[n] + n * past, b.ends[n] + n * past))
            ):
                if (
                    start != stop
                    and start != S.Infinity
                    and (stop == S.Infinity or context.evident(AtLeast(stop, start)))
                ):
                    stretch = a.func(a.body, a.slot, start, stop - past)
                    yield Comparison(stretch, S.Zero, stretch)


def rivals(goal: Goal, search: Search) -> Iterator[Comparison]:
    """Two integrals or sums over one range, which the goal does not simply add or subtract."""
    added = {whole for _, whole in _linear(goal.formula.gap)} if isinstance(goal.formula, Relation) else set()
    wholes = list(closed(goal.formula, RANGES))[:MOST_RIVALS]
    for a, b in combinations(wholes, 2):
        x = goal.context.fresh(a.slot, a, b)
        if a.slot.whole != b.slot.whole:
            continue
        signs = (1, -1) if a.func != b.func else (1,)
        a, b = (_logarithm(whole, x, goal.context) if isinstance(whole, Prod) else whole for whole in (a, b))
        if a.func == b.func != Prod and a.ends == b.ends and not {a, b} <= added:
            for sign in signs:
                yield Comparison(a, sign * b, a.of(a.opened(x) - sign * b.opened(x), x, *a.ends))


def over_one_range(wholes: list[Binder], context: Context) -> Iterator[Comparison]:
    for a, b in combinations(wholes, 2):
        if (a.func, a.ends) == (b.func, b.ends):
            x = context.fresh(a.slot, a, b)
            yield Comparison(a, b, a.of(a.opened(x) - b.opened(x), x, *a.ends))


def _logarithm(whole: Prod, x: Variable, context: Context) -> Binder:
    """That of a product of positive factors, as a sum; or else the product."""
    body = whole.opened(x)
    positive = context.assume(covered(whole, x)).evident(Greater(body))
    return Total.of(log(body), x, *whole.ends) if positive else whole


def _linear(term: Expr) -> Iterator[tuple[Expr, Binder | None]]:
    """The term as a sum of multiples of integrals and sums, and of multiples of 1."""
    if isinstance(term, Area | Total):
        yield S.One, term
    elif isinstance(term, Add):
        yield from (pair for part in term.args for pair in _linear(part))
    elif (
        isinstance(term, Mul)
        and (factor := next((f for f in term.args if any(w for _, w in _linear(f) if w is not None)), None))
        is not None
    ):
        yield from ((term / factor * constant, whole) for constant, whole in _linear(factor))
    else:
        yield term, None


def weights(whole: Binder, x: Variable, goal: Goal) -> Iterator[tuple[Expr, Expr]]:
    """Bodies over the same range, each with its total: those that a fact gives, those of the goal, and 1."""
    for fact in equations(goal.context):
        for other, value in (fact.args, fact.args[::-1]):
            if other.func == whole.func and other.ends == whole.ends and value.func != other.func:
                yield other.opened(x), value
    for other in closed(goal.formula, whole.func):
        if other.ends == whole.ends and other != whole:
            yield other.opened(x), other
    if whole.ends[1] != S.Infinity:
        yield S.One, whole.ends[1] - whole.ends[0] + int(isinstance(whole, Total))


def merged(goal: Goal) -> Iterator[Comparison]:
    """All that is over one range as one integral or sum, perhaps with the other terms spread over it."""
    if not isinstance(goal.formula, Relation):
        return
    for gap in dict.fromkeys((goal.formula.gap, goal.formula.gap.as_numer_denom()[0])):
        terms = list(_linear(gap))
        x_of = {
            whole: goal.context.fresh(whole.slot, goal.formula) for _, whole in terms if whole is not None
        }
        for whole in {(w.func, w.ends): w for w in x_of}.values():
            x = x_of[whole]
            aligned = [(c, w, _aligned(w, whole, x, goal.context)) for c, w in terms if w is not None]
            body = Add(*(c * moved for c, _, moved in aligned if moved is not None))
            part = Add(*(c * w for c, w, moved in aligned if moved is not None))
            yield Comparison(part, S.Zero, whole.of(body, x, *whole.ends))
            if (rest := Add(*(c for c, w in terms if w is None))) != 0:
                for weight, total in weights(whole, x, goal):
                    if goal.context.evident(Unequal(total)):
                        yield Comparison(part, -rest, whole.of(body + rest * weight / total, x, *whole.ends))


def _aligned(other: Binder, whole: Binder, x: Variable, context: Context) -> Expr | None:
    """The body of `other` moved onto the range of `whole`, if the two are equally long."""
    shift = other.ends[0] - whole.ends[0]
    if isinstance(other, Area) and isinstance(whole, Total) and S.Infinity not in (*other.ends, *whole.ends):
        yearly = Area(other.body, other.slot, x + shift, x + shift + 1)
        return yearly if context.normal(other.ends[1] - whole.ends[1] - shift - 1).is_zero else None
    if other.func != whole.func or S.Infinity in (other.ends[1], whole.ends[1]):
        return other.at(x + shift) if other.func == whole.func and other.ends[1] == whole.ends[1] else None
    return other.at(x + shift) if context.normal(other.ends[1] - whole.ends[1] - shift).is_zero else None
