"""Pick one series by the words of `column`, or list the choices."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from symbolic_pensions.tables.readers.cells import words
from symbolic_pensions.tables.readers.headings import ULTIMATE
from symbolic_pensions.tables.readers.series import Series

_MOST_LISTED = 40
_POSITION = re.compile(
    r"\bcolumn ([a-z]{1,2}\b(?!\()|\d+)|\b(\d+)(?:st|nd|rd|th) (?:field|column)", re.IGNORECASE
)


class Choice(NamedTuple):
    label: str
    series: Series


def label(found: Sequence[Series]) -> list[Choice]:
    """Name each series by its heading and by whatever else tells it from the others."""
    shared = set.intersection(*(set(series.parts) for series in found))
    names = []
    for series in found:
        parts = list(
            dict.fromkeys(p for p in series.parts if p and (p not in shared or p == series.parts[-1]))
        )
        # A sheet's name is often repeated in its headings.
        parts = [p for p in parts if not any(other.startswith(f"{p};") for other in parts)]
        names.append(", ".join(parts))
    for detail in (lambda series: ", ".join(series.titles), _column_of, _line_of):
        counts = Counter(name.casefold() for name in names)
        names = [
            name if name and counts[name.casefold()] == 1 else f"{name}, {detail(series)}".strip(", ")
            for name, series in zip(names, found, strict=True)
        ]
    return [Choice(name, series) for name, series in zip(names, found, strict=True)]


def choose(choices: list[Choice], column: str | None, flag: str = "--column") -> Series:
    found = matching(choices, column, flag)
    # Choosing would not help where all have one fault.
    if len(found) > 1 and not all(c.series.fault and c.series.fault == found[0].series.fault for c in found):
        start = f"{column!r} fits {len(found)} tables" if column else f"it holds {len(found)} tables"
        raise ValueError(f"{start}; {how_to_pick(found, flag)}")
    return found[0].series


def matching(choices: list[Choice], column: str | None, flag: str = "--column") -> list[Choice]:
    """The choice named exactly, or else all that have the words. There is at least one."""
    found = choices
    if column:
        wanted = list(words(column))
        found = (
            [choice for choice in choices if choice.label == column.strip()]
            or [
                choice
                for choice in choices
                if sorted(words(choice.label)) == sorted(wanted) and _fits(choice, wanted)
            ]
            or _with_words(choices, column)
        )
        if not found:
            if len(choices) == 1 and choices[0].series.fault:
                return choices
            raise ValueError(f"no table fits {column!r}; {how_to_pick(choices, flag)}")
    return [choice for choice in found if not choice.series.spare] or found


def how_to_pick(choices: list[Choice], flag: str = "--column") -> str:
    labels = [f'"{choice.label}"' for choice in choices]
    if (left_out := len(labels) - _MOST_LISTED) > 0:
        labels[_MOST_LISTED - 5 : -5] = [f"({left_out} more)"]
    advice = f"pick one with {flag} (column= in Python), by its name or some words of it: {', '.join(labels)}"
    durations = {choice.series.duration for choice in choices} - {None}
    if ULTIMATE in durations and len(durations) > 1:
        advice += "; or follow lives selected at one age with --selected-at (selected_at=)"
    elif any(choice.series.by_service for choice in choices):
        advice += "; rates by years of service also need --selected-at (selected_at=)"
    return advice


def _with_words(choices: list[Choice], column: str) -> list[Choice]:
    if position := _POSITION.search(column):
        place = (position[1] or position[2]).lower()
        choices = [c for c in choices if place in _column_names(c.series)]
        column = _POSITION.sub("", column)
    wanted = [word for word in words(column) if word != "sheet"]
    if not wanted and not position:
        return []
    # A word that some label has must be in the label: a title such as "Males and females" picks nothing.
    in_labels = {word for choice in choices for word in words(choice.label)}
    in_label = [word for word in wanted if word in in_labels]
    found = [c for c in choices if set(in_label) <= set(words(c.label)) and _fits(c, wanted)]
    # "male 1" is not "male 0, smoker 1".
    numbered = {(name, number) for name, number in pairwise(wanted) if number.isdigit() and len(number) < 3}
    return [c for c in found if numbered <= set(pairwise(words(c.label)))] or found


def _fits(choice: Choice, wanted: list[str]) -> bool:
    """Whether the choice has every word, with each number in its place: "duration 1" is not "table 1"."""
    own = words(choice.label)
    numbered = [(a, b) for a, b in pairwise(own) if b.isdigit()]
    for name, number in pairwise(wanted):
        if (
            number.isdigit()
            and name in ("table", "duration")
            and name in own
            and (name, number) not in numbered
        ):
            return False
    return set(wanted) <= {*own, *words(" ; ".join([*choice.series.parts, choice.series.context]))}


def _column_names(series: Series) -> tuple[str, ...]:
    """Its letters in a spreadsheet, and its number."""
    if series.position is None:
        return ()
    letters, rest = "", series.position + 1
    while rest:
        rest, digit = divmod(rest - 1, 26)
        letters = chr(ord("a") + digit) + letters
    return letters, str(series.position + 1)


def _line_of(series: Series) -> str:
    line = series.entries[0].line if series.entries else None
    return f"line {line}" if line else "q"


def _column_of(series: Series) -> str:
    return "".join(f"column {letters.upper()}" for letters in _column_names(series)[:1])
