"""Turn the tables of a sheet into series: one for each column of rates, and each year or sex in the rows."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import accumulate, pairwise

from symbolic_pensions.tables.readers.blocks import Block, find_blocks
from symbolic_pensions.tables.readers.cells import UNITS, Sheet, age_in, is_blank, is_number, readings
from symbolic_pensions.tables.readers.headings import Kind, duration_of, kind_of, sexes_in, unit_of
from symbolic_pensions.tables.readers.series import Entry, Series

_PREFERENCE = {Kind.Q: 0, Kind.UNNAMED: 0, Kind.L: 1, Kind.P: 2}
_SAMPLE_ROWS = 300


def series_in(sheet: Sheet) -> list[Series]:
    """Every series of the sheet. A table that goes on under a repeated heading is joined up."""
    found: list[Series] = []
    latest: dict[tuple[str, ...], Series] = {}
    for block in find_blocks(sheet):
        _check_width(block)
        titles = tuple(title for title in block.titles if not re.search(r"(?i)\b(page|continued)\b", title))
        for series in _series_of(block):
            earlier = latest.get(series.parts)
            if earlier and titles in ((), earlier.titles) and not _ages(earlier) & _ages(series):
                earlier.entries += series.entries
            else:
                found.append(replace(series, parts=(sheet.name, *series.parts), titles=titles))
                latest[series.parts] = found[-1]
    return found


def _ages(series: Series) -> set[int | None]:
    return {age_in(entry.age) for entry in series.entries}


def _check_width(block: Block) -> None:
    """A decimal comma or thousands mark that is also the delimiter splits a number in two."""
    if block.sheet.delimiter not in (",", " ") or not block.headings:
        return
    width = max(c for row in block.headings for c, cell in enumerate(row) if cell) + 1
    for r in block.data:
        if any(cell[:1].isdigit() for cell in block.sheet.rows[r][width : width + 1]):
            raise ValueError(
                f"line {r + 1} has more values than there are headings: "
                f"quote any number that holds {block.sheet.delimiter!r}, or separate the columns with ';'"
            )


def _series_of(block: Block) -> Iterator[Series]:
    rows = block.sheet.rows
    kinds = {c: _kind(block, c) for c in range(len(rows[0])) if c not in block.age_columns}
    columns = _value_columns(block, kinds)
    for group, data in _groups(block, [c for c, kind in kinds.items() if kind is Kind.KEY]).items():
        for c, spare in columns.items():
            headings, ages = block.headings_of(c), _age_column(block, c, list(columns))
            heading = " ".join(headings)
            keys = [_key(block, k, rows[data[0]][k]) for k, kind in kinds.items() if kind is Kind.KEY]
            yield Series(
                parts=(*group, *headings),
                entries=[Entry(rows[r][ages], rows[r][c], r + 1) for r in data],
                kind=kinds[c],
                context=" ; ".join([block.context, block.sections[data[0]], *keys]),
                position=c,
                spare=spare,
                unit=next(filter(None, map(unit_of, reversed(headings))), None),
                title_unit=unit_of(f"{block.context} ; {block.sections[data[0]]}"),
                delimiter=block.sheet.delimiter,
                duration=duration_of(heading),
                by_attained_age=_by_attained_age(" ".join(block.headings_of(ages)), heading),
            )


def _cells(block: Block, column: int) -> list[str]:
    """A sample of the column's cells that are not blank."""
    cells = [cell for r in block.data if not is_blank(cell := block.sheet.rows[r][column])]
    return cells[:_SAMPLE_ROWS]


def _kind(block: Block, column: int) -> Kind:
    cells, headings = _cells(block, column), block.headings_of(column)
    if not cells:
        return Kind.OTHER
    kind = next((k for k in map(kind_of, reversed(headings)) if k in (Kind.Q, Kind.L, Kind.P)), None)
    own = kind_of(headings[-1]) if headings else Kind.UNNAMED
    if own is not Kind.UNNAMED:
        return own
    if sum(map(is_number, cells)) * 2 < len(cells):
        return Kind.KEY
    if all(cell.isdigit() for cell in cells) and len(cells) > 1 and not kind:
        if all(int(b) - int(a) == 1 for a, b in pairwise(cells)):
            return Kind.OTHER  # row numbers
        if column < block.age_columns[0] and len(set(cells)) * 2 <= len(cells):
            return Kind.KEY
    return kind or (Kind.OTHER if Kind.OTHER in map(kind_of, headings) else Kind.UNNAMED)


