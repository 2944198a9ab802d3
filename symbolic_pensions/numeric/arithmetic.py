"""The two kinds of number: arrays of floats, and object arrays of mpmath numbers.

Both are real. What is undefined is nan or infinite, and raises nothing.
"""

from collections.abc import Callable
from contextlib import AbstractContextManager
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from numbers import Rational
from typing import Any

import mpmath
import numpy as np
from mpmath import libmp, mp, mpf

Array = Any
SPARE_DIGITS = 10
# mpmath would try to write out the exponent of exp(exp(1000)).
LARGEST_EXPONENT_BITS = 64


@dataclass(frozen=True)
class Floats:
    digits: int = 10  # promised by quadrature
    epsilon = 2.0**-52
    tolerance = 1e-10
    order = 20  # of the quadrature rule
    most_panels = 1024  # that one integral may have unsettled at a time, beyond those between its kinks

    def context(self) -> AbstractContextManager[Any]:
        return np.errstate(all="ignore")

    def array(self, values: Any) -> Array:
        return np.asarray(values, dtype=float)

    def constant(self, value: Fraction | float) -> Array:
        try:
            return np.array([float(value)])
        except OverflowError:
            return np.array([np.inf if value > 0 else -np.inf])

    def full(self, shape: Any, value: float) -> Array:
        return np.full(shape, value, dtype=float)

    def finite(self, values: Array) -> Array:
        return np.isfinite(values)

    def apply(self, name: str, values: Array) -> Array:
        return getattr(np, name)(values)

    def nearest_whole(self, values: Array) -> Array:
        return np.rint(values)

    def power(self, base: Array, exponent: Array) -> Array:
        return base ** (exponent[0] if len(exponent) == 1 else exponent)

    def matrix(self, entries: Array) -> Array:
        """`entries` in the form that `transform` takes."""
        return np.ascontiguousarray(entries, dtype=float)

    def transform(self, rows: Array, matrix: Array) -> Array:
        return rows @ matrix

    def polynomial(self, coefficients: Array, which: Array, x: Array) -> Array:
        """Row `which` of the coefficients, constant first, at x in [-1, 1]."""
        total = np.zeros(len(x))
        for column in np.ascontiguousarray(coefficients.T[::-1]):
            total *= x
            total += column.take(which)
        return total


