import struct
import zipfile
from pathlib import Path

import pytest

from symbolic_pensions.tables.readers import SIZE_LIMIT, read_scale, read_table

ROWS = [["Age", "qx"], [60, 0.2], ["61", "0,5"], [62, 1], [63, ""]]
RATES = {60: 0.2, 61: 0.5, 62: 1}
# Its sheets Broken and Lookup end on #REF! and #N/A, and Formula on a formula that gave #DIV/0!.
OLD = Path(__file__).parent / "errors.xls"
RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


def cell(place, value):
    if str(value).startswith("#"):
        return f'<c r="{place}" t="e"><f>A1</f><v>{value}</v></c>'
    if str(value).startswith("="):
        return f'<c r="{place}"><f>{value[1:]}</f><v/></c>'
    if isinstance(value, str):
        return f'<c r="{place}" t="inlineStr"><is><t>{value}</t></is></c>'
    return f'<c r="{place}"><v>{value}</v></c>'


def workbook(folder, sheets, extra=""):
    """The least that is an .xlsx file. `extra` is XML for the end of the first sheet."""
    with zipfile.ZipFile(folder / "book.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        names = links = ""
        for n, (name, rows) in enumerate(sheets.items(), 1):
            names += f'<sheet name="{name}" sheetId="{n}" r:id="r{n}"/>'
            links += f'<Relationship Id="r{n}" Type="{RELATIONS}/worksheet" Target="worksheets/{n}.xml"/>'
            cells = [
                "".join(cell(f"{'ABC'[c]}{r}", v) for c, v in enumerate(row)) for r, row in enumerate(rows, 1)
            ]
            data = "".join(f"<row>{row}</row>" for row in cells) + extra * (n == 1)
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


@pytest.mark.parametrize("value", ["#REF!", "#N/A", "=B2*2"])
def test_a_failed_formula_is_not_the_end_of_a_table(tmp_path, value):
    with pytest.raises(ValueError, match=r"sheet 'Data': age 62 \(line 4\) holds the error"):
        read_table(workbook(tmp_path, {"Data": [*ROWS[:3], [62, value]]}))


@pytest.mark.parametrize("sheet", ["Broken", "Lookup", "Formula"])
def test_error_cells_in_an_old_workbook(sheet):
    assert read_table(OLD, "Good").rates == RATES
    with pytest.raises(ValueError, match=f"sheet '{sheet}': age 62 .* holds the error"):
        read_table(OLD, sheet)


@pytest.mark.parametrize("length", [600, 2000, 3700, 5000])
def test_a_truncated_old_workbook(tmp_path, length):
    (tmp_path / "book.xls").write_bytes(OLD.read_bytes()[:length])
    with pytest.raises(ValueError, match="damaged"):
        read_table(tmp_path / "book.xls")


@pytest.mark.parametrize(
    ("rows", "extra", "message"),
    [
        ([["a", "b", "salary"], [1, 1, 500], [2, 2, 600]], "", "may both be the ages"),
        ([["age", "age", "qx"], [60, 30, 0.1], [61, 31, 0.2]], "", "both headed as ages"),
        ([["Notes"]], f"<row>{cell('XFD1048576', 1)}</row>", "limit"),
    ],
)
def test_a_fault_in_one_sheet_does_not_block_another(tmp_path, rows, extra, message):
    path = workbook(tmp_path, {"Members": rows, "Mortality": ROWS}, extra)
    assert read_table(path, "Mortality").rates == RATES
    with pytest.raises(ValueError, match=f"sheet 'Members': .*{message}"):
        read_table(path, "Members")


def test_the_name_of_a_sheet_says_that_it_is_a_scale(tmp_path):
    scale = [["Age", "Male"], [60, 0.01], [61, 0.02]]
    path = workbook(tmp_path, {"Improvement": scale, "Rates": [["Age", "Male"], *ROWS[1:]]})
    assert read_table(path, "male").rates == RATES
    assert read_scale(path, "male").rate(61, 2030) == 0.02
