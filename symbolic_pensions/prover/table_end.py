"""A life table that is 0 at one age is 0 from there on, so a range can drop its tail."""

from typing import Any

from sympy import Expr, S

from symbolic_pensions.kernel.context import Context
from symbolic_pensions.kernel.rules import Goal, Instance
from symbolic_pensions.kernel.syntax import Kind
from symbolic_pensions.kernel.terms import (
    Area,
    AtLeast,
    Equal,
    Total,
)
from symbolic_pensions.kernel.theorem import Proof
from symbolic_pensions.kernel.values import (
    Applied,
    is_infinite,
    lineage,
)
from symbolic_pensions.prover.shapes import laws, root_in
from symbolic_pensions.prover.tactics import Script, Search, attempt, closed, split_inside


def ends_of(function: Any, context: Context) -> list[Expr]:
    """The ages at which a life table is said to be 0."""
    sides = (fact.args for fact in context.facts if isinstance(fact, Equal | AtLeast) and S.Zero in fact.args)
    values = (side for pair in sides for side in pair if side.func == function and _is_table(side))
    return [value.args[0] for value in values if context.evident(Equal(value))]


def _is_table(term: Expr) -> bool:
    return isinstance(term, Applied) and term.regularity is Kind.LIFE_TABLE


def by_table_end(goal: Goal, search: Search) -> Proof | None:
    """Split a range where its table ends, so that the tail is seen to be 0."""
    context, formula = goal
    for fact in laws(context, Equal):  # one that says l(x) = 0 from some age on
        rule = Instance(fact, fact.ends[0])
        ends = (
            S.Zero in fact.body.args and any(map(_is_table, fact.body.args)) and not is_infinite(rule.point)
        )
        if ends and fact.at(rule.point) not in context.facts and (proof := attempt(rule, goal, search)):
            return proof
    for whole in closed(formula, (Area, Total)):
        x = context.fresh(whole.slot, whole)
        body = whole.opened(x)
        ages = ((a.args[0], end) for a in closed(body, Applied) for end in ends_of(lineage(a)[0], context))
        roots = [root for age, end in ages if (root := root_in(age - end, x)) is not None]
        for point in roots:
            last = all(context.evident(AtLeast(point, other)) for other in roots)
            if last and split_inside(script := Script(goal), whole, point, search):
                return script.finish(search)
    return None
