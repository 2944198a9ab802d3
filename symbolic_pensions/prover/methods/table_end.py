"""The ages from which a life table is 0."""

from collections.abc import Iterator
from typing import Any

from sympy import Expr, S

from symbolic_pensions.kernel.context import Context
from symbolic_pensions.kernel.syntax import Kind
from symbolic_pensions.kernel.terms import AtLeast, Binder, Equal
from symbolic_pensions.kernel.values import Applied, Floor, is_infinite, is_whole, lineage
from symbolic_pensions.prover.shapes import closed, laws, root_in


def ends_of(function: Any, context: Context) -> list[Expr]:
    """The ages at which a life table is said to be 0."""
    sides = (fact.args for fact in context.facts if isinstance(fact, Equal | AtLeast) and S.Zero in fact.args)
    values = (side for pair in sides for side in pair if side.func == function and is_table(side))
    ages = [value.args[0] for value in values if context.evident(Equal(value))]
    return list(dict.fromkeys([*ages, *ending_laws(function, context)]))


def ending_laws(function: Any, context: Context) -> Iterator[Expr]:
    """The ages from which a `forall` says that the function is 0."""
    for fact in laws(context, Equal):
        if fact.ends[1] == S.Infinity and not is_infinite(fact.ends[0]) and not fact.slot.whole:
            yield from fact.ends[:1] if {function(fact.slot), S.Zero} == set(fact.body.args) else ()


def last_points(whole: Binder, context: Context) -> list[Expr]:
    """The values of a range's variable at which a table in its body ends."""
    x = context.fresh(whole.slot, whole)
    values = closed(whole.opened(x), Applied)
    ages = ((value.args[0], end) for value in values for end in ends_of(lineage(value)[0], context))
    roots = (root for age, end in ages if (root := root_in(age - end, x)) is not None)
    points = (context.normal(root).term for root in roots)
    return list(dict.fromkeys(p if is_whole(p) or not x.whole else Floor(p) + 1 for p in points))


def is_table(term: Expr) -> bool:
    return isinstance(term, Applied) and term.regularity is Kind.LIFE_TABLE
