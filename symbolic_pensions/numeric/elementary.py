"""Elementary functions of arrays and of dual numbers."""

from collections.abc import Callable
from functools import partial

import numpy as np

from symbolic_pensions.numeric.arithmetic import Arithmetic
from symbolic_pensions.numeric.duals import Dual, Number, divide, drift, primal, split, tag_of, where

# Each derivative, from the argument x, the function's value y, and f(name, argument) for other functions.
SLOPES: dict[str, Callable[[Number, Number, Callable[[str, Number], Number]], Number]] = {
    "exp": lambda x, y, f: y,
    "log": lambda x, y, f: divide(1, x),
    "sqrt": lambda x, y, f: divide(1, y * 2),
    "sin": lambda x, y, f: f("cos", x),
    "cos": lambda x, y, f: -f("sin", x),
    "tan": lambda x, y, f: 1 + y * y,
    "asin": lambda x, y, f: divide(1, f("sqrt", 1 - x * x)),
    "acos": lambda x, y, f: divide(-1, f("sqrt", 1 - x * x)),
    "atan": lambda x, y, f: divide(1, 1 + x * x),
    "sinh": lambda x, y, f: f("cosh", x),
    "cosh": lambda x, y, f: f("sinh", x),
    "tanh": lambda x, y, f: divide(2, 1 + f("cosh", x * 2)),
    "asinh": lambda x, y, f: divide(1, f("sqrt", x * x + 1)),
    "acosh": lambda x, y, f: divide(1, f("sqrt", x * x - 1)),
    "atanh": lambda x, y, f: divide(1, 1 - x * x),
}


def apply(arithmetic: Arithmetic, name: str, x: Number) -> Number:
    if not isinstance(x, Dual):
        return arithmetic.apply(name, x)
    value = apply(arithmetic, name, x.value)
    return Dual(x.tag, value, SLOPES[name](x.value, value, partial(apply, arithmetic)) * x.slope)


def power(arithmetic: Arithmetic, base: Number, exponent: Number) -> Number:
    tag = max(tag_of(base), tag_of(exponent))
    if not tag:
        return arithmetic.power(base, exponent)
    (b, db), (e, de) = split(base, tag), split(exponent, tag)
    value, changes = power(arithmetic, b, e), []
    if db is not None:
        lowered = e - 1 if tag_of(e) else np.where(e == 0, e, e - 1)  # x**0 has slope 0 at 0 too
        changes.append(power(arithmetic, b, lowered) * e * db)
    if de is not None:
        logarithm = apply(arithmetic, "log", where(primal(value) == 0, arithmetic.constant(1), b))
        changes.append(value * logarithm * de)
    return Dual(tag, value, sum(changes[1:], changes[0]))


def step(arithmetic: Arithmetic, name: str, x: Number) -> Number:
    """floor or sign."""
    plain = primal(x)
    value = arithmetic.apply(name, plain)
    if not isinstance(x, Dual):
        return value
    if name == "floor":
        return np.where((value == plain) & (drift(x) < 0), value - 1, value)
    return np.where(plain == 0, arithmetic.array(drift(x)), value)
