"""Working a year of age at a time: floors, and the facts that give a table between whole ages."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from sympy import Expr, Mul, S

from symbolic_pensions.kernel.analysis import Differentiate, Regroup, Unbroken
from symbolic_pensions.kernel.breaks import graded
from symbolic_pensions.kernel.calculus import derivative
from symbolic_pensions.kernel.context import Context
from symbolic_pensions.kernel.replacement import is_smooth
from symbolic_pensions.kernel.rules import Goal, Have, Instance, Replace, Rule
from symbolic_pensions.kernel.syntax import Kind
from symbolic_pensions.kernel.terms import (
    All,
    Area,
    AtLeast,
    Binder,
    Branch,
    Convergent,
    Equal,
    Every,
    Greater,
    Total,
    between,
    covered,
    free,
    fresh,
    put,
)
from symbolic_pensions.kernel.theorem import Proof
from symbolic_pensions.kernel.values import (
    REAL,
    Applied,
    Floor,
    Rejected,
    Variable,
    is_infinite,
    is_whole,
    lineage,
)
from symbolic_pensions.prover.convergence import prove_convergence
from symbolic_pensions.prover.equations import prove_equation
from symbolic_pensions.prover.shapes import laws, pieces, root_in
from symbolic_pensions.prover.tactics import Script, Search, attempt, by_arithmetic, closed, first, split


def year_of(point: Expr, context: Context, at_start: bool, at_end: bool) -> Expr | None:
    """The whole k for which the point lies between k and k + 1. The flags allow it to be at either one."""
    orders = (order.args for fact in context.facts for order in closed(fact, (Greater, AtLeast)))
    bounds = (pair for sides in orders for pair in (sides, sides[::-1]) if pair[0] in free(point))
    starts = [point, *(put(point, {variable: bound}) for variable, bound in bounds if not variable.whole)]
    years = [context.normal(start).divided().whole_part.term for start in starts]
    for year in dict.fromkeys([*years, *(year - 1 for year in years)]):
        after = (AtLeast if at_start else Greater)(point, year)
        if context.evident(All(after, (AtLeast if at_end else Greater)(year + 1, point))):
            return year
    return None


def _yearly_laws(function: Any, context: Context) -> Iterator[Every]:
    """The facts that give f(k + s), for whole k and for s from 0 to 1."""
    for fact in (fact for fact in laws(context, Every) if fact.slot.whole):
        year = fact.body
        if year.ends == (0, 1) and isinstance(year.body, Equal):
            yield from [fact] * (function(fact.slot + year.slot) in year.body.args)


@dataclass(frozen=True)
class Piece:
    """`law` gives a function by one formula on a range, and `point` is in it. `rules` make the law a fact."""

    law: Every
    point: Expr
    rules: tuple[Rule, ...] = ()

    def value(self, order: int) -> Expr:
        x = fresh(REAL, self.law, self.point)
        formula = self.law.opened(x).args[1]
        return put(derivative(formula, x) if order else formula, {x: self.point})

    def proof(self, goal: Goal, search: Search, order: int) -> Proof | None:
        """Of a goal about the function's value at the point, or about its derivative or grade."""
        law, rules = self.law, list(self.rules)
        if order:
            rules += [Unbroken(law, self.point), Differentiate(law)]
            law = Differentiate(law).result
        script = Script(goal)
        if all(script.add(rule, search.shallower) for rule in (*rules, Instance(law, self.point))):
            return script.finish(
                lambda last: prove_equation(last, search, rows=0) if not order else by_arithmetic(last)
            )
        return None


def piece_at(function: Any, point: Expr, context: Context, inside: bool) -> Piece | None:
    """The formula that a fact gives the function at the point. With `inside`, it holds on both sides too."""
    s = context.fresh(REAL, point)
    for fact in _yearly_laws(function, context):
        year = year_of(point, context, not inside, not inside)
        if year is not None and context.evident(between(year, *fact.ends)):
            formula = next(side for side in fact.at(year).opened(s).args if side != function(year + s))
            if isinstance(formula, Branch):
                formula = next((value for test, value in formula.cases if context.evident(test)), formula)
            law = Every.of(Equal(function(year + s), formula), s, S.Zero, S.One)
            if is_smooth(formula, s):
                return Piece(law, context.normal(point - year).term, (Instance(fact, year), Have(law)))
    for fact in laws(context, Equal) if inside else ():
        sides = fact.opened(s).args
        if (
            not fact.slot.whole
            and function(s) in sides
            and context.evident(between(point, fact.ends[0], fact.ends[1], strictly=True))
        ):
            formula = sides[sides[0] == function(s)]
            if is_smooth(formula, s):
                law = Every.of(Equal(function(s), formula), s, *fact.ends)
                return Piece(law, point, (Have(law),))
    return None


def by_smooth_piece(goal: Goal, search: Search) -> Proof | None:
    """For a goal that a function has no break at a point."""
    value = goal.formula.args[0]
    piece = piece_at(graded(value), value.args[0], goal.context, inside=True)
    return None if piece is None else piece.proof(goal, search, order=1)


