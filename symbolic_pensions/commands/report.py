"""How outcomes are reported: as a short table, or as JSON."""

import json
from collections.abc import Sequence
from itertools import groupby
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from symbolic_pensions.document.check import Outcome

LISTED = 25  # up to this many entries get a row each; beyond it, each derivation does


def aligned(rows: Sequence[Sequence[object]]) -> str:
    """Rows in columns, with numbers to the right."""
    columns = list(zip(*rows, strict=True))
    widths = [max(len(str(cell)) for cell in column) for column in columns]
    sides = [">" if any(isinstance(cell, int) for cell in column) else "<" for column in columns]
    lines = (zip(row, sides, widths, strict=True) for row in rows)
    return "\n".join("  ".join(f"{cell!s:{side}{n}}" for cell, side, n in line).rstrip() for line in lines)


def report(outcomes: Sequence["Outcome"], times: bool = False) -> str:
    """The faults, the table of verdicts, and a closing line."""
    paragraphs = [str(fault) for outcome in outcomes for fault in outcome.faults]
    if times:
        paragraphs += [_times(outcome) for outcome in outcomes if outcome.times]
    paragraphs.append(aligned(_by_entry(outcomes) if len(outcomes) <= LISTED else _by_source(outcomes)))
    passed = sum(outcome.passed for outcome in outcomes if outcome.verdict)
    failed = sum(not outcome.passed for outcome in outcomes)
    return "\n\n".join([*paragraphs, f"{passed} passed, {failed} failed"])


def report_json(outcomes: Sequence["Outcome"], times: bool = False) -> str:
    return json.dumps({"results": [_record(outcome, times) for outcome in outcomes]}, indent=2)


def _times(outcome: "Outcome") -> str:
    lines = [f"{_seconds(outcome):7.2f} s  {outcome.source} {outcome.label}"]
    return "\n".join(lines + [f"{seconds:11.2f} s  {what}" for what, seconds in outcome.times])


def _seconds(outcome: "Outcome") -> float:
    return round(sum(seconds for _, seconds in outcome.times), 3)


def _by_entry(outcomes: Sequence["Outcome"]) -> list[Sequence[object]]:
    rows: list[Sequence[object]] = [("source", "label", "kind", "verdict", "spot check", "title")]
    for o in outcomes:
        rows.append(
            (o.source, o.label, o.kind, o.verdict or "", o.spot_check if o.spot_checks else "", o.title)
        )
    return rows


def _by_source(outcomes: Sequence["Outcome"]) -> list[Sequence[object]]:
    rows: list[Sequence[object]] = [
        ("source", "definitions", "proved", "spot-checked", "differences refuted", "failed")
    ]
    for source, group in groupby(outcomes, key=lambda outcome: outcome.source):
        own = list(group)
        kinds = [outcome.kind if outcome.passed else "failed" for outcome in own]
        checked = sum(outcome.spot_check == "passed" for outcome in own)
        count = kinds.count
        rows.append(
            (source, count("definition"), count("theorem"), checked, count("difference"), count("failed"))
        )
    return rows


def _record(outcome: "Outcome", times: bool) -> dict[str, Any]:
    record: dict[str, Any] = {"source": outcome.source, "label": outcome.label, "kind": outcome.kind}
    if outcome.verdict:
        record["verdict"] = outcome.verdict
    record |= {"passed": outcome.passed, "title": outcome.title}
    record |= {"file": outcome.place.path, "line": outcome.place.line}
    if outcome.kind == "theorem":
        record["spot_check"] = outcome.spot_check
        record["spot_check_details"] = list(map(str, outcome.spot_checks))
    if outcome.faults:
        record["faults"] = [
            {"file": fault.place.path, "line": fault.place.line, "message": fault.message}
            | {name.replace(" ", "_"): value for name, value in fault.details}
            for fault in outcome.faults
        ]
    if times:
        record["seconds"] = _seconds(outcome)
    return record
