"""Excel workbooks, old and new."""

import io
import re
import zipfile
import zlib
from typing import Any

from symbolic_pensions.tables.readers.cells import Sheet, check_cells, make_sheet

ZIP, OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"

_CELL = re.compile(rb"""[\s"']r\s*=\s*["']([A-Za-z]{0,7})(\d{1,12})["']""")


def read_workbook(data: bytes, size_limit: int) -> list[Sheet]:
    from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum

    try:
        if data.startswith(ZIP):
            _check_unpacked(data, size_limit)
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets, rows_so_far = [], 0
        for name in (
            sheet.name for sheet in workbook.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet
        ):
            sheet = workbook.get_sheet_by_name(name)
            last_row, last_column = sheet.end or (0, 0)
            rows_so_far += last_row + 1
            check_cells(rows_so_far, last_column + 1)
            rows = sheet.to_python(skip_empty_area=False)
            sheets.append(make_sheet(name, [[_text(cell) for cell in row] for row in rows], None))
    except (CalamineError, zipfile.BadZipFile, zlib.error, EOFError, RuntimeError) as error:
        raise ValueError(f"the workbook is damaged or has a password ({error})") from None
    return sheets


def _check_unpacked(data: bytes, size_limit: int) -> None:
    """Refuse what would fill memory: a zip bomb, or a few cells so far apart that the grid is huge."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if (size := sum(member.file_size for member in archive.infolist())) > size_limit:
            raise ValueError(f"it unpacks to {size / 1e6:,.1f} MB, past the limit of {size_limit / 1e6:g} MB")
        if not any(name.lower().endswith("workbook.xml") for name in archive.namelist()):
            raise ValueError(
                "it is a zip archive but not an .xlsx workbook: unpack it, or save it as .xlsx or CSV"
            )
        for member in archive.infolist():
            # A member that is larger than it claims fails its checksum here, with no more of it unpacked.
            with archive.open(member) as stream:
                content = stream.read(member.file_size + 1)
            if b"sheetData" in content:
                _check_extent(content)


def _check_extent(sheet: bytes) -> None:
    height, letters = 0, b""
    for cell in _CELL.finditer(sheet):
        # A cell that closes at once is formatted but empty, and takes no room.
        if cell[1] and sheet[sheet.find(b">", cell.end(), cell.end() + 200) - 1] != ord("/"):
            height = max(height, int(cell[2]))
            letters = max(letters, cell[1].upper(), key=lambda column: (len(column), column))
    check_cells(height, sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters))))


def _text(cell: Any) -> str:
    # Excel shows 15 digits; the rest is rounding from its formulas.
    return f"{cell:.15g}" if isinstance(cell, float) else str(cell)
