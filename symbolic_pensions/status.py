"""The exit statuses of the command line."""

from collections.abc import Iterable
from enum import IntEnum


class ExitStatus(IntEnum):
    HOLDS = 0
    REFUTED = 1
    BAD_INPUT = 2
    UNSETTLED = 3  # conditional or undecided


def worst(statuses: Iterable[ExitStatus]) -> ExitStatus:
    order = [ExitStatus.HOLDS, ExitStatus.UNSETTLED, ExitStatus.REFUTED, ExitStatus.BAD_INPUT]
    return max(statuses, key=order.index, default=ExitStatus.HOLDS)


def exit_status(verdicts: Iterable[str]) -> ExitStatus:
    """The status for claims with these verdicts."""
    settled = {"proved": ExitStatus.HOLDS, "refuted": ExitStatus.REFUTED}
    return worst(settled.get(verdict, ExitStatus.UNSETTLED) for verdict in verdicts)
