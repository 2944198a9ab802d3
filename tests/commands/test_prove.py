import pytest
import typer
from typer.testing import CliRunner

from symbolic_pensions.commands.prove import prove
from tests.verdicts import OUT_OF_TIME

STATUS = {"proved": 0, "refuted": 1, "conditional": 3, "undecided": 3}
MODEL = """
from sympy import Eq, Integral, exp
from symbolic_pensions import Derivation, function, quantity, symbol

a, r, t, u, x, delta, i = map(symbol, ["a", "r", "t", "u", "x", "delta", "i"])
h, m = function("h"), function("m")
M = quantity("M", x, Integral(m(u), (u, a, x)))
B = quantity("B", x, 2 * x)
TP = quantity("TP", t, h(t))
P = quantity("P", t, Integral(exp(-delta * (r - x)) * h(t + r - x) * m(x), (x, a, r)))
aV = quantity("aV", t, Integral(exp(-delta * (r - x)) * h(t + r - x) * M(x), (x, a, r)))
facts = {"Ages.": a < r, "Funded.": Eq(Integral(m(x), (x, a, r)), 1), "Interest.": i > 0}
paper = Derivation("memo", "A memo", assumptions=facts, vocabulary=[B, M, TP, P, aV, t, x])
"""


def run(claim, *given, options=()):
    app = typer.Typer()
    app.command(context_settings={"ignore_unknown_options": True})(prove)
    return CliRunner().invoke(app, [claim, *(f"--given={fact}" for fact in given), *options])


def verdict(reply):
    word = reply.stdout.partition(":")[0]
    assert reply.exit_code == STATUS.get(word), reply.exception
    return word


@pytest.fixture
def memo(tmp_path):
    (tmp_path / "memo.py").write_text(MODEL)
    return ["--model", str(tmp_path / "memo.py")]


@pytest.mark.parametrize(
    ("expected", "claim", "given"),
    [
        ("proved", "integral(exp(-δ*t), t, 0, n) = (1 − exp(-δ*n))/δ", ["δ > 0"]),
        ("proved", "x = x", []),
        ("proved", "1 < 2", []),
        ("refuted", "2 < 1", []),
        ("refuted", "x != x", []),
        ("proved", "-x^2 <= 0", []),
        ("proved", "x < 1 or x >= 1", []),
        ("proved", "0 < x - a <= r - a", ["a < x <= r"]),
        ("proved", "0.1 + 0.2 = 30%", []),
        ("refuted", "0.333333333333 = 1/3", []),
        ("proved", "x/x = 1", ["x > 0"]),
        ("conditional", "x/x = 1", []),
        ("conditional", "0*log(x) = 0", []),
        ("conditional", "exp(log(x)) = x", []),
        ("conditional", "sqrt(x)^2 = x", []),
        ("conditional", "f(x/x) = f(1)", []),
        ("conditional", "S(x + t)/S(x)*S(x) = S(x + t)", []),
        ("proved", "S(x + t)/S(x)*S(x) = S(x + t)", ["positive(S)"]),
        ("refuted", "N(x + 1) - N(x) = 1", []),
        ("refuted", "I^2 = -1", []),
        ("proved", "sum(k, k, 1, n) = n*(n + 1)/2", ["n >= 0"]),
        ("proved", "n >= 1", ["integer(n)", "n > 0"]),
        ("refuted", "n >= 1", ["n > 0"]),
        ("proved", "integral(f(x), x, a, r) >= 0", ["a < r", "forall(f(x) >= 0, x, a, r)"]),
        ("refuted", "integral(f(x), x, a, r) >= 0", ["a < r", "f(x) >= 0"]),
        ("proved", "integral(f''(x + t), t, 0, n) = f'(x + n) - f'(x)", []),
        ("proved", "limit(exp(-δ*t), t, ∞) = 0", ["δ > 0"]),
    ],
)
def test_verdicts(expected, claim, given):
    assert verdict(run(claim, *given)) == expected


@pytest.mark.parametrize(
    ("claim", "given"),
    [
        ("1/(x - x) = 1/(x - x)", []),
        ("x/x = 1", ["x = 0"]),
        ("log(-1) = log(-1)", []),
        ("sqrt(-1)^2 = -1", []),
        ("integral(1/t, t, 0, 1) - integral(1/t, t, 0, 1) = 0", []),
        ("limit(abs(x)/x, x, 0) = 1", []),
        ("diff(floor(x), x) = 1", ["integer(x)"]),
        ("at(x, x, 0) = 0 and at(x*x/x, x, 0) = 0", []),
        ("at(x, x, 0) + 1 = at(x*x/x, x, 0) + 1", []),
    ],
)
def test_what_is_meaningless_is_undecided(claim, given):
    reply = run(claim, *given, options=["--timeout", "60"])
    assert verdict(reply) == "undecided" and OUT_OF_TIME not in reply.stdout


@pytest.mark.parametrize(
    ("claim", "given"),
    [
        ("integral(abs(p), p, -1, 1) = 0", ["positive(p)"]),
        ("integral(floor(x), x, 0, 1) = 1/2", ["integer(x)"]),
        ("forall(p > 0, p, -1, 1)", ["positive(p)"]),
        ("at(1*at(x, x, y), y, 1) = y", []),
        ("product(0, k, 1, n) = 0", ["n >= 0"]),
    ],
)
def test_what_sympy_would_misread_is_refuted(claim, given):
    assert verdict(run(claim, *given, options=["--timeout", "60"])) == "refuted"


def test_the_reply_shows_the_reading():
    lines = run("sum(l(k), k, 1, n) >= 0×β", "positive(l)", "n ≥ 1").stdout.splitlines()
    assert lines[:6] == [
        "proved: sum(l(k), k, 1, n) >= 0*beta",
        "  given: n >= 1",
        "  smooth positive functions: l",
        "  real numbers: beta",
        "  whole numbers: k, n",
        "  proof:",
    ]


def test_the_reply_shows_conditions_and_counterexamples():
    assert "provided that: x != 0" in run("x/x = 1").stdout
    assert "counterexample: " in run("x^2 > 0").stdout


def test_a_model_brings_its_names_and_the_assumptions_that_bear(memo):
    reply = run("P(t) + delta*aV(t) = TP(t) + diff(aV(t), t)", options=memo)
    assert verdict(reply) == "proved"
    assert "  given: a < r; integral(m(x), x, a, r) = 1\n" in reply.stdout


@pytest.mark.parametrize("claim", ["TP(t)/TP(t) = 1", "B(t/t) = 2"])
def test_a_division_keeps_its_condition_around_and_inside_a_quantity(claim, memo):
    assert verdict(run(claim, options=memo)) == "conditional"


def test_a_model_symbol_can_be_an_index_or_a_bound(memo):
    claim = "sum(M(x + 1) - M(x), x, a, r - 1) = 1"
    assert verdict(run(claim, options=memo)) == "proved"


def test_a_misspelt_name_of_the_model_is_pointed_out(memo):
    reply = run("Tp(t) = TP(t)", options=memo)
    assert verdict(reply) == "refuted"
    assert "note: Tp is not in the model. Did you mean TP?" in reply.stdout


@pytest.mark.parametrize(
    ("claim", "options", "message"),
    [
        ("1/0 = 1/0", [], "division by zero"),
        ("x + 1", [], "expected a relation"),
        ("x = x", ["--timeout", "0"], "--timeout"),
        ("x = x", ["--model", "nobody1900"], "nobody1900"),
    ],
)
def test_bad_input_names_its_cause(claim, options, message):
    error = run(claim, options=options).exception
    assert isinstance(error, ValueError)
    assert message in str(error)
