"""Find the tables in a sheet: where the ages are, and which rows are titles, headings and data.

Years of service are found as ages are, and go by that name here.
"""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import pairwise, takewhile

from symbolic_pensions.tables.readers.cells import (
    Sheet,
    age_in,
    is_blank,
    is_error,
    is_number,
    span_in,
    words,
)
from symbolic_pensions.tables.readers.headings import (
    Kind,
    is_age_heading,
    is_entry_age_heading,
    is_service_heading,
    kind_of,
    mentions_service,
)

_SHORT_TIMES = {"month", "week", "day", "quarter"}
_COUNTERS = {"id", "index", "row", "number", "no", "member", "employee"}
_TIMES = {"year", "yrs", "yr", "term", "time", "t"}
_HEADING_ROWS = 4
_LONGEST_HEADING = 60
_BAD_AGE = re.compile(r"[-<>≤≥~ ]*\d|(?!table)[a-z]+ ?\d{1,3}$|[-+]?inf(inity)?$", re.IGNORECASE)
_REMARK = re.compile(
    r"\b(totale?s?|sum|summe|(ins)?gesamt|all( ages)?$|average|avg|mean|median|min(imum)?|max(imum)?|count"
    r"|check\w*|source|notes?|page|table|radix|interest|expect\w+)\b|:$",
    re.IGNORECASE,
)
_YEAR = re.compile(r"(18|19|20|21)\d\d")


@dataclass
class Block:
    """One table of a sheet, with any others that stand beside it."""

    sheet: Sheet
    age_columns: list[int]
    data: list[int]  # row numbers
    sections: dict[int, str]  # for each data row, the last line of text before it
    service_columns: list[int] = field(default_factory=list)  # those of `age_columns` that hold service
    headings: list[list[str]] = field(default_factory=list)  # top down, spread over the columns they span
    titles: list[str] = field(default_factory=list)  # the lines just above the headings
    above: list[str] = field(default_factory=list)  # all the lines above

    def headings_of(self, column: int) -> tuple[str, ...]:
        return tuple(dict.fromkeys(row[column] for row in self.headings if row[column]))


def find_blocks(sheet: Sheet) -> list[Block]:
    if blocks := list(_headed(sheet)):
        return blocks
    turned = sheet._replace(rows=[list(column) for column in zip(*sheet.rows, strict=True)])
    blocks = list(_headed(turned))
    for block in blocks:
        block.above += [_line(row) for row in sheet.rows[: block.age_columns[0]] if sum(map(bool, row)) == 1]
    return blocks or list(_unheaded(sheet))


def is_remark(age: str) -> bool:
    """Whether the text where an age should be marks a total or a note."""
    return not age[:1].isdigit() and span_in(age) is None and bool(_REMARK.search(age))


def _headed(sheet: Sheet) -> Iterator[Block]:
    rows = sheet.rows
    candidates = {r: columns for r, row in enumerate(rows) if (columns := _age_columns(row))}
    headers = {}
    for r, later in pairwise([*candidates, len(rows)]):
        # "Age" above "x" is one heading.
        if columns := [c for c in candidates[r] if _holds_ages([row[c] for row in rows[r + 1 : later]])]:
            headers[r] = _without_keys(rows[r], columns)
    top = 0
    for header, end in pairwise([*headers, len(rows)]):
        columns = headers[header]
        block = _block(sheet, columns, header + 1, end)
        block.service_columns = [c for c in columns if is_service_heading(rows[header][c])]
        _add_headings(block, top, header)
        top = block.data[-1] + 1
        yield block


def _age_columns(row: list[str]) -> list[int]:
    """The columns that this row heads as ages."""
    found = [
        c
        for c, cell in enumerate(row)
        if cell and not cell[0].isdigit() and (is_age_heading(cell) or is_service_heading(cell))
    ]
    is_data = found and any(is_number(cell) and age_in(cell) is None and not cell.isdigit() for cell in row)
    return [] if is_data else found


def _holds_ages(cells: list[str]) -> bool:
    """Not so a column of rates that is headed "Service", though one of them is 0 or 1."""
    fractions = sum(cell.startswith(("0.", "0,")) and span_in(cell) is None for cell in cells)
    return any(map(span_in, cells)) and fractions * 2 < sum(map(bool, cells))


def _without_keys(header: list[str], columns: list[int]) -> list[int]:
    """Next to a column of ages, service or the age at entry only tells one table from another."""

    def rank(c: int) -> int:
        return 0 if is_service_heading(header[c]) else 1 if is_entry_age_heading(header[c]) else 2

    return [c for c in columns if not any(rank(o) > rank(c) for o in (c - 1, c + 1) if o in columns)]


def _has_ages(row: list[str], columns: list[int]) -> bool:
    return any(span_in(row[c]) for c in columns)


def _unheaded(sheet: Sheet) -> Iterator[Block]:
    """With no heading for age, the ages are the column that counts in ones."""
    steps = []
    for column in zip(*sheet.rows, strict=True):
        ages = [age for cell in column if (age := age_in(cell)) is not None]
        steps.append(sum(abs(a - b) == 1 for a, b in pairwise(ages)))
    if not (most := max(steps, default=0)):
        return
    columns = [c for c, count in enumerate(steps) if count == most]
    if len(columns) > 1:
        raise ValueError(
            f"columns {columns[0] + 1} and {columns[1] + 1} may both be the ages: head one 'age'"
        )
    block = _block(sheet, columns, 0, len(sheet.rows))
    header = next(
        (r for r in reversed(range(block.data[0])) if sum(map(bool, sheet.rows[r])) > 1), block.data[0]
    )
    _add_headings(block, 0, header)
    heading = " ".join(block.headings_of(columns[0])[-1:])
    named = set(words(heading))
    from_the_start = any(age_in(sheet.rows[r][columns[0]]) in (0, 1) for r in block.data)
    by_service = any(mentions_service(line.lower().partition("by ")[2]) for line in block.above)
    if named & _SHORT_TIMES:
        return
    if "age" in named:
        yield block
    elif mentions_service(heading) or (from_the_start and (named & _TIMES or by_service)):
        yield replace(block, service_columns=columns)
    elif not named & (_TIMES | _COUNTERS):
        yield block


