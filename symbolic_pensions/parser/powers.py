"""Estimates that refuse a huge power before sympy tries to work it out."""

import math
from fractions import Fraction
from functools import lru_cache

from sympy import Basic, Mul, binomial, cosh, exp, factorial, log, sinh
from sympy.core.function import AppliedUndef

MAX_EXPONENT = 2000
MAX_EXP_ARGUMENT = 10**6
MAX_FACTORS = 2000
MAX_ROOT = 10**4
_DIGITS_PER_FACTOR = 10
_HUGE = 1e300
_LARGEST_FACTORIAL = 170  # that a float can hold


def excess(expr: Basic) -> str | None:
    """Why `expr` is too large, if it is. Its parts must have passed already."""
    if isinstance(expr, factorial | binomial) and _size(expr.args[-1]) > MAX_FACTORS:
        return f"this {type(expr).__name__} has more than {MAX_FACTORS} factors"
    if _degree(expr) > MAX_EXPONENT or (expr.is_Pow and _size(expr.exp) > MAX_EXPONENT):
        return f"the exponents here come to more than {MAX_EXPONENT}"
    if isinstance(expr, exp | sinh | cosh) and _size(expr.args[0]) > MAX_EXP_ARGUMENT:
        return f"the argument of {type(expr).__name__} is larger than {MAX_EXP_ARGUMENT}"
    if expr.is_Pow and exact_value(expr.base) and (exact_value(expr.exp) or 1).denominator > MAX_ROOT:
        # sympy takes such a root by raising the number's prime factors to the numerator.
        return f"this takes more than a {MAX_ROOT}th root of a number; write b^y as exp(y*log(b))"
    return None


@lru_cache(maxsize=4096)
def exact_value(expr: Basic) -> Fraction | None:
    """The value of plain arithmetic on numbers, and None for anything else."""
    if expr.is_Rational:
        return Fraction(expr.p, expr.q)
    if not (expr.is_Add or expr.is_Mul or expr.is_Pow):
        return None
    values = [value for arg in expr.args if (value := exact_value(arg)) is not None]
    if len(values) < len(expr.args):
        return None
    if expr.is_Pow:
        base, exponent = values
        return base**exponent.numerator if exponent.denominator == 1 and (base or exponent > 0) else None
    return Fraction(sum(values) if expr.is_Add else math.prod(values))


@lru_cache(maxsize=4096)
def _degree(expr: Basic) -> float:
    """How many factors the longest term has once the powers are multiplied out. Numbers count by digits."""
    if expr.is_Rational:
        return math.log10(max(abs(expr.p), expr.q)) / _DIGITS_PER_FACTOR
    if expr.is_Pow:
        return _degree(expr.base) * max(1, _size(expr.exp))
    if expr.is_Mul:
        return sum(map(_degree, expr.args))
    if isinstance(expr, factorial | binomial):
        return _degree(expr.args[0]) * max(1, _size(expr.args[-1]))
    if isinstance(expr, exp):
        return _degree_of_exp(expr.args[0])
    if expr.is_Add:
        return max(map(_degree, expr.args))
    return max([1, *map(_degree, expr.args)])


def _degree_of_exp(argument: Basic) -> float:
    """sympy turns exp(y*log(b)) into b^y."""
    if isinstance(argument, log):
        return _degree(argument.args[0])
    if argument.is_Add:
        return max(map(_degree_of_exp, argument.args))
    if isinstance(argument, Mul):
        inner = max(map(_degree_of_exp, argument.args))
        has_log = any(factor.has(log) and not factor.is_Pow for factor in argument.args)
        return inner * max(1, _size(argument)) if has_log else inner
    return 1


@lru_cache(maxsize=4096)
def _size(expr: Basic) -> float:
    """Roughly the absolute value, with every name taken as 1 and no terms cancelling."""
    if (value := exact_value(expr)) is not None:
        return _clipped(abs(value))
    sizes = [_size(arg) for arg in expr.args]
    if expr.is_Add:
        return _clipped(sum(sizes))
    if expr.is_Mul:
        return _clipped(math.prod(sizes))
    if expr.is_Pow or isinstance(expr, exp):
        base, exponent = sizes if expr.is_Pow else (math.e, sizes[0])
        sign = math.prod(exact_value(factor) or 1 for factor in Mul.make_args(expr.args[-1]))
        return _exponential(math.log(base) * (exponent if sign > 0 else -exponent))
    if isinstance(expr, factorial):
        return _clipped(math.gamma(min(sizes[0], _LARGEST_FACTORIAL) + 1))
    if isinstance(expr, binomial):  # at most 2^n for whole 0 <= k <= n, and n^k
        return _exponential(min(sum(sizes) * math.log(2), sizes[1] * math.log(1 + sizes[0])))
    if isinstance(expr, sinh | cosh):
        return _exponential(sizes[0])
    if isinstance(expr, log):
        return max(1, abs(math.log(sizes[0])))
    return max([1, *sizes]) if isinstance(expr, AppliedUndef) else max(sizes, default=1)  # l(0) is not small


def _exponential(logarithm: float) -> float:
    return _clipped(math.exp(min(logarithm, math.log(_HUGE))))


def _clipped(size: float | Fraction) -> float:
    return float(min(max(size, 1 / _HUGE), _HUGE))
