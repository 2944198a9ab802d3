"""CSV and other text files: the encoding, the delimiter, and columns aligned with spaces."""

import codecs
import csv
import io
import re

from symbolic_pensions.tables.readers.cells import (
    MOST_CELLS,
    YEARS,
    Loader,
    Sheet,
    clean,
    is_number,
    make_sheet,
    span_in,
)

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DELIMITERS = "\t;|, "
_SAMPLE_ROWS = 300
# A run without spaces, except that "65 Jahre", "1000 qx", "1.2 %" and "qx per 1000" hold together.
_WORD = re.compile(
    r'"[^"]*"|(?:10+ (?=q)|(?:[<>]=?|[≤≥]|under) (?=\d)|years of )?\S+'
    rf"(?: (?:{YEARS}|[%‰+]|\(\S+\)|\(?per \S+|(?:and|or) (?:over|older|more|under|less))(?!\S))*",
    re.IGNORECASE,
)
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
_PHRASE = re.compile(r"\S+(?: \S+)*")


def decode(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding, errors="replace")
    head = data[:2000]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4 and min(even, odd) < len(head) / 20:
        return data.decode("utf-16-be" if even > odd else "utf-16-le", errors="replace")
    if 0 in head.rstrip(b"\0"):
        raise ValueError("it is not text, XTbML or an Excel workbook")
    if data.isascii():
        return data.decode()
    # UTF-8 with a few letters pasted in from Windows-1252 is still UTF-8.
    text = data.decode("utf-8-sig", errors="surrogateescape")
    strays, wide = len(_STRAY_BYTE.findall(text)), len(text) - len(text.encode("ascii", errors="ignore"))
    if data.startswith(codecs.BOM_UTF8) or 3 * strays <= wide:
        return _STRAY_BYTE.sub(lambda stray: bytes([ord(stray[0]) & 0xFF]).decode("cp1252", "replace"), text)
    from charset_normalizer import from_bytes

    # A table has too few letters to tell code pages apart, so Windows-1252 stands if it reads sensibly.
    best = from_bytes(data, cp_isolation=["cp1252"], threshold=0.5).best() or from_bytes(data).best()
    return str(best) if best else data.decode("cp1252", errors="replace")


def read_text(text: str) -> Loader:
    text = (re.sub(r"\r+\n?", "\n", text) if "\r" in text else text).rstrip("\0")
    if sum(map(text.count, "\n\t;|,")) > MOST_CELLS:
        raise ValueError(f"it is past the limit of {MOST_CELLS:,} cells")

    def load(limit: int | None) -> Sheet:
        try:
            delimiter = max(
                _DELIMITERS, key=lambda candidate: _data_rows(_head(text, _SAMPLE_ROWS), candidate)
            )
            head = _head(text, limit)
            rows = _aligned(head.split("\n")) if delimiter == " " else _delimited(head, delimiter)
        except csv.Error as error:
            raise ValueError(f"it cannot be read as CSV: {error}") from None
        return make_sheet("", rows, delimiter)

    return load


def _head(text: str, lines: int | None) -> str:
    return text if lines is None else "\n".join(text.split("\n", lines)[:lines])


def _delimited(text: str, delimiter: str) -> list[list[str]]:
    rows: list[list[str]] = []
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    for row in reader:
        # Blank rows stand for the extra lines of a quoted cell, so that messages give true line numbers.
        rows += [[]] * (reader.line_num - len(rows) - 1) + [row]
    return rows


def _is_data(cells: list[str]) -> bool:
    cleaned = [clean(cell) for cell in cells[:200]]
    ages = sum(span_in(cell) is not None for cell in cleaned)
    return ages > 0 and sum(is_number(cell) or span_in(cell) is not None for cell in cleaned) > 1


def _data_rows(text: str, delimiter: str) -> int:
    # The start of each line is enough, and a long line is past csv's limit for one cell.
    lines = [line[:2000] for line in text.split("\n")]
    if delimiter != " ":
        return sum(_is_data(row) for line in lines for row in _delimited(line, delimiter))
    return sum(_is_spaced_data(_WORD.findall(line)) for line in lines)


def _is_spaced_data(cells: list[str]) -> bool:
    """Stricter than `_is_data`, since a sentence may hold numbers too."""
    return _is_data(cells) and sum(cell[-1].isdigit() or cell[0].isdigit() for cell in cells) * 2 > len(cells)


def _aligned(lines: list[str]) -> list[list[str]]:
    """Split at spaces. Where a line has fewer cells than the others, their positions say which they are."""
    cells = [list(_WORD.finditer(line)) for line in lines]
    is_data = [_is_spaced_data([cell[0] for cell in row]) for row in cells]
    counts = [len(row) for row, data in zip(cells, is_data, strict=True) if data]
    width = max(counts)
    full = [row for row, data in zip(cells, is_data, strict=True) if data and len(row) == width]
    spans = [(min(r[n].start() for r in full), max(r[n].end() for r in full)) for n in range(width)]
    rows = []
    for number, (line, row, data) in enumerate(zip(lines, cells, is_data, strict=True), 1):
        phrases = list(_PHRASE.finditer(line))
        if len(row) == width and (data or len(phrases) != width):
            rows.append([cell[0] for cell in row])
        elif data:
            if not all(any(c.start() == start or c.end() == end for start, end in spans) for c in row):
                raise ValueError(
                    f"line {number} has {len(row)} values, not {width}, and they are not aligned"
                )
            rows.append(_by_position(row, spans))
        elif len(phrases) in (1, width):
            rows.append([phrase[0] for phrase in phrases])
        else:
            rows.append(_by_position(phrases, spans))
    return rows


def _by_position(cells: list[re.Match[str]], spans: list[tuple[int, int]]) -> list[str]:
    row = [""] * len(spans)
    for cell in cells:
        overlaps = [min(end, cell.end()) - max(start, cell.start()) for start, end in spans]
        row[overlaps.index(max(overlaps))] += f" {cell[0]}"
    return row
