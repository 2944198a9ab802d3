"""`lambdify`: a sympy expression as a function of arrays, in floats or to any number of digits."""

import math
import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from numbers import Integral
from typing import Any

import numpy as np
from sympy import Basic, Dummy, Expr, FunctionClass, Lambda, Symbol, SympifyError, Tuple, sympify
from sympy.core.function import UndefinedFunction

from symbolic_pensions.kernel.syntax import Defined
from symbolic_pensions.numeric.arithmetic import Arithmetic, Array, Digits, Floats
from symbolic_pensions.numeric.errors import AccuracyWarning, DivergenceError
from symbolic_pensions.numeric.evaluate import compute
from symbolic_pensions.numeric.frame import Frame, Run
from symbolic_pensions.numeric.translate import Translator, key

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
    """
    symbols = _symbols(args)
    if digits is not None and (isinstance(digits, bool) or not isinstance(digits, Integral) or digits < 1):
        raise ValueError(f"digits must be a positive whole number, not {digits!r}")
    arithmetic: Arithmetic = Floats() if digits is None else Digits(max(int(digits), Floats().digits))
    several = isinstance(expr, tuple | list | Tuple)
    translate = Translator(symbols, _by_name(functions or {}), in_floats=digits is None)
    formulas = [translate(_expression(each)) for each in (expr if several else [expr])]

    def evaluate(*values: Any, **named: Any) -> Any:
        run = Run(arithmetic, compute)
        with np.errstate(all="ignore"), arithmetic.context():
            given = _in_order(symbols, values, named)
            arrays = [
                _numbers(arithmetic, symbol, value) for symbol, value in zip(symbols, given, strict=True)
            ]
            shape = _common_shape(symbols, arrays)
            columns = [(a if a.size == 1 or a.shape == shape else np.broadcast_to(a, shape)).ravel() for a in arrays]
            frame = Frame(run, math.prod(shape), dict(enumerate(columns)))
            results = [frame.column(each) if frame.size else arithmetic.full(0, 0) for each in formulas]
        for what, error in run.doubts.items():
            warnings.warn(f"{what} is good only to about {error:.0e}", AccuracyWarning, stacklevel=2)
        shaped = tuple(np.array(result).reshape(shape)[()] for result in results)
        return shaped if several else shaped[0]

    return evaluate


def _symbols(args: Any) -> list[Symbol]:
    symbols = list(args) if isinstance(args, Iterable) and not isinstance(args, str) else [args]
    if isinstance(args, set | frozenset) and len(args) > 1:
        raise TypeError("the arguments need an order: give a tuple, not a set")
    seen = set()
    for symbol in symbols:
        if not isinstance(symbol, Symbol):
            raise TypeError(f"an argument must be a sympy Symbol, not {symbol!r}")
        if key(symbol) in seen:
            raise ValueError(f"the argument {symbol} is listed twice")
        seen.add(key(symbol))
    return symbols


def _expression(expr: Any) -> Basic:
    try:
        converted = sympify(expr, strict=True)
    except SympifyError:
        converted = None
    if not isinstance(converted, Basic):
        raise TypeError(f"lambdify needs a sympy expression, not {expr!r}")
    return converted


def _by_name(functions: Mapping[Any, Any]) -> dict[str, Any]:
    named = {}
    for function, value in functions.items():
        if not isinstance(function, str | UndefinedFunction):
            raise TypeError(f"a key of `functions` is an arbitrary function such as l, not {function!r}")
        name = function if isinstance(function, str) else function.__name__
        if name in named:
            raise ValueError(f"the function {name} is given twice")
        if not callable(value) or (isinstance(value, Expr) and not isinstance(value, Lambda)):
            raise TypeError(f"{name} must be a table's function, a sympy Lambda or a callable, not {value!r}")
        named[name] = value if isinstance(value, UndefinedFunction) else _as_lambda(value)
    return named


def _as_lambda(value: Any) -> Any:
    """A sympy function such as exp, or a named quantity, is a formula and not code to call."""
    if isinstance(value, type) and issubclass(value, Defined):
        variables = tuple(Dummy() for _ in range(getattr(value, "arity", 1)))
    elif isinstance(value, FunctionClass):
        variables = (Dummy(),)
    else:
        return value
    return Lambda(variables, value(*variables))


def _in_order(symbols: list[Symbol], values: Sequence[Any], named: dict[str, Any]) -> list[Any]:
    rest = [symbol.name for symbol in symbols[len(values) :]]
    if len(values) > len(symbols) or sorted(rest) != sorted(named):
        names = ", ".join(symbol.name for symbol in symbols)
        raise TypeError(
            f"the function takes a value for each of ({names}), and got {len(values) + len(named)}"
        )
    return [*values, *(named[name] for name in rest)]


def _numbers(arithmetic: Arithmetic, symbol: Symbol, value: Any) -> Array:
    if isinstance(arithmetic, Floats) and getattr(value, "dtype", None) == np.intp:
        return np.asarray(value)  # whole ages serve as labels, and may never be needed as floats
    try:
        if value is not None and not np.iscomplexobj(value):
            return arithmetic.array(value)
    except (TypeError, ValueError):
        pass
    raise TypeError(f"{symbol} must be a real number or an array of them, not {value!r}")


def _common_shape(symbols: list[Symbol], arrays: list[Array]) -> tuple[int, ...]:
    try:
        return np.broadcast_shapes(*(array.shape for array in arrays))
    except ValueError:
        shapes = ", ".join(f"{symbol} {array.shape}" for symbol, array in zip(symbols, arrays, strict=True))
        raise ValueError(f"the shapes of the arguments do not broadcast: {shapes}") from None