def _value_columns(block: Block, kinds: dict[int, Kind]) -> dict[int, bool]:
    """The columns that may hold a table, and for each whether it is a spare beside a better one."""
    heading = {c: " ".join(block.headings_of(c)) for c in kinds}
    columns = [c for c, kind in kinds.items() if kind in _PREFERENCE]
    # Beside l(x), a capital L(x) is years lived.
    capital = {c for c in columns if re.search(r"\bn?L ?[_(]?x", heading[c])}
    if any(kinds[c] is Kind.L for c in set(columns) - capital):
        columns = [c for c in columns if c not in capital]
    if any(kinds[c] is not Kind.UNNAMED for c in columns):
        columns = [c for c in columns if kinds[c] is not Kind.UNNAMED or _may_be_rates(block, c, heading[c])]

    def is_spare(c: int) -> bool:
        better = (o for o in columns if _PREFERENCE[kinds[o]] < _PREFERENCE[kinds[c]])
        return any(
            kinds[o] is not Kind.UNNAMED and sexes_in(heading[o]) == sexes_in(heading[c]) for o in better
        )

    return {c: is_spare(c) for c in columns}


def _may_be_rates(block: Block, column: int, heading: str) -> bool:
    cells = _cells(block, column)
    small = sum(
        cell[-1] in UNITS or any(0 < value < 1 for value in readings(cell).values()) for cell in cells
    )
    return bool(small * 2 >= len(cells) or unit_of(heading) or sexes_in(heading))


def _age_column(block: Block, column: int, value_columns: list[int]) -> int:
    """The ages that go with a column, where tables stand side by side."""
    if max(value_columns) < block.age_columns[-1] and min(value_columns) < block.age_columns[0]:
        return min(c for c in block.age_columns if c > column)
    before = [c for c in block.age_columns if c < column] or block.age_columns[:1]
    if before[-1] - 1 in before and _cells(block, before[-1]) != _cells(block, before[-1] - 1):
        raise ValueError(f"columns {before[-1]} and {before[-1] + 1} are both headed as ages: keep one")
    return before[-1]


def _groups(block: Block, key_columns: list[int]) -> dict[tuple[str, ...], list[int]]:
    """Where ages repeat, split the rows by the columns or the section lines that tell them apart."""
    rows = block.sheet.rows
    ages = [rows[r][block.age_columns[0]] for r in block.data]
    splitters = [
        [_key(block, c, cell) for cell in _filled_down([rows[r][c] for r in block.data])] for c in key_columns
    ]
    opening = block.titles[-1] if block.titles else ""
    splitters.append([block.sections[r] or opening for r in block.data])
    keys: list[tuple[str, ...]] = [()] * len(ages)
    for splitter in splitters:
        finer = [(*key, part) for key, part in zip(keys, splitter, strict=True)]
        if len(set(zip(finer, ages, strict=True))) > len(set(zip(keys, ages, strict=True))):
            keys = finer
    groups = defaultdict(list)
    for key, r in zip(keys, block.data, strict=True):
        groups[key].append(r)
    return groups


def _filled_down(cells: list[str]) -> Iterator[str]:
    """Merged cells hold their value in the first row only."""
    return accumulate(cells, lambda above, cell: cell or above)


def _key(block: Block, column: int, value: str) -> str:
    return " ".join([*block.headings_of(column)[-1:], value])


def _by_attained_age(age_heading: str, heading: str) -> bool | None:
    text = f"{age_heading} {heading.replace(' ', '')}".lower()
    if re.search(r"attained|\[x-\d", text):
        return True
    return False if re.search(r"issue|entry|select|\[x\]\+", text) else None
