"""`prove` and `eval` with --model standard and --assume."""

import subprocess
import sys
from math import log

import pytest
import typer
from typer.testing import CliRunner

from symbolic_pensions.commands.evaluate import evaluate
from symbolic_pensions.commands.prove import prove

app = typer.Typer()
app.command("prove")(prove)
app.command("eval")(evaluate)


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.csv").write_text("age,q\n60,0.2\n61,0.5\n62,1\n")
    (tmp_path / "b.csv").write_text("age,q\n60,0.1\n61,0.3\n62,0\n")
    (tmp_path / "select.csv").write_text("issue age,duration 0,ultimate\n60,0.1,0.5\n61,0.4,1\n")


def run(*arguments):
    return CliRunner().invoke(app, [*arguments, "--model", "standard"], catch_exceptions=False).stdout


def settle(claim, *options):
    return run("prove", claim, "--timeout", "120", *options)


def value(expression, *options, table="sult", i="5%"):
    return float(run("eval", expression, *(["--table", table] if table else []), "--set", f"i={i}", *options))


# From the Standard Ultimate Life Table at 5%, as the Society of Actuaries prints it for its examinations.
PUBLISHED = {
    "l(20)": "100000.0",
    "l(65)": "94579.7",
    "q(65)": "0.005915",
    "a_due(20)": "19.9664",
    "a_due(40)": "18.4578",
    "a_due(65)": "13.5498",
    "A(40)": "0.12106",
    "A(65)": "0.35477",
    "A_moment(65, 2)": "0.15420",
    "a_due(65, 10)": "7.8435",
    "A_endowment(65, 10)": "0.62650",
    "a_due(65, 20)": "11.8920",
    "E(65, 10)": "0.55305",
    "E(40, 20)": "0.36663",
    "a_due_joint(65, 65)": "11.6831",
    "i_mthly(12)": "0.04889",
    "d_mthly(12)": "0.04869",
    "alpha(12)": "1.00020",
    "beta(12)": "0.46651",
    "N(65)/D(65)": "13.5498",
}


@pytest.mark.parametrize("expression", PUBLISHED)
def test_published_values(expression):
    printed = PUBLISHED[expression]
    assert f"{value(expression):.{len(printed.partition('.')[2])}f}" == printed


# By hand, on l = 100, 80, 40, 0 from age 60, with uniform deaths and no interest.
BY_HAND = {
    "a_due_last(60, 60)": 2.6,
    "p(62, 1/2)": 0.5,
    "A_mthly(62.2, 2)": 1,
    "p(60.25, 1/2)": 17 / 19,
    "density(60.5, 0.1)": 2 / 9,
    "q_deferred(60, 2, 1)": 0.8,
    "a_due_mthly(60, 12)": 209 / 120,
    "a_due_deferred_mthly(60, 2, 12)": 13 / 60,
    "a_due_guaranteed(60, 2)": 2.4,
    "Ia_due(60)": 3.8,
    "DA_term(60, 2)": 0.8,
    "a_reversionary(60, 60)": 0.4,
    "q_ever_first(60, 60)": 0.5,
    "omega": 63,
    "a_monthly_exact(61.5)": sum(max(0.6 - 0.4 * k / 12, 0) for k in range(18)) / 0.6 / 12,
    "q(70)": 1,
    "d(61)/L(61) - m(61) + T(60)/l(60)": 1.7,
    "Var(K(60))": 0.56,
    "Pr(T(60) > 1.5)": 0.6,
    "Pr(T(61) > T(60))": 0.25,
    "Cov(T_joint(62, 62.5), T_last(62, 62.5))": 7 / 576,
    "integral(p(60, t)*mu(60 + t), t, 0, oo)": 1,
    "integral(if(t < 1, p(60, t), 0)*mu(60 + t), t, 0, 2)": 0.2,
    "sum(p(60, k)*q(60 + k, if(k < 1, 1, 0)), k, 0, oo)": 0.2,
    "V(60, 1)": 1 - 1.5 / 2.2,
    "V_limited(60, 2, 1)": 1,
    "V_a_due_deferred(60, 2, 1)": 0.5 - 0.4 / 1.8,
}


@pytest.mark.parametrize("expression", BY_HAND)
def test_values_on_a_short_table(expression):
    assert value(expression, table="a.csv", i=0) == pytest.approx(BY_HAND[expression], abs=1e-8)


@pytest.mark.parametrize(
    ("assumption", "half"), [("udd", 0.75), ("constant-force", 0.5**0.5), ("balducci", 2 / 3)]
)
def test_an_assumption_fills_in_between_whole_ages(assumption, half):
    assert value("p(61, 1/2)", "--assume", assumption, table="a.csv") == pytest.approx(half)


def test_a_law_is_exact_between_whole_ages_unless_told_otherwise():
    shortfall = "a_due_mthly(65, 12) - alpha(12)*a_due(65) + beta(12)"
    assert value(shortfall) == pytest.approx(0.001, abs=1e-5)
    assert value(shortfall, "--assume", "udd") == pytest.approx(0, abs=1e-9)


def test_a_select_life_has_its_own_rates_and_then_the_ultimate_ones():
    both = "a_due_select(60) + 10*q_select(61) + 100*q(61)"
    assert value(both, table="select.csv", i=0) == pytest.approx(2.35 + 4 + 50)
    with pytest.raises(ValueError, match="no select rates"):
        value("a_due_select(60)")


