"""Checks on the numbers that a projection is given."""

from collections.abc import Mapping
from math import isfinite
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]


def number(value: Any, what: str) -> float:
    try:
        converted = None if isinstance(value, str | bool) else float(value)
    except (TypeError, ValueError):
        converted = None
    if converted is None:
        raise TypeError(f"{what} must be a number, not {value!r}")
    if not isfinite(converted):
        raise ValueError(f"{what} must be finite, not {value}")
    return converted


def amount(value: Any, what: str) -> float:
    if number(value, what) < 0:
        raise ValueError(f"{what} cannot be negative: {value}")
    return float(value)


def rate(value: Any, what: str) -> float:
    if number(value, what) <= -1:
        raise ValueError(f"{what} is a yearly rate such as 0.05 and must be above -1, not {value}")
    return float(value)


def whole(value: Any, what: str, least: int) -> int:
    if not number(value, what).is_integer() or value < least:
        raise ValueError(f"{what} must be a whole number from {least} up, not {value}")
    return int(value)


def pairs(values: Any, what: str, key: str) -> list[tuple[Any, Any]]:
    if not hasattr(values, "items"):
        raise TypeError(f"{what} must be a mapping by {key}, not {type(values).__name__}")
    return list(values.items())


def yearly_rates(actual: Mapping[int, float] | None, assumed: float, years: int, what: str) -> Array:
    """The rates of years 1 to `years`: the assumed one, except in the years that `actual` lists."""
    listed = {
        whole(year, f"a year of {what}", 1): rate(value, f"{what} in year {year}")
        for year, value in pairs({} if actual is None else actual, what, "year")
    }
    if max(listed, default=0) > years:
        raise ValueError(f"{what} has year {max(listed)}, but the projection ends with year {years}")
    return np.array([listed.get(year, assumed) for year in range(1, years + 1)], dtype=float)
