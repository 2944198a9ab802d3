"""The Society of Actuaries' formats: XTbML, and the site's CSV and Excel exports."""

from collections import defaultdict
from xml.etree import ElementTree

from symbolic_pensions.tables.readers.cells import Sheet, clean, is_number
from symbolic_pensions.tables.readers.series import Series
from symbolic_pensions.tables.readers.soa_content import Table, series_of

_EXPORT_CORNER = "row\\column"


def read_xtbml(text: str) -> list[Series]:
    if "<!DOCTYPE" in text:
        raise ValueError("XTbML has no DOCTYPE, and one is refused: its entities could expand without limit")
    try:
        root = ElementTree.fromstring(text)
    except ElementTree.ParseError as error:
        raise ValueError(f"it is not well-formed XML: {error}") from None
    if not (elements := root.findall(".//{*}Table[{*}Values]")):
        raise ValueError("it is XML or HTML but not XTbML: it has no Table with Values")
    name, content = (clean(root.findtext(f".//{{*}}{tag}") or "") for tag in ("TableName", "ContentType"))
    return series_of(name, content, [_xml_table(element) for element in elements], ",")


def _xml_table(element: ElementTree.Element) -> Table:
    table = Table(
        description=clean(element.findtext(".//{*}TableDescription") or ""),
        axes=[
            axis.get("id") or axis.findtext("{*}AxisName") or "" for axis in element.iterfind(".//{*}AxisDef")
        ],
        scaling=clean(element.findtext(".//{*}ScalingFactor") or "0"),
    )
    # A one-year select table may declare its only duration and not repeat it with the values.
    starts = [start.text for start in element.iterfind(".//{*}AxisDef/{*}MinScaleValue")]
    only_duration = ("1",) if starts[1:] == ["1"] else ()
    for axis in element.iterfind("{*}Values/{*}Axis"):
        outer = (clean(axis.attrib["t"]),) if "t" in axis.attrib else ()
        for y in axis.iterfind(".//{*}Y"):
            inner = clean(y.get("t", ""))
            table.values.append(
                ((*outer, inner) if outer else (inner, *only_duration), clean(y.text or ""), None)
            )
    return table


def is_export(sheet: Sheet) -> bool:
    return any(cell.lower() == _EXPORT_CORNER for row in sheet.rows for cell in row[:3])


def read_export(sheet: Sheet) -> list[Series]:
    """The site's export: lines of "key:, value", and for each table a grid headed "Row\\Column"."""
    left = next(c for row in sheet.rows for c, cell in enumerate(row) if cell.lower() == _EXPORT_CORNER)
    tables: list[Table] = []
    facts: dict[str, list[str]] = defaultdict(lambda: [""])
    columns: list[str] = []
    for line, row in enumerate(sheet.rows, 1):
        key, *cells = row[left:]
        if key.lower() == _EXPORT_CORNER:
            columns = cells
            axes = [axis for axis in facts["id"] if axis] or ["Age", "Duration"][: 1 + any(cells[1:])]
            tables.append(Table(facts["table description"][0], axes, facts["scaling factor"][0] or "0"))
        elif key.endswith(":"):
            facts[key.lower().rstrip(":").split("->")[-1]] = cells or [""]
        elif columns and (key[:1].isdigit() or (any(map(is_number, cells)) and not key.startswith("Table"))):
            for column, cell in zip(columns, cells, strict=True):
                if cell and not column and is_number(cell):
                    raise ValueError(f"line {line} has more values than there are headings")
                if column:
                    tables[-1].values.append(((key, column)[: len(tables[-1].axes)], cell, line))
    found = series_of(facts["table name"][0], facts["content type"][0], tables, sheet.delimiter)
    for series in found:
        series.parts = (sheet.name, *series.parts)
    return found
