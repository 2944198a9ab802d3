"""`lambdify`: a sympy expression as a function of arrays, in floats or to any number of digits."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

from sympy import Symbol

from symbolic_pensions.numeric.errors import AccuracyWarning, DivergenceError
from symbolic_pensions.numeric.explained import Explained

__all__ = ["AccuracyWarning", "DivergenceError", "lambdify"]


def lambdify(
    args: Symbol | Iterable[Symbol],
    expr: Any,
    functions: Mapping[Any, Any] | None = None,
    digits: int | None = None,
) -> Callable[..., Any]:
    """A function of `args` that evaluates `expr`, or each of a tuple of expressions, and broadcasts.

    `functions` gives each arbitrary function as a table's function, a sympy Lambda or a vectorised callable.
    The result is in floats, with quadrature good to 1e-10, or with `digits` in mpmath to that many digits.
    It warns with AccuracyWarning when it falls short, and raises DivergenceError where there is no value.
    It warns with AssumptionWarning when values break what a model assumes, such as x < r.
    """
    return Explained(args, expr, functions, digits)
