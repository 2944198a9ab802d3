import subprocess
import sys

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
        ("soa:924", "Projection Scale.*--improvement"),
        ("soa:3135", "--improvement"),
        *[(f"soa:{n}", "factors or claim costs") for n in (47, 3139, 2855, 2808, 2809, 2595, 2596, 2840)],
        ("soa:2975", "abridged"),
        ("soa:750", "--selected-at"),
        ("soa:2530", "for a month"),
    ],
)
def test_what_is_not_a_life_table_is_refused(source, message):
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


@pytest.mark.parametrize(
    ("source", "column", "message"),
    [
        ("soa:2975", "table 1", "abridged"),
        ("soa:2975", "table 2", "abridged"),
        ("soa:2921", "table 2", "abridged"),
        ("soa:1158", "table 1 week 1", "for a week"),
        ("soa:1473", "table 1", "for a month"),
    ],
)
def test_rates_for_other_periods_than_a_year_are_refused(source, column, message):
    with pytest.raises(ValueError, match=message):
        read_table(source, column, interpolate=True)


def test_ultimate_rates_that_are_listed_by_issue_age():
    extended, basic = (read_table(f"soa:{n}", selected_at=45) for n in (3601, 363))
    assert extended.q(60) == read_table("soa:3601", "ultimate").q(60) == 0.01189
    assert [extended.q(x) for x in range(45, 78)] == [basic.q(x) for x in range(45, 78)]


def test_am92_is_by_attained_age():
    """From the published l[65]+1 and l(67)."""
    assert read_table("soa:2360", selected_at=65).q(66) == approx(1 - 8557.0118 / 8686.2016, abs=5e-7)


@pytest.mark.parametrize(("source", "lives"), [("soa:1577", 0.95696), ("soa:1578", 0.94306)])
def test_survivors_by_year_of_birth(source, lives):
    table = read_table(source, "1950")
    assert (table.first_age, table.l(65)) == (46, approx(lives))


def test_rates_by_policy_year():
    assert list(read_table("soa:750", selected_at=30).rates.items())[:2] == [(30, 0.1), (31, 0.06)]
    open_ended = read_table("soa:1505", "table 1", selected_at=30)
    assert [open_ended.q(x) for x in (58, 59, 80)] == [0.039, 0.029, 0.029]
    assert read_table("soa:1673", "table 1", selected_at=70).first_age == 73


def test_a_duration_axis_that_holds_attained_ages():
    assert read_table("soa:2253", "table 1").first_age == 19


def test_rates_by_age_and_bands_of_service():
    table = read_table("soa:1549", selected_at=30)
    for age, band in {30: 1, 31: 1, 32: 2, 34: 2, 35: 3, 39: 3, 40: 4, 60: 4}.items():
        assert table.q(age) == read_table("soa:1549", f"table {band}").q(age)


def test_sample_ages_at_selection_are_interpolated_on_request():
    with pytest.raises(ValueError, match="--interpolate"):
        read_table("soa:357", selected_at=40)
    select = read_select_table("soa:357", interpolate=True)
    assert select.at(40).q(41) == approx(0.4 * select.at(37).q(38) + 0.6 * select.at(42).q(43))
    assert select.at(0).q(0) == 0.0048


def test_pandas_is_not_imported():
    script = "import sys, symbolic_pensions as sp; sp.read_table('soa:1971 GAM male'); print(*sys.modules)"
    assert "pandas" not in subprocess.check_output([sys.executable, "-c", script], text=True).split()
