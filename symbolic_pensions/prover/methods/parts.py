"""Integration and summation by parts, which turns an insurance into an annuity."""

from contextlib import suppress

from sympy import Add, Basic, Expr, S

from symbolic_pensions.kernel.analysis import steps
from symbolic_pensions.kernel.calculus import derivative
from symbolic_pensions.kernel.context import Context
from symbolic_pensions.kernel.polynomial import product
from symbolic_pensions.kernel.terms import Area, Binder, Lim, Total, covered, free, put, subterms
from symbolic_pensions.kernel.values import Applied, Rejected, Variable, lineage
from symbolic_pensions.prover.methods.limits import limit_value
from symbolic_pensions.prover.search import Search
from symbolic_pensions.prover.shapes import closed, moving_values, tidy, writable


def weight_of(whole: Binder, value: Expr, x: Variable, context: Context) -> Expr | None:
    """The w for which the body is w times the derivative, or the difference, of a function's value."""
    inside = context.assume(covered(whole, x))
    change = inside.normal(steps(whole.of(value, x, *whole.ends)).opened(x))
    if change.is_zero:
        return None
    ratio = inside.normal(whole.opened(x)) * change.inverse
    weight = tidy(ratio)
    moving = (lineage(other)[0] for other in subterms(weight, Applied) if x in free(other))
    return weight if writable(ratio) and value.func not in moving else None


def parts_forms(term: Basic, context: Context, search: Search) -> dict[Expr, Expr]:
    """For each integral or sum over the change in a function, what it equals by parts."""
    forms = {}
    for whole in closed(term, (Area, Total)):
        x = context.fresh(whole.slot, term)
        for value in moving_values(whole.opened(x), x):
            with suppress(Rejected):
                weight = weight_of(whole, value, x, context)
                if weight is not None and not any(moving_values(weight, x)):
                    forms[whole] = _by_parts(whole, weight, value, x, context, search)
    return forms


def _by_parts(
    whole: Binder, weight: Expr, value: Expr, x: Variable, context: Context, search: Search
) -> Expr:
    lower, upper = whole.ends
    before = put(weight, {x: x - int(x.whole)})
    rise = weight - before if x.whole else derivative(weight, x)
    rest = context.assume(covered(whole, x)).normal(rise * value).by(x)
    if upper == S.Infinity:
        top = limit_value(Lim.of(before * value, x, upper, S.NegativeOne), context, search)
    else:
        top = put(before * value, {x: upper + int(x.whole)})
    if top is None:
        raise Rejected("no limit was found")
    wholes = (
        tidy(constant) * whole.of(product(monomial).term, x, *whole.ends)
        for monomial, constant in rest.items()
    )
    return top - put(before * value, {x: lower}) - Add(*wholes)
