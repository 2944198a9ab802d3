"""Expressions made ready for evaluation, as a function of arrays."""

import math
import warnings
from collections.abc import Iterable, Mapping
from numbers import Integral
from typing import Any

import numpy as np
from sympy import Basic, Dummy, Expr, FunctionClass, Lambda, Symbol, SympifyError, Tuple, sympify
from sympy.core.function import UndefinedFunction

from symbolic_pensions.kernel.syntax import Defined
from symbolic_pensions.numeric.arguments import Arguments
from symbolic_pensions.numeric.arithmetic import Arithmetic, Array, Digits, Floats
from symbolic_pensions.numeric.errors import AccuracyWarning
from symbolic_pensions.numeric.evaluate import compute
from symbolic_pensions.numeric.frame import Frame, Run
from symbolic_pensions.numeric.translate import Translator, key


class Compiled:
    """`lambdify` for a search, which tries many bad values: it checks no assumption and looks for no row."""

    def __init__(self, args: Any, expr: Any, functions: Mapping[Any, Any] | None, digits: int | None) -> None:
        self.symbols = _symbols(args)
        if digits is not None and (
            isinstance(digits, bool) or not isinstance(digits, Integral) or digits < 1
        ):
            raise ValueError(f"digits must be a positive whole number, not {digits!r}")
        self.arithmetic: Arithmetic = (
            Floats() if digits is None else Digits(max(int(digits), Floats().digits))
        )
        self.several = isinstance(expr, tuple | list | Tuple)
        self.translator = Translator(self.symbols, _by_name(functions or {}), in_floats=digits is None)
        self.exprs = [_expression(each) for each in (expr if self.several else [expr])]
        self.formulas = list(map(self.translator, self.exprs))

    def __call__(self, /, *values: Any, **named: Any) -> Any:
        run = Run(self.arithmetic, compute)
        with np.errstate(all="ignore"), self.arithmetic.context():
            arguments = Arguments(self.symbols, self.arithmetic, values, named)
            if arguments.size:
                results = self.results(Frame(run, arguments.size, arguments.columns), arguments)
            else:
                results = [self.arithmetic.full(0, 0)] * len(self.formulas)
        for what, error in run.doubts.items():
            warnings.warn(f"{what} is good only to about {_rounded_up(error)}", AccuracyWarning, stacklevel=2)
        # The result of a lone sum or product is ours alone. Any other may be an argument, or be shared.
        copy = None if len(results) == 1 and self.formulas[0].op in ("add", "multiply") else True
        shaped = tuple(
            np.array(result, copy=copy, order="C").reshape(arguments.shape)[()] for result in results
        )
        return shaped if self.several else shaped[0]

    def results(self, frame: Frame, arguments: Arguments) -> list[Array]:
        return [frame.column(formula) for formula in self.formulas]


def _rounded_up(error: float) -> str:
    unit = 10.0 ** math.floor(math.log10(error)) if 0 < error < math.inf else 0
    return f"{math.ceil(error / unit) * unit if unit else error:.0e}"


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
