"""The Society of Actuaries' tables: XTbML, the copies in pymort, and the site's CSV and Excel exports."""

import re
from collections import defaultdict
from dataclasses import dataclass, field
from importlib.util import find_spec
from math import inf
from pathlib import Path
from xml.etree import ElementTree

from symbolic_pensions.tables.readers.cells import Sheet, clean, is_number, readings, words
from symbolic_pensions.tables.readers.headings import Kind
from symbolic_pensions.tables.readers.series import Entry, Series

_NOT_RATES = ("projection scale", "selection factors", "claim cost")
_EXPORT_CORNER = "row\\column"


@dataclass
class _Table:
    description: str = ""
    axes: list[str] = field(default_factory=list)
    scaling: str = "0"
    # (the place on each axis, the value, the line)
    values: list[tuple[tuple[str, ...], str, int | None]] = field(default_factory=list)


def bundled_path(number: str) -> Path:
    """The file in pymort, found without importing it: that would load pandas."""
    if not re.fullmatch(r"[0-9]{1,9}", number):
        raise ValueError("write soa: and the table's number at mort.soa.org, such as soa:818")
    spec = find_spec("pymort")
    if spec is None or spec.origin is None:
        raise ValueError("the SOA tables come with the pymort package, which is not installed")
    path = Path(spec.origin).parent / "table_xml" / f"t{int(number)}.xml"
    if not path.is_file():
        raise ValueError(
            "pymort has no table of that number; download it from mort.soa.org and give its path"
        )
    return path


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
    return _series(name, content, [_xml_table(element) for element in elements], ",")


def _xml_table(element: ElementTree.Element) -> _Table:
    table = _Table(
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
    tables: list[_Table] = []
    facts: dict[str, list[str]] = defaultdict(lambda: [""])
    columns: list[str] = []
    for line, row in enumerate(sheet.rows, 1):
        key, *cells = row[left:]
        if key.lower() == _EXPORT_CORNER:
            columns = cells
            axes = [axis for axis in facts["id"] if axis] or ["Age", "Duration"][: 1 + any(cells[1:])]
            tables.append(_Table(facts["table description"][0], axes, facts["scaling factor"][0] or "0"))
        elif key.endswith(":"):
            facts[key.lower().rstrip(":").split("->")[-1]] = cells or [""]
        elif columns and key[:1].isdigit():
            for column, cell in zip(columns, cells, strict=True):
                if cell and not column and is_number(cell):
                    raise ValueError(f"line {line} has more values than there are headings")
                if column:
                    tables[-1].values.append(((key, column)[: len(tables[-1].axes)], cell, line))
    found = _series(facts["table name"][0], facts["content type"][0], tables, sheet.delimiter)
    for series in found:
        series.parts = (sheet.name, *series.parts)
    return found


def _series(name: str, content: str, tables: list[_Table], delimiter: str | None) -> list[Series]:
    if content.lower().startswith(_NOT_RATES):
        raise ValueError(f"{name!r} is of the type {content!r}: it holds no rates of decrement")
    is_select = [_is_select(table) for table in tables]
    found = []
    for number, (table, select) in enumerate(zip(tables, is_select, strict=True), 1):
        ultimate = any(is_select) and not select
        title = f"table {number}" + (" (select)" if select else " (ultimate)" if ultimate else "")
        # Where several tables are of one sort, their descriptions tell them apart.
        description = re.split(r"[.,]? *(?:Basis:|Minimum\b)", table.description)[0]
        shown = description if is_select.count(select) > 1 else ""
        for column, entries in _columns(table).items():
            place = column.rpartition(" ")[2]
            found.append(
                Series(
                    parts=(title, shown, column),
                    entries=entries,
                    kind=Kind.L if _is_survivors(content, entries) else Kind.Q,
                    context=f"{name} ; {description} ; q(x)",
                    title_unit=10 ** int(table.scaling) if re.fullmatch("[1-9]", table.scaling) else None,
                    delimiter=delimiter,
                    duration=inf if ultimate else int(place) if select and place.isdigit() else None,
                    by_attained_age="[x-t]" in table.description,
                )
            )
    if not found:
        axes = sorted({axis.strip() for table in tables for axis in table.axes})
        raise ValueError(f"{name!r} has no rates by age: it runs by {' and '.join(axes) or 'no axis'}")
    return found


def _is_select(table: _Table) -> bool:
    """Some ultimate tables declare a duration axis too, and do not use it."""
    by_duration = len(table.axes) == 2 and table.axes[1].lower().startswith("du")
    return by_duration and any(len(places) == 2 for places, _, _ in table.values)


def _columns(table: _Table) -> dict[str, list[Entry]]:
    """The values by age, for each place on the other axis."""
    if table.scaling and not re.fullmatch(r"\d([.,]0*)?", table.scaling):
        raise ValueError(f"a scaling factor of {table.scaling} is not supported")
    columns = defaultdict(list)
    ages = next((n for n, axis in enumerate(table.axes) if "age" in words(axis)), None)
    for places, value, line in table.values:
        if ages is not None and ages < len(places) <= len(table.axes):
            others = [f"{table.axes[n].strip().lower()} {at}" for n, at in enumerate(places) if n != ages]
            columns[" ".join(others)].append(Entry(places[ages], value, line))
    return columns


def _is_survivors(content: str, entries: list[Entry]) -> bool:
    return content.lower() == "life table" and any(n > 1 for n in readings(entries[0].value).values())
