"""Turn the tables of a sheet into series: one for each column of rates, and each year or sex in the rows."""

import re
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import accumulate

from symbolic_pensions.tables.readers.blocks import Block, find_blocks, is_remark
from symbolic_pensions.tables.readers.cells import Sheet, Span, age_in, span_in
from symbolic_pensions.tables.readers.headings import ULTIMATE, Kind, duration_of, unit_of
from symbolic_pensions.tables.readers.roles import kinds_in, value_columns
from symbolic_pensions.tables.readers.select import years_in
from symbolic_pensions.tables.readers.series import Entry, Series

_MOST_SHORT_TABLES = 20


def series_in(sheet: Sheet) -> list[Series]:
    """Every series of the sheet. A table that goes on under a repeated heading is joined up."""
    found: list[Series] = []
    latest: dict[tuple[bool, tuple[str, ...]], Series] = {}
    for block in find_blocks(sheet):
        titles = tuple(title for title in block.titles if not re.search(r"(?i)\b(page|continued)\b", title))
        for series in _series_of(block):
            earlier = latest.get((series.by_service, series.parts))
            if earlier and titles in ((), earlier.titles) and not _ages(earlier) & _ages(series):
                earlier.entries += series.entries
                earlier.fault = earlier.fault or series.fault
            else:
                found.append(replace(series, parts=(sheet.name, *series.parts), titles=titles))
                latest[series.by_service, series.parts] = found[-1]
    return found


def _ages(series: Series) -> set[Span]:
    return {span for entry in series.entries if (span := span_in(entry.age))}


def _series_of(block: Block) -> Iterator[Series]:
    kinds = kinds_in(block)
    keys = [c for c, kind in kinds.items() if kind is Kind.KEY]
    spare = value_columns(block, kinds)
    by_ages = defaultdict(list)
    for c, ages in _age_columns(block, list(spare)).items():
        by_ages[ages].append(c)
    too_wide = _too_wide(block)
    has_widths = any(heading.lower() in ("n", "width") for row in block.headings for heading in row)
    for ages, columns in by_ages.items():
        fault = too_wide or _two_age_columns(block, ages)
        in_life_table = has_widths or any(kinds[c] is Kind.L for c in columns)
        axis = block.headings_of(ages)[-1:]
        for group, data in _groups(block, ages, keys).items():
            rows, section = block.sheet.rows, block.sections[data[0]]
            labels = _labels(block, ages, data)
            title = " ; ".join([*block.above, section])
            common = Series(
                parts=group,
                entries=[],
                fault=fault,
                context=" ; ".join([title, *axis, *(_key(block, k, rows[data[0]][k]) for k in keys)]),
                title_unit=unit_of(title),
                delimiter=block.sheet.delimiter,
                first_year=_first_year(block, ages, labels) if ages in block.service_columns else None,
                in_life_table=in_life_table,
            )
            found = [
                replace(
                    common,
                    parts=(*axis * common.by_service, *group, *(headings := block.headings_of(c))),
                    entries=[Entry(age, rows[r][c], r + 1) for r, age in labels.items()],
                    kind=kinds[c],
                    position=c,
                    spare=spare[c],
                    unit=next(filter(None, map(unit_of, reversed(headings))), None),
                    duration=_duration(block, ages, group, headings),
                    by_attained_age=_by_attained_age(
                        " ".join(block.headings_of(ages)), " ".join(group + headings)
                    ),
                )
                for c in columns
            ]
            yield from _ultimate_by_attained_age(found)


def _too_wide(block: Block) -> str:
    """A decimal comma or thousands mark that is also the delimiter splits a number in two."""
    if block.sheet.delimiter not in (",", " ") or not block.headings:
        return ""
    width = max(c for row in block.headings for c, cell in enumerate(row) if cell) + 1
    for r in block.data:
        row = block.sheet.rows[r]
        values = (cell for c, cell in enumerate(row[:width]) if c not in block.age_columns)
        if row[width:] and row[width][:1].isdigit() and any(cell.lstrip("-").isdigit() for cell in values):
            return (
                f"line {r + 1} has more values than there are headings: "
                f"quote any number that holds {block.sheet.delimiter!r}, or separate the columns with ';'"
            )
    return ""


