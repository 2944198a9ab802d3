import csv

import numpy as np
import pytest
from symbolic_pensions.derivations.pennisten1979 import cases, tables, yearly
from symbolic_pensions.derivations.pennisten1979.comparison import Cell, printed_cells
from sympy import Eq

from symbolic_pensions import library, prove
from symbolic_pensions.actuarial.continuous.plan import t
from symbolic_pensions.actuarial.discrete.interest import d
from symbolic_pensions.actuarial.discrete.two_funds import F1, F2, net_d

paper = library("pennisten1979")


def test_the_printed_cells_are_reproduced():
    assert len(printed_cells()) == 1386
    assert sum(cell.matches for cell in printed_cells()) >= 1356
    assert len(list(tables.mismatches())) == sum(not cell.matches for cell in printed_cells())


@pytest.mark.parametrize(
    ("printed", "matches"), [("63.4", True), ("63.5", False), ("63.44", True), ("63.40", False)]
)
def test_a_match_is_to_half_a_unit_of_the_last_digit(printed, matches):
    assert Cell(1, 1, "payroll", printed).matches is matches


def test_a_printed_zero_must_be_zero():
    assert Cell(1, 31, "uc_past_service", "0").matches
    assert not Cell(7, 31, "uc_past_service", "0").matches


def test_the_data_file_has_every_year_to_four_decimals():
    table = tables.tables[3]
    text = table.files(table.rows())["data/pennisten1979_table3.csv"]
    rows = list(csv.DictReader(text.splitlines()))
    assert [row["year"] for row in rows] == [str(year) for year in range(1, 126)]
    assert set(rows[0]) == {"year", *(cell.column for cell in printed_cells())}
    assert rows[1]["payroll"] == "64.3654"
    assert rows[-1]["uc_past_service"] == "0.0000"


def test_the_theorems_hold_on_the_projections():
    *_, left, right, printed = zip(*tables.worked_examples(), strict=True)
    assert left == pytest.approx(right, rel=1e-9)
    assert printed[:2] == ("448.5", "714.7")
    assert left[0] == pytest.approx(448.5, abs=0.05)
    assert 0.05 < left[1] - 714.7 < 0.051, "the appendix says that this one is just outside rounding"


def test_equation_1_fails_under_inflation():
    left, right = cases.both_sides(yearly.mature.statement, 3, 41)
    assert right > 1.2 * left > 0


def test_the_remarks_of_the_appendix():
    near = [c for c in printed_cells() if 0 < c.excess <= tables.DRIFT * c.computed]
    assert near and all(cell.gap < 0 for cell in near)
    shock = cases.rows(6)
    assert [year for year, row in shock.items() if row["uc_fund"] > row["fil_fund"]] == [37, 38, 39]
    assert shock[40]["uc_past_service"] > 0.1 and shock[41]["uc_past_service"] == pytest.approx(0, abs=1e-9)
    assert shock[125]["fil_normal_cost_pct"] > shock[1]["fil_normal_cost_pct"] + 0.01
    loss = cases.project(cases.CASES[7]).individual("BD").loss
    assert np.sign(loss.round(2))[14:26].tolist() == [0] + [1] * 5 + [-1] * 5 + [0]


@pytest.mark.parametrize(
    ("label", "right"),
    [
        ("1", -d * yearly.smaller_fund),
        ("4", d * yearly.smaller_fund),
        ("5", d * yearly.smaller_fund),
        ("5", net_d * (F1(t + 1) - F2(t + 1))),
    ],
)
def test_yearly_near_misses_are_refuted(label, right):
    assert prove(Eq(yearly.extra_contribution, right), given=paper[label].given).verdict == "refuted"


def test_equation_1_needs_both_funds_to_stand_still():
    given = [yearly.interest, *yearly.funds_roll, yearly.stationary[0]]
    assert prove(paper["1"].statement, given=given).verdict == "refuted"
