import struct
import zipfile

import pytest

from symbolic_pensions.tables.readers import SIZE_LIMIT, read_table

ROWS = [["Age", "qx"], [60, 0.2], ["61", "0,5"], [62, 1], [63, ""]]
RATES = {60: 0.2, 61: 0.5, 62: 1}
RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


def cell(place, value):
    if isinstance(value, str):
        return f'<c r="{place}" t="inlineStr"><is><t>{value}</t></is></c>'
    return f'<c r="{place}"><v>{value}</v></c>'


def workbook(folder, sheets, extra=""):
    """The least that is an .xlsx file. `extra` is XML for the end of each sheet."""
    with zipfile.ZipFile(folder / "book.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        names = links = ""
        for n, (name, rows) in enumerate(sheets.items(), 1):
            names += f'<sheet name="{name}" sheetId="{n}" r:id="r{n}"/>'
            links += f'<Relationship Id="r{n}" Type="{RELATIONS}/worksheet" Target="worksheets/{n}.xml"/>'
            cells = [
                "".join(cell(f"{'ABC'[c]}{r}", v) for c, v in enumerate(row)) for r, row in enumerate(rows, 1)
            ]
            data = "".join(f"<row>{row}</row>" for row in cells) + extra
            archive.writestr(
                f"xl/worksheets/{n}.xml", f"<worksheet><sheetData>{data}</sheetData></worksheet>"
            )
        archive.writestr(
            "xl/workbook.xml", f'<workbook xmlns:r="{RELATIONS}"><sheets>{names}</sheets></workbook>'
        )
        archive.writestr("xl/_rels/workbook.xml.rels", f"<Relationships>{links}</Relationships>")
        root = f'<Relationship Id="r" Type="{RELATIONS}/officeDocument" Target="xl/workbook.xml"/>'
        archive.writestr("_rels/.rels", f"<Relationships>{root}</Relationships>")
    return folder / "book.xlsx"


def test_sheets_without_a_table_are_passed_over(tmp_path):
    assert read_table(workbook(tmp_path, {"Notes": [["Read me"]], "Empty": [], "Data": ROWS})).rates == RATES


def test_several_sheets_need_a_choice(tmp_path):
    path = workbook(tmp_path, {"Blue Collar": ROWS, "White Collar": ROWS[:2]})
    with pytest.raises(ValueError, match=r'--column.*"Blue Collar, qx", "White Collar, qx"'):
        read_table(path)
    assert read_table(path, "sheet white").rates == {60: 0.2}


def test_cells_that_may_only_be_shown_as_percent_are_refused(tmp_path):
    with pytest.raises(ValueError, match="shown as percent"):
        read_table(workbook(tmp_path, {"Data": [["Age", "q (%)"], *ROWS[1:]]}))


def test_the_unpacked_size_is_limited(tmp_path):
    path = workbook(tmp_path, {"Data": ROWS}, " " * SIZE_LIMIT)
    with pytest.raises(ValueError, match=r"unpacks to .* 50 MB"):
        read_table(path)
    # The same archive, with a directory that understates the sheet's size.
    data = bytearray(path.read_bytes())
    struct.pack_into("<I", data, data.index(b"PK\x01\x02") + 24, 1000)
    path.write_bytes(data)
    with pytest.raises(ValueError, match="damaged"):
        read_table(path)


def test_a_far_cell_does_not_fill_memory(tmp_path):
    with pytest.raises(ValueError, match=r"limit of .* cells"):
        read_table(workbook(tmp_path, {"Data": ROWS}, f"<row>{cell('XFD1048576', 1)}</row>"))
    assert (
        read_table(workbook(tmp_path, {"Data": ROWS}, '<row><c r="XFD1048576" s="0"/></row>')).rates == RATES
    )


@pytest.mark.parametrize("start", [b"PK\x03\x04", b"\xd0\xcf\x11\xe0"])
def test_a_damaged_workbook(tmp_path, start):
    (tmp_path / "book.xls").write_bytes(start + bytes(100))
    with pytest.raises(ValueError, match="damaged"):
        read_table(tmp_path / "book.xls")
