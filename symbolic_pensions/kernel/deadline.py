"""The time limit, which long loops and z3 look at as they go."""

import math
import time
from contextvars import ContextVar

DEADLINE: ContextVar[float] = ContextVar("deadline", default=math.inf)


class OutOfTime(BaseException):
    """Not an Exception, so that no library's `except Exception` swallows it."""


def seconds_left() -> float:
    """Raises OutOfTime when there are none."""
    left = DEADLINE.get() - time.monotonic()
    if left <= 0:
        raise OutOfTime
    return left
