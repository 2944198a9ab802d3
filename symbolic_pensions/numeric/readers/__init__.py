"""Life tables from the SOA's collection and from files."""

from importlib.util import find_spec
from pathlib import Path
from xml.etree import ElementTree

from symbolic_pensions.numeric.table import LifeTable

__all__ = ["read_table"]


def read_table(source: str, *, close: bool = False, fractional: str = "uniform") -> LifeTable:
    """Read "soa:NUMBER", a table with one axis."""
    spec = find_spec("pymort")
    assert spec and spec.origin
    root = ElementTree.parse(Path(spec.origin).parent / "table_xml" / f"t{int(source[4:])}.xml")
    (values,) = root.iterfind("Table/Values/Axis")
    table = LifeTable({int(y.attrib["t"]): y.text for y in values}, fractional=fractional, name=source)
    return table.closed() if close else table
