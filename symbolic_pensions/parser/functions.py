"""The built-in functions of numbers, each built unevaluated."""

from collections.abc import Callable
from functools import partial

import sympy
from sympy import Add, Expr, Mul, S

from symbolic_pensions.parser.unevaluated import power

_AS_IN_SYMPY = (
    *("exp", "log", "sqrt", "floor", "ceiling", "sign", "factorial", "erf", "erfc"),
    *("sin", "cos", "tan", "cot", "sec", "csc", "asin", "acos", "atan"),
    *("sinh", "cosh", "tanh", "coth", "sech", "csch", "asinh", "acosh", "atanh"),
)


def _log_to_base(base: int, x: Expr) -> Expr:
    above, below = (sympy.log(number, evaluate=False) for number in (x, base))
    return Mul(above, power(below, S.NegativeOne), evaluate=False)


# By name, how each is built and how its arguments are written.
FUNCTIONS: dict[str, tuple[Callable[..., Expr], str]] = {
    **{name: (partial(getattr(sympy, name), evaluate=False), "x") for name in _AS_IN_SYMPY},
    "ln": (partial(sympy.log, evaluate=False), "x"),
    "abs": (partial(sympy.Abs, evaluate=False), "x"),
    "log10": (partial(_log_to_base, 10), "x"),
    "log2": (partial(_log_to_base, 2), "x"),
    "log1p": (lambda x: sympy.log(Add(1, x, evaluate=False), evaluate=False), "x"),
    "expm1": (lambda x: Add(sympy.exp(x, evaluate=False), -1, evaluate=False), "x"),
    "binomial": (partial(sympy.binomial, evaluate=False), "n, k"),
    "mod": (partial(sympy.Mod, evaluate=False), "x, divisor"),
}