def _two_age_columns(block: Block, ages: int) -> str:
    rows = block.sheet.rows
    if ages - 1 in block.age_columns and any(rows[r][ages] != rows[r][ages - 1] for r in block.data):
        return f"columns {ages} and {ages + 1} are both headed as ages: keep one"
    return ""


def _age_columns(block: Block, columns: list[int]) -> dict[int, int]:
    """The ages that go with each column, where tables stand side by side."""
    ages = block.age_columns
    if columns and max(columns) < ages[-1] and min(columns) < ages[0]:
        return {c: min(a for a in ages if a > c) for c in columns}
    return {c: max((a for a in ages if a < c), default=ages[0]) for c in columns}


def _labels(block: Block, ages: int, data: list[int]) -> dict[int, str]:
    """By row, the age as it is written. A note such as "20+" beside the last, 20, says that it is open."""
    rows = block.sheet.rows
    labels = {r: rows[r][ages] for r in data if not is_remark(rows[r][ages])}
    for r in [r for r, age in labels.items() if age][-1:]:
        if f"{labels[r]}+" in rows[r]:
            labels[r] += "+"
    return labels


def _first_year(block: Block, column: int, labels: dict[int, str]) -> int:
    """Whether the first year of service is numbered 0, as completed years are, or 1."""
    heading = " ".join(block.headings_of(column)).lower()
    start = min((span.first or 0 for label in labels.values() if (span := span_in(label))), default=0)
    if start == 0 or "complete" in heading:
        return 0
    return int(start == 1 or "policy" in heading)


def _duration(block: Block, ages: int, group: tuple[str, ...], headings: tuple[str, ...]) -> Span | None:
    """Beside issue ages, columns that are numbered 1, 2, 3 are durations without saying so."""
    age_heading = " ".join(block.headings_of(ages)).lower()
    if re.search("issue|select", age_heading) and headings and age_in(headings[-1]) is not None:
        headings = (*headings[:-1], "duration", headings[-1])
    return duration_of(headings) or duration_of(group)


def _by_attained_age(age_heading: str, heading: str) -> bool | None:
    text = f"{age_heading} {heading.replace(' ', '')}".lower()
    if re.search(r"attained|\batt\b|\[x-\d", text):
        return True
    if re.search(r"issue|entry|hire|select|\[x\]\+", text):
        return False
    # A pension plan's rates by age and service are by the age that a member has reached.
    return True if re.search("service|yos|svc", text) else None


def _ultimate_by_attained_age(found: list[Series]) -> list[Series]:
    """On the row of an age at selection, the ultimate rate is for the age at which selection wears off."""
    select = [series for series in found if series.duration not in (None, ULTIMATE)]
    if {series.by_attained_age for series in select} - {None} == {False}:
        with suppress(ValueError):  # Durations with a gap are refused when they are read.
            years = len(years_in({series.duration for series in select if series.duration}))
            return [series.older(years) if series.duration == ULTIMATE else series for series in found]
    return found


def _groups(block: Block, age_column: int, key_columns: list[int]) -> dict[tuple[str, ...], list[int]]:
    """Where ages repeat, split the rows by the columns or the section lines that tell them apart."""
    rows = block.sheet.rows
    data = [r for r in block.data if rows[r][age_column]]
    ages = [rows[r][age_column] for r in data]
    splitters = [
        [_key(block, c, cell) for cell in _filled_down([rows[r][c] for r in data])] for c in key_columns
    ]
    opening = block.titles[-1] if block.titles else ""
    splitters.append([block.sections[r] or opening for r in data])
    keys: list[tuple[str, ...]] = [()] * len(ages)
    for splitter in splitters:
        finer = [(*key, part) for key, part in zip(keys, splitter, strict=True)]
        # A member's name or number would make a table of each row.
        is_own = len(set(finer)) > max(_MOST_SHORT_TABLES, len(finer) / 2)
        if not is_own and len(set(zip(finer, ages, strict=True))) > len(set(zip(keys, ages, strict=True))):
            keys = finer
    by_row, groups = dict(zip(data, keys, strict=True)), defaultdict(list)
    key = keys[0]
    for r in block.data:
        groups[key := by_row.get(r, key)].append(r)
    return groups


def _filled_down(cells: list[str]) -> Iterator[str]:
    """Merged cells hold their value in the first row only."""
    return accumulate(cells, lambda above, cell: cell or above)


def _key(block: Block, column: int, value: str) -> str:
    return " ".join([*block.headings_of(column)[-1:], value])
