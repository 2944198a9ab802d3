import mpmath
import numpy as np
import pytest
from sympy import Rational

from symbolic_pensions import Derivation, symbol

COLUMNS = {"year": "Year", "fund": "Fund", "note": None}


def table(rows, **options):
    return Derivation("memo", "Memo").table("3", "Funds", COLUMNS, lambda: rows, **options)


def test_the_csv_may_hold_more_rows_columns_and_decimals_than_the_page():
    rows = [(1979, 12345.678, "a, b"), {"year": 1980, "fund": -1e-9, "note": None}]
    made = table(rows, decimals=1, csv_decimals={"fund": 4}, shown=lambda row: row["year"] == 1979)
    assert made.page(made.rows()).rows == (("1979", "12,345.7"),)
    assert made.files(made.rows()) == {
        "data/memo_table3.csv": 'year,fund,note\n1979,12345.6780,"a, b"\n1980,0.0000,\n'
    }


def test_cells_may_be_any_kind_of_number_or_a_formula():
    made = table([(np.int64(7), mpmath.mpf("0.25"), symbol("x") + 1), (8, Rational(1, 3), np.array(1.5))])
    assert made.files(made.rows())["data/memo_table3.csv"].splitlines()[1:] == ["7,0.25,x + 1", "8,0.33,1.50"]


def test_a_tie_rounds_alike_whatever_its_last_bit():
    made = table([(1, np.nextafter(0.125, side), None) for side in (0, 1)])
    first, second = made.page(made.rows()).rows
    assert first == second


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ([(1, 2)], "has 2 cells, not 3"),
        ([{"year": 1}], "lacks fund, note"),
        ([1, 2], "row 1 of table .* is 1, not a tuple"),
        ([(1, np.nan, "")], "comes to nan"),
    ],
)
def test_a_bad_row_is_named(rows, words):
    made = table(rows)
    with pytest.raises((ValueError, TypeError), match=words):
        made.page(made.rows())


def test_decimals_for_an_unknown_column_are_refused():
    with pytest.raises(ValueError, match="'funds', which is not a column"):
        table([], decimals={"funds": 1})


@pytest.mark.parametrize("words", ["=1+1", "@SUM(A1)", "+A1", "-2+3", " =A1", "-A1"])
def test_text_that_looks_like_a_formula_stays_text_in_a_spreadsheet(words):
    made = Derivation("memo", "Memo").table("3", "Funds", {words: "Note"}, lambda: [(words,)])
    assert made.files(made.rows())["data/memo_table3.csv"] == f"'{words}\n'{words}\n"


def test_negative_numbers_and_a_dash_are_written_bare():
    made = table([(-7, -0.25, "-"), ("-1e-3", "+3%", -symbol("x"))])
    assert made.files(made.rows())["data/memo_table3.csv"].splitlines()[1:] == ["-7,-0.25,-", "-1e-3,+3%,'-x"]
