"""Plan a numeric table for the page: its columns, wrapped headings, and panels if it is very wide."""

import re
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from math import ceil

from symbolic_pensions.render.escape import Tex, paragraphs
from symbolic_pensions.render.notation import width
from symbolic_pensions.render.pages import Prose, Table, Words

# Widths in digits.
_PANEL = 114  # fits in the smallest type that is still easy to read
_LINE = 84
_GAP = 1.3
_NARROWEST_HEAD = 9
_LONGEST_UNWRAPPED_CELL = 28
_CELL = r">{\spopen}%s<{\spclose}"
_NUMBER = re.compile(r"[-+−(]?[\d,.]*\d(e[-+]?\d+)?[%)*]*")


@dataclass(frozen=True)
class Heading:
    lines: list[Tex]
    first: int  # the columns it spans, counted from 1
    last: int
    align: str


@dataclass(frozen=True)
class Panel:
    columns: Tex  # LaTeX's column specification
    groups: list[Heading]
    heads: list[Heading]
    rows: list[list[Tex]]
    widest: list[Tex]  # the widest cell of each column, by which TeX picks a size of type


@dataclass
class _Column:
    head: Words
    group: int
    cells: list[Tex]
    numeric: bool

    @cached_property
    def wraps(self) -> bool:
        return max(map(_width, self.cells), default=0) > _LONGEST_UNWRAPPED_CELL

    @cached_property
    def width(self) -> float:
        cells = min(max(map(_width, self.cells), default=0), _LONGEST_UNWRAPPED_CELL)
        return max([cells, *map(_width, _wrapped(self.head, max(cells, _NARROWEST_HEAD)))]) + _GAP


def panels(table: Table) -> list[Panel]:
    """Columns that do not fit go on to a further panel, which repeats the first column."""
    groups = [n for n, (_, span) in enumerate(table.groups) for _ in range(span)] or [0] * len(table.columns)
    first, *others = (
        _column(head, groups[n], [row[n] for row in table.rows]) for n, head in enumerate(table.columns)
    )
    room = _PANEL - first.width
    # Aim at panels of equal width, so that the last does not hold a stray column or two.
    total = sum(column.width for column in others)
    share = total / ceil(total / room) if 0 < room < total else room
    sets = [[first]]
    for column in others:
        used = sum(earlier.width for earlier in sets[-1][1:])
        if used and (used + column.width > room or used >= share):
            sets.append([first])
        sets[-1].append(column)
    return [_panel(table, columns) for columns in sets]


def _column(head: Words, group: int, cells: list[Words]) -> _Column:
    numbers = [isinstance(cell, str) and bool(_NUMBER.fullmatch(cell)) for cell in cells]
    shown = [
        _tex(str(cell).replace("-", "−") if is_number else cell)
        for cell, is_number in zip(cells, numbers, strict=True)
    ]
    return _Column(head, group, shown, numeric=2 * sum(numbers) >= sum(map(bool, cells)))


def _panel(table: Table, columns: list[_Column]) -> Panel:
    wrapping = sum(column.wraps for column in columns)
    spare = _LINE - sum(column.width for column in columns if not column.wraps)
    room = max(spare / max(wrapping, 1) - 4 * _GAP, _LONGEST_UNWRAPPED_CELL / 2)
    paragraph = rf">{{\raggedright\arraybackslash}}p{{{room / _LINE:.2f}\linewidth}}"
    aligns = ["r" if column.numeric and not column.wraps else "l" for column in columns]
    heads = [
        Heading(_wrapped(column.head, max(column.width - _GAP, _NARROWEST_HEAD)), n, n, align)
        for n, (column, align) in enumerate(zip(columns, aligns, strict=True), 1)
    ]
    groups = []
    for group, members in (
        groupby(enumerate(columns, 1), key=lambda member: member[1].group) if table.groups else ()
    ):
        spanned = dict(members)
        lines = _wrapped(table.groups[group][0], sum(column.width for column in spanned.values()))
        groups.append(Heading(lines, min(spanned), max(spanned), "c"))
    return Panel(
        Tex("".join(paragraph if c.wraps else _CELL % a for c, a in zip(columns, aligns, strict=True))),
        groups,
        heads,
        [list(row) for row in zip(*(column.cells for column in columns), strict=True)],
        [max(column.cells, key=_width, default=Tex()) for column in columns],
    )


def _tex(words: Words) -> Tex:
    return Tex(words.tex if isinstance(words, Prose) else paragraphs(words))


def _width(tex: str) -> float:
    pieces = re.split(r"\\\((.*?)\\\)", tex)
    letters = re.sub(r"\\ensuremath|[{}]", "", "".join(pieces[::2]))
    letters = re.sub(r"\\[A-Za-z]+|\\.", "M", letters)
    return sum(0.55 if c in ".,;:il " else 1.5 if c.isupper() or c == "-" else 1 for c in letters) + sum(
        map(width, pieces[1::2])
    )


def _wrapped(words: Words, room: float) -> list[Tex]:
    """Lines of about that width. A formula stays whole."""
    lines: list[str] = []
    for word in re.findall(r"(?:\\\(.*?\\\)|\S)+", _tex(words).replace("\\endgraf", " ")):
        if lines and _width(f"{lines[-1]} {word}") <= room:
            lines[-1] += f" {word}"
        else:
            lines.append(word)
    return list(map(Tex, lines))
