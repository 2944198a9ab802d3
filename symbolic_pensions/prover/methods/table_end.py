"""The ages from which a life table is 0."""

from typing import Any

from sympy import Expr, S

from symbolic_pensions.kernel.context import Context
from symbolic_pensions.kernel.syntax import Kind
from symbolic_pensions.kernel.terms import AtLeast, Equal
from symbolic_pensions.kernel.values import Applied


def ends_of(function: Any, context: Context) -> list[Expr]:
    """The ages at which a life table is said to be 0."""
    sides = (fact.args for fact in context.facts if isinstance(fact, Equal | AtLeast) and S.Zero in fact.args)
    values = (side for pair in sides for side in pair if side.func == function and is_table(side))
    return [value.args[0] for value in values if context.evident(Equal(value))]


def is_table(term: Expr) -> bool:
    return isinstance(term, Applied) and term.regularity is Kind.LIFE_TABLE
