"""Leibniz's rule misses a jump that moves, so an integral is parted there before it is differentiated."""

from sympy import Add, Basic, Expr, Mul, S

from symbolic_pensions.kernel.calculus import derivative, evaluated, held, shape
from symbolic_pensions.kernel.domain import conditions
from symbolic_pensions.kernel.terms import (
    Area,
    AtLeast,
    Binder,
    Branch,
    Greater,
    between,
    free,
    fresh,
    is_closed,
    subterms,
)
from symbolic_pensions.kernel.values import Abs, Term, Variable


def parted(term: Basic, x: Variable) -> Basic:
    """The same function of x. While a break that moves with x is inside its range, an integral is two."""
    if x not in free(term) or not term.args:
        return term
    if not isinstance(term, Binder):
        return term.func(*(parted(child, x) for child in term.args))
    y = fresh(term.slot, term, x)
    body = term.opened(y)
    if not isinstance(term, Area) or any(y in free(formula) for formula, _ in conditions(body)):
        return term
    lower, upper = term.ends
    for part in subterms(body, Term):
        gap, above, below = _sides(part)
        if {x, y} <= free(gap) and is_closed(part):
            rate = derivative(gap, y)
            if (
                rate.is_Rational
                and rate != 0
                and y not in free(root := y - gap / rate)
                and not conditions(part)
            ):
                before, after = (
                    body.xreplace({part: side}) for side in (below, above)[:: 1 if rate > 0 else -1]
                )
                halves = Area.of(before, y, lower, root), Area.of(after, y, root, upper)
                return Branch(between(root, lower, upper, strictly=True), held(Add, *halves), term)
    return term


def _sides(part: Basic) -> tuple[Expr, Expr, Expr]:
    """A gap, and the part's value where that is above 0 and where it is below."""
    operation, operands = shape(part)
    if operation is Abs:
        return evaluated(operands[0]), operands[0], held(Mul, S.NegativeOne, operands[0])
    if isinstance(part, Branch) and isinstance(part.args[0], Greater | AtLeast):
        return evaluated(part.args[0]).gap, part.args[1], part.args[2]
    return S.Zero, part, part
