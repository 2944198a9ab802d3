"""The time limit, which long loops and z3 look at as they go."""

import _thread
import math
import threading
import time
from collections.abc import Callable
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


def in_a_thread(work: Callable[[], None]) -> threading.Event:
    """Start the work, and return an event that is set when it ends. Wait for that only with a time limit.

    In Python 3.11 an interruption of the caller can land in a thread that has not begun, and end it.
    `Thread.start` would then wait for ever.
    """
    ended = threading.Event()

    def run() -> None:
        try:
            work()
        finally:
            ended.set()

    _thread.start_new_thread(run, ())
    return ended