@pytest.mark.parametrize(
    ("given_as", "assumption", "first", "half"),
    [
        ("single", "udd-single", 0.2 * (1 - 0.1 / 2), 0.1 * (1 - 0.05 / 2)),
        ("single", "udd-multiple", 0.28 * log(0.8) / log(0.72), 0.14 * log(0.8) / log(0.72)),
        ("single", "constant-force", 0.28 * log(0.8) / log(0.72), (1 - 0.72**0.5) * log(0.8) / log(0.72)),
        ("cause", "udd-multiple", 0.2, 0.1),
        ("cause", "constant-force", 0.2, (1 - 0.7**0.5) * 2 / 3),
    ],
)
def test_a_table_for_each_cause(given_as, assumption, first, half):
    options = ["--table", f"{given_as}_1=a.csv", "--table", f"{given_as}_2=b.csv", "--assume", assumption]
    assert value("q_cause_1(60)", *options, table=None) == pytest.approx(first)
    assert value("q_cause_1(60, 1/2)", *options, table=None) == pytest.approx(half)
    assert value("A_bar_cause_1(60) + A_bar_cause_2(60)", *options, table=None, i=0) == pytest.approx(1)


def test_an_assumed_law_needs_no_table():
    assert value("e_complete(30)", "--assume", "de-moivre", "--set", "omega=100", table=None) == 35
    with pytest.raises(ValueError, match="give no table"):
        value("e(30)", "--assume", "exponential")


@pytest.mark.parametrize(
    ("claim", "assumption"),
    [
        ("A_bar(x) = i/delta*A(x)", "udd"),
        ("p(x, 1/2)^2 = p(x)", "constant-force"),
        ("q(x + 1/2, 1/2) = q(x)/2", "balducci"),
        ("a_bar(x) = 1/(mu + delta)", "exponential"),
        ("e_complete(x) = (omega - x)/2", "de-moivre"),
        ("mu(x + 1) = c*mu(x)", "gompertz"),
        ("mu(x) = A + B*c^x", "makeham"),
        ("q_cause_1(x, 1/2) = q_cause_1(x)/2", "udd-multiple"),
        ("q(x) = q_cause_1(x) + q_cause_2(x)", "decrements=2"),
    ],
)
def test_a_claim_is_proved_with_its_assumption(claim, assumption):
    assert settle(claim, "--assume", assumption).startswith("proved")


@pytest.mark.parametrize("claim", ["q(x, 1/2) = q(x)/2", "q(x) = q_cause_1(x) + q_cause_2(x)"])
def test_nothing_is_assumed_unasked(claim):
    assert settle(claim).startswith("refuted")


def test_the_reply_says_what_was_taken_for_granted():
    reply = settle("A_endowment(x, n) = 1 - d*a_due(x, n)")
    assert "given: i > 0; l(x) > 0; n >= 0" in reply
    assert "whole numbers: n" in reply and "real numbers: x" in reply and "life table l" in reply


def test_a_slip_is_refuted():
    assert settle("A(x) = 1 - i*a_due(x)").startswith("refuted")


def test_a_rate_that_is_given_replaces_the_positive_one():
    assert settle("a_due(x) = 1 + e(x)", "--given", "i = 0").startswith("proved")


def test_a_product_with_a_force_is_0_past_the_end_of_the_table():
    reply = settle("A_bar(x) = integral(v^t*p(x, t)*mu(x + t), t, 0, oo)")
    assert reply.startswith("proved") and "p(x, t)*mu(x + t)" in reply


def test_a_letter_is_a_symbol_where_it_is_not_called():
    assert settle("P = P(x)", "--given", "P*a_due(x) = A(x)").startswith("proved")


def test_a_definition_takes_over_a_name():
    assert settle("q(x) = 2*x", "--given", "q(x) := x + x").startswith("proved")


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        (["A(x, n) > 0"], r"write A\(x\)"),
        (["a_due_mthly_deferred(x, m, u) > 0"], r"written a_due_deferred_mthly\(x, u, m\)"),
        (["K(x) > 0"], "only inside E"),
        (["E(x) > 0"], "not random"),
        (["Cov(T_joint(x, x), T_last(x, x)) > 0"], "an age of its own"),
        (["a_due(x, -1) > 0"], "term cannot be -1"),
        (["V(x, 1/2) > 0"], "whole number"),
        (["A(x) > 0", "--assume", "uniform"], "there are udd"),
        (["A(x) > 0", "--assume", "udd", "--assume", "balducci"], "assume one of them"),
        (["q_cause_3(x) > 0", "--assume", "decrements=2"], "no room"),
    ],
)
def test_bad_input_names_its_cause(typed, message):
    with pytest.raises(ValueError, match=message):
        settle(*typed)


def test_the_model_loads_no_paper():
    script = (
        "import sys\nfrom symbolic_pensions.commands.model import load_model\nload_model('standard').names\n"
        "print(*(m for m in sys.modules if 'derivations' in m or m in ('numpy', 'z3')))"
    )
    assert subprocess.check_output([sys.executable, "-c", script]).strip() == b""
