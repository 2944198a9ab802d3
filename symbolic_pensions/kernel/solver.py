"""Running z3 so that the time limit and Ctrl-C both stop it at once."""

import threading
from collections.abc import Callable
from typing import Any, TypeVar

from symbolic_pensions.kernel.deadline import in_a_thread, seconds_left

T = TypeVar("T")
_CALLER = threading.local()


def with_z3(work: Callable[[Any], T], afresh: bool = False) -> T:
    """Call `work` on a z3 context, in a thread of its own.

    Python delivers an interruption only to the thread that waits. Inside z3's bindings it would be lost.
    A new context takes longer, but the example that it finds does not depend on earlier questions.
    """
    import z3

    context = (None if afresh else vars(_CALLER).pop("context", None)) or z3.Context()
    outcome: list[Any] = []

    def run() -> None:
        try:
            outcome.append(work(context))
        except Exception as error:
            outcome.append(error)

    try:
        ended = in_a_thread(run)
        while not outcome:
            ended.wait(min(seconds_left(), 0.1))
    except BaseException:
        context.interrupt()  # and it is not used again
        raise
    if not afresh:
        _CALLER.context = context
    if isinstance(outcome[0], Exception):
        raise outcome[0]
    return outcome[0]  # type: ignore[no-any-return]
