"""What each column of a table is for: rates, survivors, a scale, a key such as sex, or none of these."""

import re
from itertools import islice, pairwise

from symbolic_pensions.tables.readers.blocks import Block
from symbolic_pensions.tables.readers.cells import UNITS, is_blank, is_error, is_number, readings
from symbolic_pensions.tables.readers.headings import (
    Kind,
    is_age_heading,
    is_service_heading,
    kind_of,
    sexes_in,
    subject_of,
    unit_of,
    year_of,
)

_PREFERENCE = {Kind.Q: 0, Kind.UNNAMED: 0, Kind.L: 1, Kind.P: 2}
_NOT_RATES = (Kind.SCALE, Kind.FACTORS)
_SAMPLE_ROWS = 300
_WHOLE = re.compile(r"[0-9]+(\.0)?")


def kinds_in(block: Block) -> dict[int, Kind]:
    """The kind of each column but the ages, by its headings, its cells, and failing those the titles."""
    rows = block.sheet.rows
    ages = [rows[r][block.age_columns[0]] for r in block.data]
    repeats = len(set(filter(None, ages))) < sum(map(bool, ages))
    lines = [block.sections[block.data[0]], *reversed(block.above), block.sheet.name]
    subject = next(filter(None, map(subject_of, lines)), None)
    kinds = {
        c: _kind(block, c, ages if repeats else None)
        for c in range(len(rows[0]))
        if c not in block.age_columns
    }
    unnamed = [c for c, kind in kinds.items() if kind is Kind.UNNAMED]
    if subject in _NOT_RATES:
        kinds |= {c: subject for c in unnamed if not any(map(subject_of, block.headings_of(c)))}
    elif subject is None:
        # Of columns by calendar year, only a scale's are ever negative.
        by_year = [c for c in unnamed if any(map(year_of, block.headings_of(c)))]
        if any(cell[0] == "-" for c in by_year for cell in _cells(block, c)):
            kinds |= dict.fromkeys(by_year, Kind.SCALE)
    return kinds


def value_columns(block: Block, kinds: dict[int, Kind]) -> dict[int, bool]:
    """The columns that may hold a table, and for each whether it is a spare beside a better one."""
    heading = {c: " ".join(block.headings_of(c)) for c in kinds}
    columns = [c for c, kind in kinds.items() if kind in _PREFERENCE]
    # Beside l(x), a capital L(x) is years lived.
    capital = {c for c in columns if re.search(r"\bn?L ?[_(]?x", heading[c])}
    if any(kinds[c] is Kind.L for c in set(columns) - capital):
        columns = [c for c in columns if c not in capital]
    named = {(_PREFERENCE[kinds[c]], sexes_in(heading[c])) for c in columns if kinds[c] is not Kind.UNNAMED}

    def is_spare(c: int) -> bool:
        if kinds[c] is Kind.UNNAMED:
            return bool(named) and not _may_be_rates(block, c, heading[c])
        return any(rank < _PREFERENCE[kinds[c]] and sexes == sexes_in(heading[c]) for rank, sexes in named)

    spare = {c: is_spare(c) for c in columns} | {c: True for c, kind in kinds.items() if kind in _NOT_RATES}
    return dict(sorted(spare.items()))


def _cells(block: Block, column: int) -> list[str]:
    """A sample of the column's cells that are not blank."""
    cells = (block.sheet.rows[r][column] for r in block.data)
    return list(islice((cell for cell in cells if not is_blank(cell)), _SAMPLE_ROWS))


def _kind(block: Block, column: int, repeating_ages: list[str] | None) -> Kind:
    cells, headings = _cells(block, column), block.headings_of(column)
    if not cells:
        return Kind.OTHER
    *_, own = Kind.UNNAMED, *map(kind_of, headings)
    if own is not Kind.UNNAMED:
        return own
    if (
        headings
        and (is_age_heading(headings[-1]) or is_service_heading(headings[-1]))
        and "." not in "".join(cells)
    ):
        return Kind.KEY
    numbers = (is_number(cell) or is_error(cell) for cell in cells)
    # Where no age repeats there is nothing to tell apart, so text beside numbers is a fault to report.
    if sum(numbers) * 2 < len(cells) if repeating_ages else not any(numbers):
        return Kind.KEY
    upper = [kind_of(heading) for heading in reversed(headings)]
    kind = next((k for k in upper if k in (Kind.Q, Kind.L, Kind.P, *_NOT_RATES)), None)
    if len(cells) > 1 and not kind and all(_WHOLE.fullmatch(cell) for cell in cells):
        if all(float(b) - float(a) == 1 for a, b in pairwise(cells)):
            return Kind.OTHER  # row numbers
        if _is_code(block, column, repeating_ages):
            return Kind.KEY
    return kind or (Kind.OTHER if Kind.OTHER in upper else Kind.UNNAMED)


def _is_code(block: Block, column: int, repeating_ages: list[str] | None) -> bool:
    """Whether whole numbers such as 0 and 1 name the tables: they are few, and each covers several ages."""
    cells = [block.sheet.rows[r][column] for r in block.data]
    if len(set(cells)) * 2 > len(cells):
        return False
    tells_apart = repeating_ages and len(set(zip(cells, repeating_ages, strict=True))) > len(
        set(repeating_ages)
    )
    is_last = not any(block.sheet.rows[block.data[0]][column + 1 :])
    return column < block.age_columns[0] or bool(tells_apart and (not is_last or len(set(cells)) <= 3))


def _may_be_rates(block: Block, column: int, heading: str) -> bool:
    cells = _cells(block, column)
    small = sum(
        cell[-1] in UNITS or is_error(cell) or any(0 < value < 1 for value in readings(cell).values())
        for cell in cells
    )
    return bool(
        small * 2 >= len(cells) or unit_of(heading) or (sexes_in(heading) and not set(cells) <= {"0", "1"})
    )
