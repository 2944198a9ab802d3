"""Exact numbers by age, from what a caller gives."""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from itertools import pairwise
from typing import Any

# Numbers by age: a mapping, or a list that starts at a first age.
ByAge = Mapping[int, Any] | Iterable[Any]


def exactly(value: Any, what: str) -> Fraction:
    """A number as a fraction. A float is the decimal that it shows."""
    try:
        return value if isinstance(value, Fraction) else Fraction(str(value))
    except (ValueError, ZeroDivisionError):
        raise ValueError(f"{what} must be a number, not {value!r}") from None


def whole(value: Any, what: str) -> int:
    number = exactly(value, what)
    if number.denominator != 1:
        raise ValueError(f"{what} must be a whole number, not {value}")
    return int(number)


def by_age(values: ByAge, first_age: int | None, symbol: str) -> dict[int, Fraction]:
    """Exact values at consecutive ages. Blanks (None or nan) at either end are dropped."""
    if hasattr(values, "items"):
        if first_age is not None:
            raise TypeError(f"first_age goes with a list of {symbol}; a mapping has its own ages")
        pairs = [(whole(age, "an age"), value) for age, value in values.items()]
    elif isinstance(values, str):
        raise TypeError(f"{symbol} must be numbers, not the text {values!r}; read_table reads a file")
    else:
        pairs = list(enumerate(values, whole(first_age or 0, "the first age")))
    given = {age: value for age, value in pairs if value is not None and value == value}
    if not given:
        raise ValueError(f"the table has no values of {symbol}")
    if min(given) < 0:
        raise ValueError(f"age {min(given)} is negative")
    for age, later in pairwise(sorted(given)):
        if later != age + 1:
            raise ValueError(f"{symbol} is missing at age {age + 1}: the next age with a value is {later}")
    return {age: exactly(given[age], f"{symbol} at age {age}") for age in sorted(given)}


def probabilities(values: ByAge, first_age: int | None, symbol: str) -> dict[int, Fraction]:
    rates = by_age(values, first_age, symbol)
    for age, rate in rates.items():
        if not 0 <= rate <= 1:
            raise ValueError(f"{symbol} at age {age} is {float(rate):.12g}, which is outside 0..1")
    return rates
