"""Checking an entry: prove each line, then spot-check the statement. The outcome is plain data."""

import time
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from sympy import Symbol

from symbolic_pensions.document import TIMEOUT
from symbolic_pensions.document.entry import Entry
from symbolic_pensions.document.place import DerivationError, Place, blame
from symbolic_pensions.document.spot_check import Hints, SpotCheck, Status, spot_check
from symbolic_pensions.document.theorem import Attempt, Claim, Difference, Part
from symbolic_pensions.prover.result import Verdict
from symbolic_pensions.prover.shared_names import with_shared_names
from symbolic_pensions.render.text import text
from symbolic_pensions.status import ExitStatus, exit_status, worst


@dataclass(frozen=True)
class Fault:
    """Why an entry does not pass."""

    place: Place
    status: ExitStatus
    message: str
    details: tuple[tuple[str, str], ...] = ()  # such as ("counterexample", "x = 1")

    def __str__(self) -> str:
        lines = [f"{self.place}: {self.message}", *(f"{name}: {value}" for name, value in self.details)]
        return "\n".join(lines).replace("\n", "\n    ")


@dataclass(frozen=True)
class Outcome:
    source: str
    label: str
    kind: str
    title: str
    place: Place
    verdict: Verdict | None = None  # a definition has none
    faults: tuple[Fault, ...] = ()
    spot_checks: tuple[SpotCheck, ...] = ()  # one for each part, if all are proved
    times: tuple[tuple[str, float], ...] = ()

    @property
    def passed(self) -> bool:
        return not self.faults

    @property
    def status(self) -> ExitStatus:
        return worst(fault.status for fault in self.faults)

    @property
    def spot_check(self) -> Status:
        """It has passed only when every part has."""
        order = [Status.PASSED, Status.NOT_CHECKED, Status.FAILED]
        return max((check.status for check in self.spot_checks), key=order.index, default=Status.NOT_CHECKED)


def check_entry(entry: Entry, timeout: float = TIMEOUT, spot_checks: bool = True) -> Outcome:
    """A theorem's verdict is the worst among its lines and statements. A fault is recorded, not raised."""
    name = entry.paper.name
    with blame(entry.place):
        heading = (name, entry.label, entry.kind, str(entry.title.printed(name)), entry.place)
    if not isinstance(entry, Claim):
        return Outcome(*heading)
    try:
        attempts = [(part, attempt) for part in entry.parts for attempt in part.attempts(timeout)]
    except DerivationError as error:
        return Outcome(
            *heading, Verdict.UNDECIDED, (Fault(error.place, ExitStatus.BAD_INPUT, error.message),)
        )

    # From best to worst, for what the entry is meant to be.
    order = [Verdict.PROVED, Verdict.CONDITIONAL, Verdict.UNDECIDED, Verdict.REFUTED]
    if isinstance(entry, Difference):
        order = [Verdict.REFUTED, Verdict.UNDECIDED, Verdict.CONDITIONAL, Verdict.PROVED]
    verdict = max((attempt.result.verdict for _, attempt in attempts), key=order.index)
    faults = [_fault(part, attempt) for part, attempt in attempts if attempt.result.verdict != order[0]]
    times = [(f"{a.place} {'statement' if a.is_statement else 'line'}", a.seconds) for _, a in attempts]

    checks = []
    if spot_checks and not faults and not isinstance(entry, Difference):
        for part in entry.parts:
            start = time.perf_counter()
            checks.append(check := _spot_check(part))
            times.append((f"{part.place} {check}", time.perf_counter() - start))
            if check.status is Status.FAILED:
                message = f"{_named(part)} was proved, but the numbers disagree"
                faults.append(Fault(part.place, ExitStatus.REFUTED, message, (("spot check", str(check)),)))
    return Outcome(*heading, verdict, tuple(faults), tuple(checks), tuple(times))


def _named(part: Part) -> str:
    return f"{part.entry.kind} {part.entry.label}{f' ({part.letter})' if part.letter else ''}"


def _fault(part: Part, attempt: Attempt) -> Fault:
    verdict = attempt.result.verdict
    subject = _named(part) if attempt.is_statement else f"this line of the proof of {_named(part)}"
    message, status = f"{subject} is {verdict}", exit_status([verdict])
    if isinstance(part.entry, Difference):
        message += ", and should be refuted"
        status = ExitStatus.REFUTED if verdict is Verdict.PROVED else ExitStatus.UNSETTLED
    return Fault(attempt.place, status, message, tuple(_details(attempt)))


def _details(attempt: Attempt) -> Iterator[tuple[str, str]]:
    result = attempt.result
    yield "claim", text(result.claim)
    if result.counterexample is not None:
        yield "counterexample", str(result.counterexample)
    if result.conditions:
        yield "conditions", "; ".join(map(text, result.conditions))
    if result.reason:
        yield "reason", result.reason
    if result.leftover is not None:
        yield "left over", text(result.leftover)


def _spot_check(part: Part) -> SpotCheck:
    with blame(part.place):
        hints = _sorted({**part.entry.paper.hints, **part.entry.hints})
        # A table is continuous but its slope jumps, so a proof that needs more says nothing about it.
        on_tables = {"l", "lT", *map(str, hints.tables)}
        tables = all(order <= 1 for name, order in part.result.smoothness.items() if name in on_tables)
        return spot_check(*with_shared_names(part.statement, part.given), hints, tables=tables)


def _sorted(hints: dict[Any, Any]) -> Hints:
    values = {key: hint for key, hint in hints.items() if isinstance(key, Symbol)}
    tables = {key: hint for key, hint in hints.items() if key not in values and isinstance(hint, str)}
    functions = {key: hint for key, hint in hints.items() if key not in values and key not in tables}
    return Hints(values=values, functions=functions, tables=tables)
