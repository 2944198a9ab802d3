"""Substitution that refuses a huge number beforehand: nothing can interrupt the working out of one."""

from collections.abc import Mapping
from math import log2, prod
from typing import Any, NamedTuple

from sympy import Add, Basic, Lambda, Mul, Pow, binomial, exp, factorial, gamma, log
from sympy.core.function import AppliedUndef

from symbolic_pensions.kernel.syntax import substitute

_MOST_BITS = 200_000
_GREATEST_HEIGHT, _MOST_HEIGHT_BITS = 1e100, 400  # estimates stop here, so that they stay within floats


def put(expr: Basic, values: Mapping[Any, Any]) -> Basic:
    """As `substitute`, but it raises OverflowError where that could take long."""
    require_moderate(expr, values)
    return substitute(expr, values)


def require_moderate(expr: Basic, values: Mapping[Any, Any]) -> None:
    _size(expr, {old: new if isinstance(new, Lambda) else _size(new, {}) for old, new in values.items()})


class _Size(NamedTuple):
    """Estimates for a formula. A name counts as 1."""

    bits: float = 0  # in all its numbers
    height: float = 1  # the larger of its numerator and denominator
    is_number: bool = False
    has_log: bool = False  # as a term or a factor


def _size(expr: Any, known: Mapping[Any, Any]) -> _Size:
    if getattr(expr, "is_Rational", False):
        height = max(abs(expr.p), expr.q)
        return _Size(log2(height), float(min(height, _GREATEST_HEIGHT)), True)
    if not isinstance(expr, Basic) or not expr.args:
        return _Size(*known.get(expr, ()))
    sizes = [_size(arg, known) for arg in expr.args]
    if isinstance(expr, AppliedUndef) and isinstance(formula := known.get(expr.func), Lambda):
        return _size(formula.expr, dict(zip(formula.variables, sizes, strict=False)))
    bits, heights = sum(size.bits for size in sizes), [size.height for size in sizes]
    height = sum(heights) if isinstance(expr, Add) else prod(heights) if expr.is_Mul else max(heights)
    is_number = all(size.is_number for size in sizes) and not isinstance(expr, AppliedUndef)
    if isinstance(expr, Pow) and sizes[1].is_number:
        bits, height = sizes[0].bits * heights[1], 2 ** min(log2(heights[0]) * heights[1], _MOST_HEIGHT_BITS)
    elif isinstance(expr, factorial | gamma | binomial) and sizes[-1].is_number:
        bits, height = height * log2(height), 2 ** min(height * log2(height), _MOST_HEIGHT_BITS)
    elif isinstance(expr, exp):  # sympy makes exp(n*log(b)) a power
        bits, height = bits * height if sizes[0].has_log else 0, 1
    if bits > _MOST_BITS:
        raise OverflowError("a number is too large to work out exactly")
    has_log = isinstance(expr, log) or (isinstance(expr, Add | Mul) and any(size.has_log for size in sizes))
    return _Size(bits, min(height, _GREATEST_HEIGHT), is_number, has_log)
