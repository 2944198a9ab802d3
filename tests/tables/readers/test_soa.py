import numpy as np
import pytest
from pytest import approx

from symbolic_pensions.tables.readers import read_select_table, read_table

XTBML = """<?xml version="1.0" encoding="{encoding}"?>{doctype}
<XTbML><Table><MetaData><ScalingFactor>3</ScalingFactor><AxisDef id="Age"/></MetaData>
<Values><Axis><Y t="60">200</Y><Y t="61">500</Y><Y t="62">1000</Y><Y t="63"/>
</Axis></Values></Table></XTbML>"""

EXPORT = """Table Name:,Example
Table # ,1
"Row, Column (if applicable)->id:",Age,Duration
Row\\Column,1,2
60,0.1,0.4
61,0.3,0.6

Table # ,2
"Row, Column (if applicable)->id:",Age,
Row\\Column,1,
62,0.7,
63,1,
"""


@pytest.mark.parametrize(("age", "annuity"), [(65, 8.600773), (67, 8.171311)])
def test_annuities_on_1971_gam(age, annuity):
    """Annuities-due at 8%, from the Benassist calculator."""
    table, years = read_table("soa:818"), np.arange(60)
    assert np.sum(table.l(age + years) / 1.08**years) / table.l(age) == approx(annuity, abs=1e-6)


@pytest.mark.parametrize(
    ("number", "closed"), [(818, True), (809, True), (806, True), (1926, False), (1930, False)]
)
@pytest.mark.filterwarnings("ignore")  # pymort's own deprecations
def test_tables_agree_with_pymort(number, closed):
    from pymort import MortXML

    table = read_table(f"soa:{number}")
    assert table.rates == MortXML.from_id(number).Tables[0].Values["vals"].to_dict()
    assert table.is_closed == closed
    assert read_table(f"SOA:{number}", close=True).is_closed


def test_a_lone_table_has_a_name_to_list():
    with pytest.raises(ValueError, match=r"no table fits 'women'.*: \"q\"$"):
        read_table("soa:818", "women")


def test_a_select_table_needs_a_choice():
    with pytest.raises(ValueError, match=r"--column.*ultimate.*--selected-at"):
        read_table("soa:428")
    selected = read_select_table("soa:428").at(40)
    assert selected.q(41) == read_table("soa:428", "duration 2").q(40)
    assert selected.q(55) == read_table("soa:428", "ultimate").q(55)


@pytest.mark.parametrize("source", ["soa:2319", "soa:2372"])
def test_tables_that_declare_a_duration_axis_and_do_not_use_it(source):
    selected, ultimate = read_table(source, selected_at=65), read_table(source, "ultimate")
    assert selected.q(65) < ultimate.q(65)
    assert selected.q(67) == ultimate.q(67)


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("soa:999999", "no table of that number"),
        ("soa:../818", "such as soa:818"),
        ("soa:924", "Projection Scale"),
    ],
)
def test_bad_numbers(source, message):
    with pytest.raises(ValueError, match=message):
        read_table(source)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_xtbml_files(tmp_path, encoding):
    path = tmp_path / "table.xml"
    path.write_text(XTBML.format(encoding=encoding, doctype=""), encoding)
    assert read_table(path).rates == {60: 0.2, 61: 0.5, 62: 1}
    path.write_text(XTBML.format(encoding=encoding, doctype='<!DOCTYPE XTbML [<!ENTITY a "b">]>'), encoding)
    with pytest.raises(ValueError, match="DOCTYPE"):
        read_table(path)


def test_the_sites_export(tmp_path):
    path = tmp_path / "export.csv"
    path.write_text(EXPORT)
    assert read_table(path, "duration 1").rates == {60: 0.1, 61: 0.3}
    assert read_table(path, "table 2").rates == {62: 0.7, 63: 1}
    assert read_table(path, selected_at=60).rates == {60: 0.1, 61: 0.4, 62: 0.7, 63: 1}
    with pytest.raises(ValueError, match="no table fits"):
        read_table(path, "table 2 duration 1")
