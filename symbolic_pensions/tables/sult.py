"""The Standard Ultimate Life Table of the Society of Actuaries' examinations: a law of Makeham."""

from math import expm1, log
from pathlib import Path

A, B, C = 0.00022, 2.7e-6, 1.124
FIRST_AGE, RADIX = 20, 100_000
LAST_AGE = 130  # fewer than one life in 10^39 reaches it


def is_sult(source: object) -> bool:
    """A file of that name comes first."""
    return isinstance(source, str) and source.strip().lower() == "sult" and not Path(source).is_file()


def rates() -> dict[int, float]:
    """The law at whole ages, closed at the last."""
    yearly = {age: -expm1(-A - B * C**age * (C - 1) / log(C)) for age in range(FIRST_AGE, LAST_AGE)}
    return yearly | {LAST_AGE: 1}
