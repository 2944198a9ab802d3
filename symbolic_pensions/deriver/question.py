"""What a call of `derive` or `solve` may use: facts, earlier results, names and time."""

import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, TypeVar

from sympy import Basic, S, Symbol
from sympy.logic.boolalg import Boolean

from symbolic_pensions.deriver.answer import Answer
from symbolic_pensions.kernel.deadline import OutOfTime
from symbolic_pensions.prover.clock import until
from symbolic_pensions.prover.result import Citation, Result

T = TypeVar("T")


class NotFound(Exception):
    """There is no answer, for the reason given."""


@dataclass(frozen=True)
class Question:
    given: tuple[Basic, ...]
    using: tuple[Any, ...]
    names: tuple[Any, ...]
    timeout: float
    deadline: float

    @classmethod
    def of(cls, given: Any, using: Any, names: Iterable[Any], timeout: float) -> "Question":
        if not timeout > 0:
            raise ValueError(f"timeout must be a positive number of seconds, not {timeout}")
        listed = [given] if isinstance(given, Basic | bool) else given
        facts = tuple(fact for fact in listed if fact is not S.true)
        for fact in facts:
            if not isinstance(fact, Boolean) or isinstance(fact, Symbol):
                raise TypeError(f"a hypothesis must be a sympy relation, such as a < r, not {fact!r}")
        is_one = isinstance(using, Result | Citation) or hasattr(using, "citations")
        return cls(
            facts, (using,) if is_one else tuple(using), tuple(names), timeout, time.monotonic() + timeout
        )

    def seconds_left(self) -> float:
        if (left := self.deadline - time.monotonic()) <= 0:
            raise OutOfTime
        return left

    def answered(self, subject: Basic, work: Callable[[], T]) -> T | Answer:
        """What the work returns, or else an undecided answer that says why there is none."""
        try:
            return until(self.deadline, work)
        except OutOfTime:
            reason = f"out of time after {self.timeout:g} seconds"
        except NotFound as failure:
            reason = str(failure)
        except NotImplementedError:
            reason = "found no formula"
        return Answer(subject, self.given, reason=reason)
