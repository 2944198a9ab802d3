"""Excel workbooks, old and new.

calamine gives an error cell such as #REF! as a blank, which would pass for the end of a table. So the
workbook is changed, in memory, to hold something that calamine does show.
"""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import PurePosixPath
from typing import Any
from xml.etree import ElementTree

from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum

from symbolic_pensions.tables.readers.cells import NOT_AVAILABLE, Loader, Sheet, check_cells, make_sheet

ZIP, OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"

# A cell that closes at once is formatted but empty, and takes no room.
_CELL = re.compile(rb"""r\s*=\s*["']([A-Za-z]{1,7})(\d{1,12})["'](?![^<>]{0,200}/>)""")
_ERROR_TYPE = re.compile(rb"""t=(["'])e\1(?=[^<>]{0,200}>)""")
_UNCALCULATED = re.compile(
    rb"""<c (r="\w+")(?: s="\d+"| t="n")*><f(?:[^<]*</f>|[^<>]*/>)(?:<v ?/>|<v></v>)?</c>"""
)
# In .xls, the records BOOLERR and FORMULA, where they hold an error's code.
_OLD_ERROR = re.compile(rb"(\x05\x02\x08\x00.{6})([\x00\x07\x0f\x17\x1d\x24\x2a])\x01", re.DOTALL)
_OLD_FORMULA = re.compile(rb"(\x06\x00.{8})\x02.([\x00\x07\x0f\x17\x1d\x24\x2a])...\xff\xff", re.DOTALL)


def read_workbook(data: bytes, size_limit: int) -> dict[str, Loader]:
    """By name, the sheets. None is read yet, so that a fault in one is no bar to another."""
    with _undamaged():
        if data.startswith(ZIP):
            members = _unpacked(data, size_limit)
            workbook, extents = _open(_with_errors_as_text(members)), _extents(members)
            load = partial(_new_sheet, workbook, extents)
        else:
            workbook, marked = _open(data), _with_errors_as_booleans(data)
            load = partial(_old_sheet, workbook, None if marked == data else _open(marked))
        sheets = [sheet.name for sheet in workbook.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    return {name: partial(load, name) for name in sheets}


@contextmanager
def _undamaged() -> Iterator[None]:
    try:
        yield
    except (
        CalamineError,
        ElementTree.ParseError,
        zipfile.BadZipFile,
        zlib.error,
        EOFError,
        RuntimeError,
    ) as error:
        raise ValueError(f"the workbook is damaged or has a password ({error})") from None


def _open(data: bytes) -> CalamineWorkbook:
    return CalamineWorkbook.from_filelike(io.BytesIO(data))


def _rows(workbook: CalamineWorkbook, name: str, limit: int | None) -> list[list[str]]:
    with _undamaged():
        sheet = workbook.get_sheet_by_name(name)
    if sheet.end is None:
        return []
    check_cells(sheet.end[0] + 1, sheet.end[1] + 1)
    return [[_text(cell) for cell in row] for row in sheet.to_python(skip_empty_area=False, nrows=limit)]


def _text(cell: Any) -> str:
    # Excel shows 15 digits; the rest is rounding from its formulas.
    return f"{cell:.15g}" if isinstance(cell, float) else str(cell)


def _new_sheet(
    workbook: CalamineWorkbook, extents: dict[str, tuple[int, int]], name: str, limit: int | None
) -> Sheet:
    # A few cells far apart make a grid that would fill memory. A sheet not found is taken as the largest.
    for height, width in [extents[name]] if name in extents else extents.values():
        check_cells(height, width)
    return make_sheet(name, _rows(workbook, name, limit), None)


def _unpacked(data: bytes, size_limit: int) -> dict[str, bytes]:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if (size := sum(member.file_size for member in archive.infolist())) > size_limit:
            raise ValueError(f"it unpacks to {size / 1e6:,.1f} MB, past the limit of {size_limit / 1e6:g} MB")
        if not any(name.lower().endswith("workbook.xml") for name in archive.namelist()):
            raise ValueError(
                "it is a zip archive but not an .xlsx workbook: unpack it, or save it as .xlsx or CSV"
            )
        members = {}
        for member in archive.infolist():
            # A member that is larger than it claims fails its checksum here, with no more of it unpacked.
            with archive.open(member) as stream:
                members[member.filename] = stream.read(member.file_size + 1)
    return members


def _with_errors_as_text(members: dict[str, bytes]) -> bytes:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, content in members.items():
            if b"sheetData" in content:
                content = _ERROR_TYPE.sub(b't="str"', content)
                content = _UNCALCULATED.sub(rb'<c \1 t="str"><v>#NOT CALCULATED!</v></c>', content)
            archive.writestr(name, content)
    return packed.getvalue()


def _extents(members: dict[str, bytes]) -> dict[str, tuple[int, int]]:
    """The rows and columns of each sheet, by its name."""

    def listed(file: str, tag: str) -> list[dict[str, str]]:
        roots = [ElementTree.fromstring(xml) for name, xml in members.items() if name.lower().endswith(file)]
        found = [element.attrib for root in roots for element in root.iterfind(f".//{{*}}{tag}")]
        return [{key.rpartition("}")[2]: value for key, value in attributes.items()} for attributes in found]

    names = {sheet.get("id"): sheet.get("name") for sheet in listed("workbook.xml", "sheet")}
    links = listed("workbook.xml.rels", "Relationship")
    by_file = {PurePosixPath(link.get("Target", "")).name: names.get(link.get("Id")) for link in links}
    return {
        by_file.get(PurePosixPath(file).name) or file: _extent(content)
        for file, content in members.items()
        if b"sheetData" in content
    }


def _extent(sheet: bytes) -> tuple[int, int]:
    cells = _CELL.findall(sheet)
    columns = {letters.upper() for letters, _ in cells}
    last = max(columns, key=lambda letters: (len(letters), letters), default=b"")
    width = sum((letter - 64) * 26**place for place, letter in enumerate(reversed(last)))
    return max((int(row) for _, row in cells), default=0), width


def _with_errors_as_booleans(data: bytes) -> bytes:
    """#N/A becomes FALSE, and any other error TRUE. There is no room in the record for text."""
    data = _OLD_ERROR.sub(lambda cell: cell[1] + bytes([cell[2] != b"\x2a", 0]), data)
    return _OLD_FORMULA.sub(
        lambda cell: cell[1] + bytes([1, 0, cell[2] != b"\x2a", 0, 0, 0, 0xFF, 0xFF]), data
    )


def _old_sheet(
    workbook: CalamineWorkbook, marked: CalamineWorkbook | None, name: str, limit: int | None
) -> Sheet:
    rows = _rows(workbook, name, limit)
    errors = {"True": "#ERROR!", "False": NOT_AVAILABLE}
    for row, marks in zip(rows, _rows(marked, name, limit) if marked else (), strict=False):
        row[:] = [cell or errors.get(mark, "") for cell, mark in zip(row, marks, strict=True)]
    return make_sheet(name, rows, None)
