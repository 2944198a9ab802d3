"""The year of age in which a point lies, and the formula that a fact gives a function around that point."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

from sympy import Expr, S

from symbolic_pensions.kernel.analysis import Differentiate, Unbroken
from symbolic_pensions.kernel.calculus import derivative
from symbolic_pensions.kernel.context import Context
from symbolic_pensions.kernel.replacement import is_smooth
from symbolic_pensions.kernel.rules import Goal, Have, Instance, Rule
from symbolic_pensions.kernel.terms import (
    All,
    AtLeast,
    Branch,
    Equal,
    Every,
    Greater,
    between,
    free,
    fresh,
    put,
)
from symbolic_pensions.kernel.theorem import Proof
from symbolic_pensions.kernel.values import REAL
from symbolic_pensions.prover.methods.equations import prove_equation
from symbolic_pensions.prover.script import Script, from_facts
from symbolic_pensions.prover.search import Search
from symbolic_pensions.prover.shapes import closed, laws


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


def yearly_laws(function: Any, context: Context) -> Iterator[Every]:
    """The facts that give f(k + s), for whole k and for s from 0 to 1."""
    for fact in (fact for fact in laws(context, Every) if fact.slot.whole):
        year = fact.body
        sides = year.body.args if isinstance(year.body, Equal) else ()
        if year.ends == (0, 1) and function(fact.slot + year.slot) in sides:
            yield fact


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
            return script.finish(from_facts if order else partial(prove_equation, search=search, guesses=0))
        return None


def piece_at(function: Any, point: Expr, context: Context, inside: bool) -> Piece | None:
    """The formula that a fact gives the function at the point. With `inside`, it holds on both sides too."""
    s = context.fresh(REAL, point)
    for fact in yearly_laws(function, context):
        year = year_of(point, context, not inside, not inside)
        if year is not None and context.evident(between(year, *fact.ends)):
            formula = next(side for side in fact.at(year).opened(s).args if side != function(year + s))
            if isinstance(formula, Branch):
                formula = next((value for test, value in formula.cases if context.evident(test)), formula)
            law = Every.of(Equal(function(year + s), formula), s, S.Zero, S.One)
            if is_smooth(formula, s):
                return Piece(law, context.normal(point - year).term, (Instance(fact, year), Have(law)))
    for fact in laws(context, Equal) if inside else ():
        sides, (lower, upper) = fact.opened(s).args, fact.ends
        if not fact.slot.whole and function(s) in sides:
            formula = sides[1] if sides[0] == function(s) else sides[0]
            if is_smooth(formula, s) and context.evident(between(point, lower, upper, strictly=True)):
                law = Every.of(Equal(function(s), formula), s, lower, upper)
                return Piece(law, point, (Have(law),))
    return None
