"""A life table that is 0 at one age is 0 from there on, so a range can drop its tail."""

from typing import Any

from sympy import Expr, S

from symbolic_pensions.kernel.context import Context
from symbolic_pensions.kernel.rules import Goal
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
    lineage,
)
from symbolic_pensions.prover.shapes import root_in
from symbolic_pensions.prover.tactics import Script, Search, closed, split_inside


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
            if last and split_inside(script := Script(goal), whole, point, search):
                return script.finish(search)
    return None
