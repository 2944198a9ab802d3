import math

import pytest
import typer
from typer.testing import CliRunner

from symbolic_pensions.commands.evaluate import evaluate

DUE = "sum((1 + i)^-k*l(x + k)/l(x), k, 0, oo)"
MODEL = """
from sympy import Eq, Integral, exp
from symbolic_pensions import Derivation, function, quantity, symbol

a, r, x, delta = map(symbol, ["a", "r", "x", "delta"])
n = symbol("n", positive=True)
l, m = function("l", positive=True), function("m")
P = quantity("P", (), Integral(exp(-delta * (r - x)) * m(x), (x, a, r)))
q = quantity("q", x, 1 - l(x + 2) / l(x))
facts = {"Ages.": a < r, "Funded.": Eq(Integral(m(x), (x, a, r)), 1)}
paper = Derivation("memo", "A memo", assumptions=facts, vocabulary=[{"P": P, "q": q}, n, delta])
"""


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.csv").write_text("age,q\n60,0.2\n61,0.5\n62,1\n")
    (tmp_path / "open.csv").write_text("age,q\n60,0.2\n61,0.5\n")
    (tmp_path / "two.csv").write_text("age,male qx,female qx\n60,0.4,0.1\n61,1,1\n")
    (tmp_path / "select.csv").write_text(
        "Attained age,Duration 0,Ultimate\n60,0.1,0.2\n61,0.3,0.5\n62,0.6,1\n"
    )
    (tmp_path / "scale.csv").write_text("age,improvement\n60,0.1\n61,0.1\n")
    (tmp_path / "service.csv").write_text("service,rate\n0,0.2\n2,0.1\n")
    (tmp_path / "memo.py").write_text(MODEL)


def run(expression, options=""):
    app = typer.Typer()
    app.command(context_settings={"ignore_unknown_options": True})(evaluate)
    return CliRunner().invoke(app, [expression, *options.split()])


@pytest.mark.parametrize(
    ("expression", "options", "value"),
    [
        ("-2^2 + 5%", "", -3.95),
        (DUE, "--table a.csv --set x=60 --set i=0", 2.2),
        (DUE, "--table a.csv --set x=60 --set i=100%", 1.5),
        (DUE, "--table open.csv --close --set x=60 --set i=0", 2.2),
        ("q(60) + p(61) + mu(60.5)", "--table a.csv", 0.7 + 2 / 9),
        ("l(60.5)/l(60)", "--table a.csv --fractional constant-force", 0.8**0.5),
        ("q(60)", "--table two.csv --column female", 0.1),
        ("qT(60) + lT(61)/lT(60)*q(60)", "--table a.csv --table lT=two.csv --column lT=female", 0.28),
        ("qw(60) + pensioners(61)/pensioners(60)", "--table qw=a.csv --table pensioners=a.csv", 1),
        ("q(60) + p(60)", "--table a.csv --set q(x)=3", 3.8),
        ("integral(exp(-δ*t)*l(t), t, 0, oo)", "--table constant-force:0.01 --set delta=4%", 20),
        ("qs(60) + q(60)", "--table a.csv --table ls=select.csv --selected-at ls=60", 0.3),
        ("l'(x + 0.5)/l(x) + at(y^2, y, 3)", "--table a.csv --set x=60", 8.8),
        ("q(60)", "--table a.csv --improvement scale.csv --base-year 2020 --born 1962", 0.162),
        (
            "q(60) + qs(60) + qT(60)",
            "--table a.csv --table ls=a.csv --table lT=a.csv --improvement scale.csv "
            "--improvement ls=scale.csv --base-year 2020 --born 1962 --born ls=1961",
            0.162 + 0.18 + 0.2,
        ),
        ("q(60) + q(61)", "--table two.csv --column female --splice 61 --with a.csv", 0.6),
        ("qw(31)", "--table qw=service.csv --selected-at 30 --interpolate", 0.15),
        ("q(20)", "--set l(x)=100-x", 1 / 80),
        ("exp(delta)", "--set δ=log(1+i) --set i=5%", 1.05),
        ("integral(m(x), x, 30, 65)", "--set m(x)=c*g(x) --set g(x)=x --set c=2/3325", 1),
        ("sum(1, k, 1, 12*n) + floor(n)", "--set n=1.5", 19),
        (
            "P",
            "--model memo.py --set a=30 --set r=65 --set delta=0.1 --set m(x)=1/35",
            -math.expm1(-3.5) / 3.5,
        ),
        ("q(60)", "--model memo.py --table a.csv", 0.6),
        ("if(x-y>=5,1,0) + floor(x-y)", "--set x=32.3 --set y=27.3", 6),
        ("floor(s) + f(0)", "--set s=x-y --set x=32.3 --set y=27.3 --set f(t)=if(s+t>=5,1,0)", 6),
        ("floor(s)", "--set s=x-y --set x=32.3 --set y=27.3 --digits 30", 5),
        ("a_certain(n)", "--model winklevoss1993 --set n=u-w1 --set u=32.3 --set w1=27.3 --set i=0", 5),
    ],
)
def test_one_point_prints_its_value(expression, options, value):
    reply = run(expression, options)
    assert (reply.exit_code, reply.stderr) == (0, ""), reply.exception
    assert float(reply.stdout) == pytest.approx(value, rel=1e-9)


