"""Making a time limit hold, in any thread, even inside a library that never looks at the clock."""

import ctypes
import sys
import threading
import time
from collections.abc import Callable
from typing import Any, TypeVar

from symbolic_pensions.kernel.deadline import DEADLINE, OutOfTime, in_a_thread

T = TypeVar("T")
GRACE = 0.25  # seconds in which our own loops stop by themselves


def until(deadline: float, work: Callable[[], T], interrupt: bool = True) -> T:
    """Do the work, or raise OutOfTime soon after the deadline, a value of time.monotonic()."""
    worker, finished, lock = ctypes.c_ulong(threading.get_ident()), threading.Event(), threading.Lock()

    report = sys.unraisablehook

    def unless_ours(lost: Any) -> None:
        """An interruption that lands in a destructor is lost there. The next one gets through."""
        if lost.exc_type is not OutOfTime:
            report(lost)

    def watch() -> None:
        while not finished.wait(min(max(deadline - time.monotonic(), 0) + GRACE, threading.TIMEOUT_MAX)):
            with lock:
                if not finished.is_set():
                    sys.unraisablehook = unless_ours
                    ctypes.pythonapi.PyThreadState_SetAsyncExc(worker, ctypes.py_object(OutOfTime))

    token, watchdog = DEADLINE.set(deadline), None
    try:
        if interrupt:
            watchdog = in_a_thread(watch)
        return work()
    finally:
        try:
            with lock:
                finished.set()
        finally:
            finished.set()
            DEADLINE.reset(token)
            if watchdog:
                watchdog.wait(GRACE)  # so that no thread is at work when the caller forks
            if sys.unraisablehook is unless_ours:
                sys.unraisablehook = report