def _block(sheet: Sheet, columns: list[int], start: int, end: int) -> Block:
    """The rows with ages, and those among them with a value and a bad age, so that they are reported."""
    rows = sheet.rows

    def values(r: int) -> list[str]:
        return [
            cell for c, cell in enumerate(rows[r]) if c not in columns and (is_number(cell) or is_error(cell))
        ]

    def is_data(r: int) -> bool:
        if _has_ages(rows[r], columns):
            return True
        return not all(map(_YEAR.fullmatch, values(r))) and not any(is_remark(rows[r][c]) for c in columns)

    def is_suspect(r: int) -> bool:
        return any(
            is_blank(rows[r][c]) or is_error(rows[r][c]) or _BAD_AGE.match(rows[r][c]) for c in columns
        )

    def is_heading(r: int) -> bool:
        """Columns may be headed by ages at entry or by durations."""
        ages = [age for age in map(age_in, values(r)) if age is not None]
        return 1 < len(ages) == len(values(r)) and all(a != b for a, b in pairwise(ages))

    first, *_ = with_ages = [r for r in range(start, end) if _has_ages(rows[r], columns)]
    last = with_ages[-1]
    while first > start and (is_data(first - 1) and not is_heading(first - 1)):
        first -= 1
    while last + 1 < end and is_data(last + 1):
        last += 1
    sections, section = {}, ""
    for r in range(first, end):
        # Past a gap, a row with words for its age is a footnote.
        if is_data(r) and (r <= last or is_suspect(r)):
            sections[r] = section
        else:
            section = _line(rows[r]) or section
    return Block(sheet, columns, list(sections), sections)


def _add_headings(block: Block, top: int, header: int) -> None:
    rows, first = block.sheet.rows, block.data[0]
    upper = _upper_headings(block, top, header)
    headings = [rows[r] for r in (*upper, *range(header, first)) if any(rows[r])]
    # A lone cell between the headings and the data, such as "Males", opens the first section.
    if (
        len(headings) > 1
        and not _spans(headings[-1], block.age_columns[0])
        and headings[-1] is not rows[header]
    ):
        opening = _line(headings.pop())
        block.sections = {r: section or opening for r, section in block.sections.items()}
    named = [n for n, row in enumerate(headings) if any(kind_of(cell) in (Kind.Q, Kind.L) for cell in row)]
    main = named[-1] if named else len(headings) - 1
    block.headings = [
        _spread(row, headings[main], block) if n < main else row for n, row in enumerate(headings)
    ]
    above = [_line(rows[r]) for r in range(top, header) if r not in upper]
    block.above = list(filter(None, above))
    while above and not above[-1]:
        above.pop()
    block.titles = list(takewhile(bool, reversed(above)))[:3][::-1]


def _upper_headings(block: Block, top: int, header: int) -> list[int]:
    """The rows of headings above the header. The titles of tables side by side count, even above a gap."""
    rows, found = block.sheet.rows, [header]
    own = list(filter(None, rows[header]))
    side_by_side = len(block.age_columns) > 1 or len(set(own)) < len(own)
    for r in [r for r in reversed(range(top, header)) if any(rows[r])][:_HEADING_ROWS]:
        several = sum(map(bool, rows[r])) > 1
        is_near = r == found[0] - 1 and (several or side_by_side or len(_line(rows[r])) <= _LONGEST_HEADING)
        if (is_near or (side_by_side and several)) and _spans(rows[r], block.age_columns[0]):
            found.insert(0, r)
    return found[:-1]


def _spans(row: list[str], age_column: int) -> bool:
    """Whether a row heads columns, and is not a title that starts at the left edge."""
    filled = [c for c, cell in enumerate(row) if cell]
    if not filled or row[filled[0]].endswith(":"):
        return False
    is_run = filled == list(range(filled[0], filled[-1] + 1))
    return filled[0] > age_column or not is_run or (len(filled) > 1 and is_age_heading(row[age_column]))


def _spread(upper: list[str], lower: list[str], block: Block) -> list[str]:
    """Give a heading such as "Males" to each column under it."""
    # Where the lower headings repeat, each round is a group, wherever in it the upper heading stands.
    counts = Counter(filter(None, lower))
    repeated = next((cell for cell, count in counts.items() if count > 1), None)
    starts = [c for c, cell in enumerate(lower) if cell == repeated]
    groups = [(range(a, b), set(upper[a:b]) - {""}) for a, b in pairwise([*starts, len(lower)])]
    spread, last = [], ""
    for c, cell in enumerate(upper):
        heads_ages = c in block.age_columns and (is_age_heading(cell) or is_service_heading(cell))
        last = "" if heads_ages else cell or last
        spread.append(cell or last)
    if all(len(names) == 1 for _, names in groups):
        for columns, (name,) in groups:
            spread[columns.start : columns.stop] = [name] * len(columns)
    return spread


def _line(row: list[str]) -> str:
    return " ".join(filter(None, row))
