"""Dual numbers, which carry a derivative through any computation, quadrature included.

Duals nest, one level for each derivative being taken; the newest has the highest tag and is outermost.
They compare as if each variable had grown infinitesimally, so at a kink a derivative is the right-hand one.
"""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from mpmath import mpf

from symbolic_pensions.numeric.arithmetic import Array, quotient

Number = Any  # an array or a Dual


class Dual:
    """value + slope * ε, where ε * ε = 0. The two parts have one shape."""

    __slots__ = ("slope", "tag", "value")
    __array_ufunc__ = None  # makes an array hand its operators over to ours

    def __init__(self, tag: int, value: Number, slope: Number) -> None:
        self.tag, self.value = tag, value
        self.slope = slope if slope.shape == value.shape else broadcast(slope, value.shape)

    @property
    def shape(self) -> tuple[int, ...]:
        return self.value.shape  # type: ignore[no-any-return]

    def __len__(self) -> int:
        return len(self.value)

    def __getitem__(self, index: Any) -> "Dual":
        return Dual(self.tag, self.value[index], self.slope[index])

    def __neg__(self) -> "Dual":
        return Dual(self.tag, -self.value, -self.slope)

    def __add__(self, other: Number) -> Number:
        if tag_of(other) > self.tag:
            return other + self
        if tag_of(other) < self.tag:
            return Dual(self.tag, self.value + other, self.slope)
        return Dual(self.tag, self.value + other.value, self.slope + other.slope)

    def __sub__(self, other: Number) -> Number:
        return self + -other

    def __rsub__(self, other: Number) -> Number:
        return -self + other

    def __mul__(self, other: Number) -> Number:
        if tag_of(other) > self.tag:
            return other * self
        if tag_of(other) < self.tag:
            return Dual(self.tag, self.value * other, self.slope * other)
        return Dual(self.tag, self.value * other.value, self.slope * other.value + self.value * other.slope)

    __radd__ = __add__
    __rmul__ = __mul__


def tag_of(number: Number) -> int:
    return number.tag if isinstance(number, Dual) else 0


def split(number: Number, tag: int) -> tuple[Number, Number | None]:
    """The value and the slope, if any, at the outermost level `tag`."""
    return (number.value, number.slope) if tag_of(number) == tag else (number, None)


def primal(number: Number) -> Array:
    while isinstance(number, Dual):
        number = number.value
    return number


def parts(number: Number) -> list[Array]:
    """All the arrays in a number, in the order in which they decide a comparison."""
    return parts(number.value) + parts(number.slope) if isinstance(number, Dual) else [number]


def depth(number: Number) -> int:
    return 1 + max(depth(number.value), depth(number.slope)) if isinstance(number, Dual) else 0


def size(number: Number) -> Array:
    """The absolute values of all parts, added up."""
    return size(number.value) + size(number.slope) if isinstance(number, Dual) else abs(number)


def partwise(function: Callable[..., Array], *numbers: Number) -> Number:
    """Apply a linear function of arrays, such as indexing or summing, to each part."""
    tag = max(map(tag_of, numbers))
    if not tag:
        return function(*numbers)
    pairs = [split(number, tag) for number in numbers]
    slopes = [_zeros(primal(value)) if slope is None else slope for value, slope in pairs]
    return Dual(tag, partwise(function, *(value for value, _ in pairs)), partwise(function, *slopes))


def divide(top: Number, bottom: Number) -> Number:
    tag = max(tag_of(top), tag_of(bottom))
    if not tag:
        return quotient(top, bottom)
    (a, da), (b, db) = split(top, tag), split(bottom, tag)
    ratio = divide(a, b)
    change = da if db is None else -(ratio * db) if da is None else da - ratio * db
    return Dual(tag, ratio, divide(change, b))


def drift(number: Number) -> Array:
    """-1, 0 or 1: on which side of its primal value a number lies."""
    side = np.zeros(number.shape, dtype=int)
    for part in reversed(parts(number)[1:]):
        side = np.where(part > 0, 1, np.where(part < 0, -1, side))
    return side


def compare(relation: Callable[[Any, Any], Array], left: Number, right: Number) -> Array:
    plain = relation(primal(left), primal(right))
    if not (tag_of(left) or tag_of(right)) or not (tied := primal(left) == primal(right)).any():
        return plain
    return np.where(tied, relation(drift(left - right), 0), plain)


def where(condition: Array, chosen: Number, other: Number) -> Number:
    return partwise(lambda a, b: np.where(condition, a, b), chosen, other)


def minimum(left: Number, right: Number) -> Number:
    return where(compare(np.less, left, right) | (primal(left) != primal(left)), left, right)


def broadcast(number: Number, shape: Any) -> Number:
    return partwise(lambda part: np.broadcast_to(part, shape), number)


def concatenate(numbers: Sequence[Number]) -> Number:
    return numbers[0] if len(numbers) == 1 else partwise(lambda *each: np.concatenate(each), *numbers)


def take(number: Number, rows: Array) -> Number:
    """The given rows. A number of length one stands for the same value in every row."""
    return number if len(number) == 1 else number[rows]


def put(number: Number, rows: Any, values: Number) -> Number:
    """A copy of `number` with `values` in the given rows."""

    def replaced(old: Array, new: Array) -> Array:
        old = old.copy()
        old[rows] = new
        return old

    return partwise(replaced, number, values)


def total_by(owner: Array, values: Number, count: int) -> Number:
    """For each of `count` owners, the sum of its values."""

    def totals(part: Array) -> Array:
        if part.dtype != object:
            return np.bincount(owner, part, count)
        result = _zeros(np.empty(count, dtype=object))
        np.add.at(result, owner, part)
        return result

    return partwise(totals, values)


def _zeros(like: Array) -> Array:
    return np.full(like.shape, mpf(0)) if like.dtype == object else np.zeros(like.shape)
