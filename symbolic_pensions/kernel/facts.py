"""Facts about a function that have names. The kernel reads each as the formula that it stands for."""

from typing import Any

from sympy import Eq, Expr, Function, Piecewise, Symbol, oo, sympify
from sympy.core.function import UndefinedFunction
from sympy.logic.boolalg import Boolean

from symbolic_pensions.kernel.syntax import Kind, NamedFact, SmoothAt, as_lambda, forall, kind_of

_l, _k, _s = Function("l", real=True), Symbol("k", integer=True), Symbol("s", real=True)


def _between_whole_ages(name: str, value: Expr) -> type[NamedFact]:
    body = forall(Eq(_l(_k + _s), value), (_k, -oo, oo), (_s, 0, 1))
    return type(name, (NamedFact,), {"body": body, "parameters": (_l,)})


UniformDeaths = _between_whole_ages("uniform_deaths", (1 - _s) * _l(_k) + _s * _l(_k + 1))
# No finite force brings a table to 0, so nothing is said of the year in which it ends.
ConstantForce = _between_whole_ages(
    "constant_force", Piecewise((_l(_k) * (_l(_k + 1) / _l(_k)) ** _s, _l(_k + 1) > 0), (_l(_k + _s), True))
)


def about_table(fact: type[NamedFact], table: Any) -> Boolean:
    if not isinstance(table, UndefinedFunction):
        raise TypeError(f"{fact.__name__} takes a function by its name alone, as in {fact.__name__}(l)")
    if kind_of(table) is Kind.SMOOTH:
        raise ValueError(
            f"{fact.__name__}({table}) gives {table} a kink at each whole age, but it is smooth: "
            f'declare life_table({table}), or in Python function("{table}", kind="life_table")'
        )
    return fact(as_lambda(table))


def uniform_deaths(l: Any) -> Boolean:
    """The fact that the life table `l` is linear between whole ages."""
    return about_table(UniformDeaths, l)


def smooth_at(function: Any, point: Expr) -> Boolean:
    """The fact that a function has no jump or kink at `point`, and neither has any derivative of it."""
    if not isinstance(function, UndefinedFunction):
        raise TypeError("smooth_at takes a function by its name alone, and a point: smooth_at(l, x)")
    return SmoothAt(as_lambda(function), sympify(point, strict=True))