@dataclass(frozen=True)
class Digits:
    """Arithmetic in mpmath. It must run inside `context()`."""

    digits: int
    quadrature_digits: int | None = None  # if the integrands are not good for all the digits
    most_panels = 96

    @cached_property
    def epsilon(self) -> Any:
        return mpf(10) ** -(self.digits + SPARE_DIGITS)

    @cached_property
    def tolerance(self) -> Any:
        return mpf(10) ** -(self.quadrature_digits or self.digits)

    @property
    def order(self) -> int:
        return min((self.quadrature_digits or self.digits) // 4 * 4 + 12, 64)

    def context(self) -> AbstractContextManager[Any]:
        return mp.workdps(self.digits + SPARE_DIGITS)  # type: ignore[no-any-return]

    def array(self, values: Any) -> Array:
        return np.asarray(elementwise(_to_mpf, np.asarray(values, dtype=object)), dtype=object)

    def constant(self, value: Fraction | float) -> Array:
        return np.array([_to_mpf(value)], dtype=object)

    def full(self, shape: Any, value: float) -> Array:
        return np.full(shape, mpf(value), dtype=object)

    def finite(self, values: Array) -> Array:
        return elementwise(_is_finite, values).astype(bool)

    def apply(self, name: str, values: Array) -> Array:
        return elementwise(_exp if name == "exp" else real_valued(getattr(mpmath, name)), values)

    def nearest_whole(self, values: Array) -> Array:
        return elementwise(mpmath.nint, values)

    def power(self, base: Array, exponent: Array) -> Array:
        if len(base) == 1 < len(exponent) and 0 < base[0] < np.inf and base[0] != 1:
            logarithm = mpmath.log(base[0])
            return elementwise(
                lambda n: base[0] ** n if _is_small_whole(n) else _exp(n * logarithm), exponent
            )
        return elementwise(real_valued(_power), base, exponent)

    # Linear algebra runs on whole numbers, scaled row by row: some twenty times faster than on mpf.

    @property
    def _bits(self) -> int:
        return 4 * (self.digits + SPARE_DIGITS)

    def matrix(self, entries: Array) -> Array:
        bits = self._bits
        return elementwise(lambda entry: libmp.to_fixed(entry._mpf_, bits), entries)

    def transform(self, rows: Array, matrix: Array) -> Array:
        whole, shifts, finite = self._scaled(rows)
        result = elementwise(_from_whole, whole.dot(matrix), -shifts[:, None] - self._bits)
        result[~finite] = rows[~finite].sum(axis=1, keepdims=True)
        return result

    def polynomial(self, coefficients: Array, which: Array, x: Array) -> Array:
        whole, shifts, finite = self._scaled(coefficients)
        total, point, bits = 0, self.matrix(x), self._bits
        for column in whole.T[::-1]:
            total = (total * point >> bits) + column[which]
        return np.where(finite[which], elementwise(_from_whole, total, -shifts[which]), mpmath.nan)

    def _scaled(self, rows: Array) -> tuple[Array, Array, Array]:
        """Whole numbers, the power of two by which each row was multiplied, and which rows are finite."""
        whole, shifts, finite = [], [], []
        for row in rows:
            raw = [value._mpf_ for value in row]
            finite.append(all(mantissa or not exponent for _, mantissa, exponent, _ in raw))
            shifts.append(self._bits - max((e + size for _, mantissa, e, size in raw if mantissa), default=0))
            whole.append([libmp.to_fixed(value, shifts[-1]) if value[1] else 0 for value in raw])
        return np.array(whole, dtype=object), np.array(shifts, dtype=object), np.array(finite)


Arithmetic = Floats | Digits


def elementwise(function: Callable[..., Any], *arrays: Array) -> Array:
    return np.frompyfunc(function, len(arrays), 1)(*arrays)


def real_valued(function: Callable[..., Any]) -> Callable[..., Any]:
    """An mpmath function with nan for its complex values and its poles."""

    def real(*args: Any) -> Any:
        try:
            value = function(*args)
        except (ValueError, ZeroDivisionError):
            return mpmath.nan
        return value if isinstance(value, mpf) else mpmath.nan

    return real


def quotient(top: Array, bottom: Array) -> Array:
    try:
        return top / bottom
    except ZeroDivisionError:
        return elementwise(lambda a, b: a / b if b else a * mpmath.inf, top, bottom)


def _to_mpf(value: Any) -> Any:
    if isinstance(value, mpf):
        return value
    if isinstance(value, Rational):
        return mpf(int(value.numerator)) / int(value.denominator)
    if isinstance(value, float | np.floating):
        return mpf(repr(float(value)))
    if getattr(value, "is_number", False):
        return mpf(value.evalf(mp.dps)) if not value.is_Float else mpf(str(value))
    return mpf(int(value) if isinstance(value, np.bool_) else str(value))


def _from_whole(whole: int, exponent: int) -> Any:
    return mp.make_mpf(libmp.from_man_exp(whole, exponent, mp.prec, "n"))


def _is_finite(value: Any) -> bool:
    _, mantissa, exponent, _ = value._mpf_
    return bool(mantissa or not exponent)


def _is_small_whole(value: Any) -> bool:
    _, _, exponent, size = value._mpf_
    return bool(exponent >= 0 and exponent + size < 16)


def _exp(value: Any) -> Any:
    negative, _, exponent, size = raw = value._mpf_
    if exponent + size > LARGEST_EXPONENT_BITS:
        return mp.zero if negative else mp.inf
    return mp.make_mpf(libmp.mpf_exp(raw, mp.prec, "n"))


def _power(base: Any, exponent: Any) -> Any:
    if not base and exponent < 0:
        return mp.inf
    _, _, scale, size = exponent._mpf_
    if scale + size > LARGEST_EXPONENT_BITS and base > 0:
        return _exp(exponent * mpmath.log(base))
    return base**exponent
