"""Find the tables in a sheet: where the ages are, and which rows are titles, headings and data."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise, takewhile

from symbolic_pensions.tables.readers.cells import Sheet, age_in, is_blank, is_number, words
from symbolic_pensions.tables.readers.headings import Kind, is_age_heading, kind_of

_NOT_AGES = {"duration", "year", "month", "week", "service", "term", "time", "t", "id", "index", "row"}
_HEADING_ROWS = 4
_BAD_AGE = re.compile(r"[-<>~ ]*\d|(?!table)[a-z]+ ?\d{1,3}$|#[a-z/0]+[!?]|[-+]?inf(inity)?$", re.IGNORECASE)
_YEAR = re.compile(r"(18|19|20|21)\d\d")


@dataclass
class Block:
    """One table of a sheet."""

    sheet: Sheet
    age_columns: list[int]
    data: list[int]  # row numbers
    sections: dict[int, str]  # for each data row, the last line of text before it
    headings: list[list[str]] = field(default_factory=list)  # top down, spread over the columns they span
    titles: list[str] = field(default_factory=list)  # the lines just above the headings
    context: str = ""  # all the text above

    def headings_of(self, column: int) -> tuple[str, ...]:
        return tuple(dict.fromkeys(row[column] for row in self.headings if row[column]))


def find_blocks(sheet: Sheet) -> list[Block]:
    if blocks := list(_headed(sheet)):
        return blocks
    turned = sheet._replace(rows=[list(column) for column in zip(*sheet.rows, strict=True)])
    return list(_headed(turned)) or list(_unheaded(sheet))


def _headed(sheet: Sheet) -> Iterator[Block]:
    headers = {r: columns for r in range(len(sheet.rows)) if (columns := _age_columns(sheet.rows, r))}
    # "Age" above "x" is one heading.
    starts = [
        r
        for r, later in pairwise([*headers, len(sheet.rows)])
        if _has_ages(sheet.rows[r + 1 : later], headers[r])
    ]
    top = 0
    for header, end in pairwise([*starts, len(sheet.rows)]):
        columns = headers[header]
        first = next(r for r in range(header + 1, end) if _has_ages([sheet.rows[r]], columns))
        block = _block(sheet, columns, first, end)
        _add_headings(block, top, header)
        top = block.data[-1] + 1
        yield block


def _age_columns(rows: list[list[str]], r: int) -> list[int]:
    """The columns that this row heads as ages."""
    if any(is_number(cell) and age_in(cell) is None and not cell.isdigit() for cell in rows[r]):
        return []
    return [c for c, cell in enumerate(rows[r]) if cell and not cell[0].isdigit() and is_age_heading(cell)]


def _has_ages(rows: list[list[str]], columns: list[int]) -> bool:
    return any(age_in(row[c]) is not None for row in rows for c in columns)


def _unheaded(sheet: Sheet) -> Iterator[Block]:
    """With no heading for age, the ages are the column that counts in ones."""
    steps = []
    for column in zip(*sheet.rows, strict=True):
        ages = [age for cell in column if (age := age_in(cell)) is not None]
        steps.append(sum(abs(a - b) == 1 for a, b in pairwise(ages)) if len(ages) > 1 else 0)
    if not any(steps):
        return
    columns = [c for c, count in enumerate(steps) if count == max(steps)]
    if len(columns) > 1:
        raise ValueError(
            f"columns {columns[0] + 1} and {columns[1] + 1} may both be the ages: head one 'age'"
        )
    first = next(r for r, row in enumerate(sheet.rows) if _has_ages([row], columns))
    block = _block(sheet, columns, first, len(sheet.rows))
    header = next(
        (r for r in reversed(range(block.data[0])) if sum(map(bool, sheet.rows[r])) > 1), block.data[0]
    )
    _add_headings(block, 0, header)
    if not any(set(words(heading)) & _NOT_AGES for heading in block.headings_of(columns[0])[-1:]):
        yield block


def _block(sheet: Sheet, columns: list[int], first: int, end: int) -> Block:
    def is_data(r: int) -> bool:
        """A bad or missing age beside a value counts, so that it is reported and not skipped."""
        row = sheet.rows[r]
        values = [cell for c, cell in enumerate(row) if c not in columns and is_number(cell)]
        suspect = any(is_blank(row[c]) or _BAD_AGE.match(row[c]) for c in columns)
        return _has_ages([row], columns) or (suspect and not all(map(_YEAR.fullmatch, values)))

    while first > 0 and is_data(first - 1):
        first -= 1
    sections, section = {}, ""
    for r in range(first, end):
        if is_data(r):
            sections[r] = section
        else:
            section = _line(sheet.rows[r]) or section
    return Block(sheet, columns, list(sections), sections)


def _add_headings(block: Block, top: int, header: int) -> None:
    rows, first = block.sheet.rows, block.data[0]
    start = header
    while start > max(top, header - _HEADING_ROWS) and _spans(rows[start - 1], block.age_columns[0]):
        start -= 1
    headings = [row for row in rows[start:first] if any(row)]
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
    above = [_line(row) for row in rows[top:start]]
    block.context = " ; ".join(filter(None, above))
    while above and not above[-1]:
        above.pop()
    block.titles = list(takewhile(bool, reversed(above)))[:3][::-1]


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
    repeated = next((cell for cell in lower if cell and lower.count(cell) > 1), None)
    starts = [c for c, cell in enumerate(lower) if cell == repeated]
    groups = [(range(a, b), set(upper[a:b]) - {""}) for a, b in pairwise([*starts, len(lower)])]
    spread, last = [], ""
    for c, cell in enumerate(upper):
        last = "" if c in block.age_columns and is_age_heading(cell) else cell or last
        spread.append(last)
    if all(len(names) == 1 for _, names in groups):
        for columns, (name,) in groups:
            spread[columns.start : columns.stop] = [name] * len(columns)
    return spread


def _line(row: list[str]) -> str:
    return " ".join(filter(None, row))
