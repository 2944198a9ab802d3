"""Functions that fall, as a life table does, though they are not declared to be one."""

from collections.abc import Iterator
from typing import Any

from sympy import Expr, S

from symbolic_pensions.kernel.context import Context
from symbolic_pensions.kernel.tails import Parts
from symbolic_pensions.kernel.terms import Area, AtLeast, Greater, Total, free, subterms
from symbolic_pensions.kernel.values import Applied, Variable, lineage
from symbolic_pensions.prover.methods.table_end import is_table
from symbolic_pensions.prover.shapes import closed, laws, moving_values, order_of


def falling_functions(context: Context) -> Iterator[tuple[Any, Expr]]:
    """Each function whose derivative a fact keeps from being positive, and the age from which it does."""
    for fact in laws(context, (AtLeast, Greater)):
        for value in subterms(fact.body, Applied):
            if value.args == (fact.slot,) and order_of(value) == 1 and fact.ends[1] == S.Infinity:
                x = context.fresh(fact.slot, fact)
                if context.assume(fact.opened(x)).entails(AtLeast(S.Zero, value.func(x)), -1):
                    yield lineage(value)[0], fact.ends[0]


def falling_factors(body: Expr, x: Variable, context: Context) -> list[Expr]:
    """The values of falling functions in the body, and the integrals from x on."""
    falling = {function for function, _ in falling_functions(context)}
    values = moving_values(body, x)
    tails = (
        whole for whole in closed(body, Area) if whole.ends[1] == S.Infinity and x in free(whole.ends[0])
    )
    return list(dict.fromkeys([*tails, *(v for v in values if v.func in falling or is_table(v))]))


def parts_rule(weight: Expr, falling: Expr, x: Variable, start: Expr, **options: bool) -> Parts:
    kind = Total if x.whole else Area
    return Parts(kind.of(weight, x, start, S.Infinity), kind.of(falling, x, start, S.Infinity), **options)
