"""Valuing a pension in another form than the yearly life annuity."""

from collections.abc import Callable

from sympy import Basic, Expr, Symbol

from symbolic_pensions.actuarial.discrete.annuities import a_due
from symbolic_pensions.actuarial.quantity import Quantity
from symbolic_pensions.kernel.syntax import rebuild, substitute

__all__ = ["paid_as"]

_age = Symbol("age_at_first_payment", integer=True)


def paid_as(expr: Expr, annuity: Callable[[Expr], Expr]) -> Expr:
    """`expr` with `annuity(age)` wherever it, or a definition below it, has the life annuity `a_due(age)`."""
    if not _has_life_annuity(expr):
        raise ValueError(f"{expr} does not depend on the life annuity a_due, so there is nothing to replace")
    return _replaced(expr, annuity(_age))


def _has_life_annuity(expr: Basic) -> bool:
    return any(isinstance(name, a_due) or _has_life_annuity(name.body) for name in expr.atoms(Quantity))


def _replaced(expr: Basic, annuity: Expr) -> Basic:
    if isinstance(expr, a_due):
        return substitute(annuity, {**expr.changed, _age: expr.args[0]})
    if not _has_life_annuity(expr):
        return expr
    if isinstance(expr, Quantity):
        return _replaced(expr.definition, annuity)
    return rebuild(expr, [_replaced(arg, annuity) for arg in expr.args])