def by_years(goal: Goal, search: Search) -> Proof | None:
    """Regroup each integral or sum that runs over several years, or several steps of a floor."""
    script, pending = Script(goal), list(closed(goal.formula, (Area, Total)))
    while pending:
        whole, context = pending.pop(), script.goal.context
        with suppress(Rejected):
            for period, start in _periods(whole, Goal(context, goal.formula)):
                lower, upper = whole.ends[0], whole.ends[1] + int(whole.slot.whole)
                count = None if upper == S.Infinity else context.normal((upper - lower) / period).term
                if is_whole(start) and (count is None or is_whole(count)):
                    if count != 1 and _regroup(script, Regroup(whole, period, count), search):
                        break
                elif isinstance(whole, Area):  # split off a broken year at either end
                    years = Floor(count) if is_whole(start) else Floor(start) + 1 - start
                    point = context.normal(lower + years * period).term
                    if is_inside(point, whole, context) and split(script, whole, point, search):
                        pending += [Area(*whole.args[:2], lower, point)] * is_whole(start)
                        pending += [Area(*whole.args[:2], point, upper)] * (not is_whole(start))
                        break
    return script.finish(search) if script.done else None


def is_inside(point: Expr, whole: Binder, context: Context) -> bool:
    """The range can be split there, and it is not just one of the ends."""
    ends = whole.ends[0], whole.ends[1] + int(whole.slot.whole)
    apart = all(is_infinite(end) or not context.normal(point - end).is_zero for end in ends)
    return apart and context.evident(between(point, *ends))


def _regroup(script: Script, rule: Regroup, search: Search) -> bool:
    return script.add(rule, search) and script.add(Replace(*rule.equation.args), search, by_arithmetic)


def _periods(whole: Binder, goal: Goal) -> Iterator[tuple[Expr, Expr]]:
    """The length of a year in the range's variable, and the age at which the range starts."""
    context, formula = goal
    x = context.fresh(whole.slot, whole)
    body, inside = whole.opened(x), context.assume(covered(whole, x, strictly=True))
    for part in closed(body, (Floor, Applied)):
        age = part.args[0]
        if isinstance(part, Applied) and not any(_yearly_laws(lineage(part)[0], context)):
            continue
        if root_in(age, x) is None or is_whole(age):
            continue
        pace = pieces(age, x)[x]
        sign = next((sign for sign in (1, -1) if context.evident(Greater(sign * pace))), 0)
        if sign and year_of(age, inside, True, isinstance(part, Applied)) is None:
            yield sign / pace, context.normal(put(age, {x: whole.ends[0]}) * sign).term
    for other in closed(formula, Total):  # the normal form sees to an integral over finitely many years
        if other != whole and (whole.slot.whole or whole.ends[1] == S.Infinity):
            for rule in () if any(ungrouped(whole, context)) else ungrouped(other, context):
                if rule.whole.func == whole.func and _values(rule.whole, x) == _values(whole, x):
                    yield rule.period, S.Zero


def _values(whole: Binder, x: Variable) -> set[Applied]:
    return {value for value in closed(whole.at(x + whole.ends[0]), Applied) if x in free(value)}


def ungrouped(whole: Binder, context: Context) -> Iterator[Regroup]:
    """For a sum of integrals or sums of one length: the regrouping of one long range that may give it."""
    k = context.fresh(whole.slot, whole)
    body = whole.opened(k)
    for inner in (factor for factor in Mul.make_args(body) if isinstance(factor, Area | Total)):
        lower, upper = inner.ends
        if isinstance(whole, Total) and upper != S.Infinity:
            period = context.normal(upper + int(inner.slot.whole) - lower).term
            s = context.fresh(inner.slot, body, k)
            endless = inner.of(body / inner * inner.opened(s), s, lower, S.Infinity)
            yield from [Regroup(put(endless, {k: whole.ends[0]}), period)] * (k not in free(period))


def by_regrouping(goal: Goal, search: Search) -> Proof | None:
    """A sum over the years converges, as the one long integral or sum does."""
    if not isinstance(goal.formula, Convergent):
        return None
    rules = ungrouped(goal.formula.args[0], goal.context)
    return first(attempt(rule, goal, search, lambda last: prove_convergence(last, search)) for rule in rules)


def ends_of(function: Any, context: Context) -> list[Expr]:
    """The ages at which a life table is said to be 0."""
    sides = (fact.args for fact in context.facts if isinstance(fact, Equal | AtLeast) and S.Zero in fact.args)
    values = (side for pair in sides for side in pair if side.func == function)
    zeros = (
        value for value in values if function.regularity is Kind.LIFE_TABLE and context.evident(Equal(value))
    )
    return [value.args[0] for value in zeros]


def by_table_end(goal: Goal, search: Search) -> Proof | None:
    """Split a range where its table ends, so that the tail is seen to be 0."""
    context, formula = goal
    for whole in closed(formula, (Area, Total)):
        x = context.fresh(whole.slot, whole)
        body = whole.opened(x)
        ages = ((a.args[0], end) for a in closed(body, Applied) for end in ends_of(lineage(a)[0], context))
        roots = [root for age, end in ages if (root := root_in(age - end, x)) is not None]
        for point in roots:
            last = all(context.evident(AtLeast(point, other)) for other in roots)
            if (
                last
                and is_inside(point, whole, context)
                and split(script := Script(goal), whole, point, search)
            ):
                return script.finish(search)
    return None