def test_a_range_prints_a_table():
    assert run("q(x)", "--table a.csv --set x=60..62").stdout == " x  q(x)\n60   0.2\n61   0.5\n62   1\n"


def test_ranges_combine_in_csv():
    reply = run("max(x, y)", "x+y --set x=0.1..0.3step0.1 --set y=0,25% --csv")
    assert reply.stdout.splitlines() == [
        'x,y,"max(x, y)",x+y',
        *("0.1,0,0.1,0.1", "0.1,0.25,0.25,0.35", "0.2,0,0.2,0.2"),
        *("0.2,0.25,0.25,0.45", "0.3,0,0.3,0.3", "0.3,0.25,0.3,0.55"),
    ]


def test_a_heading_in_csv_is_not_a_formula_to_a_spreadsheet():
    assert run("-x", "--set x=1..2 --csv").stdout == "x,'-x\n1,-1\n2,-2\n"


def test_more_digits_than_a_float_holds():
    assert run("sqrt(x)", "--set x=2 --digits 25").stdout == "1.414213562373095048801689\n"
    assert run("1/x", "--set x=0.3,3 --digits 20 --csv").stdout.split()[1] == "0.3,3.3333333333333333333"


def test_a_large_number_is_not_padded_with_zeros():
    assert run("123456789012.5").stdout == "1.23456789e+11\n"


def test_doubtful_digits_get_a_note():
    assert run("integral(1/sqrt(abs(x - 1/3)), x, 0, 1)").stderr.startswith(
        "note: the integral over x is good"
    )


def test_an_undefined_point_is_an_error_and_the_rest_is_printed():
    reply = run("1/x", "--set x=-1..1 --csv")
    assert reply.stdout == "x,1/x\n-1,-1\n0,\n1,1\n"
    assert str(reply.exception) == "1/x has no finite real value at x = 0"


def test_notes_go_to_standard_error():
    reply = run("P", "--model memo.py --set a=30 --set r=65 --set delta=0 --set m(x)=1/70 --set y=1")
    assert reply.stdout == "0.5\n"
    assert reply.stderr.splitlines() == [
        "note: y is set, but not used.",
        "note: the model assumes integral(m(x), x, a, r) = 1, which fails here.",
    ]


@pytest.mark.parametrize(
    ("expression", "options", "message"),
    [
        (DUE, "--set x=60", "no value for i, l: add --set i=VALUE --table SOURCE"),
        ("P", "--model memo.py --set a=30 --set r=65 --set delta=log(1+i)", "no value for i, m"),
        ("q(59)", "--table a.csv", "59"),
        (DUE, "--table open.csv --set x=60 --set i=0", "--close"),
        ("q(60)", "--table a.csv --table two.csv", "given twice for l"),
        ("q(60)", "--column male", "no --table"),
        ("l(60, 1)", "--table a.csv", "takes one age"),
        ("q(60)", "--table select.csv --selected-at old", "whole age"),
        ("log(x)", "--set x=-1", "no finite real value"),
        ("1/x", "--set x=1/y --set y=0", "x has no finite real value"),
        ("x", "--set x=y --set y=x+1", "x needs y needs x"),
        ("f(1)", "--set f(x)=f(x-1)", "in terms of itself"),
        ("x", "--set x=1 --set x=2", "set twice"),
        ("x", "--set x", "'=' is missing"),
        ("x", "--set x=65..60", "never reaches"),
        ("x", "--set x=1..y", "plain numbers"),
        ("x*y", "--set x=1..1000 --set y=1..1000", "more than 100000 points"),
        ("f(1)", "--set f=2", r"write f(x) ="),
        ("1", "--set exp(x)=1", "has a meaning already"),
        ("P", "--model memo.py --set P=1", "has a meaning already"),
        ("n", "--model memo.py --set n=-1", "n must be positive"),
        ("1 < 2", "", "not a relation"),
        ("1", "--tabel a.csv", "no option --tabel"),
    ],
)
def test_bad_input_names_its_cause(expression, options, message):
    error = run(expression, options).exception
    assert isinstance(error, ValueError)
    assert message in str(error)


def test_a_law_refuses_the_options_of_a_table():
    assert run("q(50)", "--table de-moivre:100").stdout == "0.02\n"
    assert "is a law" in str(run("q(50)", "--table de-moivre:100 --close").exception)
