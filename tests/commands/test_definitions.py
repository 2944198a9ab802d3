"""`implies` and `:=`, as typed at the command line."""

import pytest
from sympy import Implies
from typer.testing import CliRunner

from symbolic_pensions import latex
from symbolic_pensions.cli import app
from symbolic_pensions.parser import parse
from symbolic_pensions.render.text import text

FORCE = "mu(x) := -l'(x)/l(x)"
INTEREST = ["a(n) := sum(v^k, k, 0, n - 1)", "d := i*v", "v := 1/(1 + i)"]


def run(subject, *given, command="prove", options=()):
    return CliRunner().invoke(app, [command, subject, *(f"--given={fact}" for fact in given), *options])


@pytest.mark.parametrize(
    ("verdict", "claim", "given"),
    [
        ("proved", "x > 1 implies x^2 > 1", []),
        ("refuted", "x > 0 implies x^2 > 1", []),
        ("proved", "x > 0 implies y > 0 implies x*y > 0", []),
        ("proved", "x != 0 implies x/x = 1", []),
        ("proved", "forall(f(x) > 0, x) implies integral(f(x), x, 0, 1) > 0", []),
        ("proved", "forall(x > 1 implies x^2 > 1, x)", []),
        ("proved", "f(2) > 0", ["forall(x > 1 implies f(x) > 0, x)"]),
        ("refuted", "x > 0", ["x > 0 implies y > 0", "y > 0"]),
        ("proved", "implies > 1 implies implies > 0", []),
        ("proved", "diff(l(x + t), t) = -l(x + t)*mu(x + t)", [FORCE, "positive(l)"]),
        ("conditional", "diff(l(x + t), t) = -l(x + t)*mu(x + t)", [FORCE]),
        ("refuted", "l(x) != 0", [FORCE]),  # a definition assumes nothing
        ("proved", "a(m) = (1 - v^m)/d", [*INTEREST, "i > 0", "m >= 0"]),
        ("proved", "g(y, x) = y - x", ["g(x, y) := x - y"]),
        ("proved", "sum(a(k), k, 1, 2) = v + 2", [*INTEREST, "i > 0"]),
    ],
)
def test_verdicts(verdict, claim, given):
    assert run(claim, *given).stdout.splitlines()[0] == f"{verdict}: {claim}"


@pytest.mark.parametrize(
    "claim",
    [
        "x > 0 and y > 0 implies x > 1 or y > 1",
        "(x > 0 implies y > 0) implies z > 0",
        "x > 0 implies y > 0 implies z > 0",
        "(x > 0 implies y > 0) and z > 0",
    ],
)
def test_an_implication_prints_back(claim):
    assert text(parse(claim)) == claim


def test_implies_binds_loosest_and_to_the_right():
    premise, conclusion = parse("x > 0 or y > 0 implies z > 0 implies t > 0").args
    assert text(premise) == "x > 0 or y > 0" and isinstance(conclusion, Implies)
    assert latex(conclusion) == r"z > 0 \Rightarrow t > 0"


@pytest.mark.parametrize(
    ("claim", "given", "message"),
    [
        ("a = 1", ["a := b", "b := a + 1"], "a is defined in terms of itself: a needs b needs a"),
        ("F(1) = 1", ["F(n) := F(n - 1)"], "State a recurrence as a fact"),
        ("a = 1", ["a := 1", "a := 1"], "a is defined twice"),
        ("a := 1", [], "a definition goes in --given"),
        ("f(1) = 1", ["f(0) := 1"], "with bare variables"),
        ("f(1, 1) = 1", ["f(x, x) := 1"], "must differ"),
        ("f(1, 2) = 1", ["f(x) := 1"], "f takes 1 argument, not 2"),
        ("exp(1) = 1", ["exp(x) := 1"], "exp is built in"),
        ("f(1) = 1", ["f(x) := 1", "positive(f)"], "f has a definition"),
        ("f(1) = 1", ["f(x) := 1", "life_table(f)"], "f has a definition"),
        ("a = 1", ["a > 0 and b := 1"], "a --given of its own"),
        ("y > 0", ["forall(f(x) > 0, x) implies y > 0"], "only at the start of a claim"),
        ("x > 1 => x > 0", [], "write 'implies'"),
    ],
)
def test_bad_input(claim, given, message):
    reply = run(claim, *given)
    assert reply.exit_code == 2 and message in reply.stderr


def test_a_name_of_the_model_cannot_be_defined():
    reply = run("delta = 1", "delta := 1", options=["--model", "bowers1979"])
    assert reply.exit_code == 2 and "the model has delta already" in reply.stderr


def test_a_fact_at_one_point_gets_a_note_if_the_function_is_used_elsewhere():
    fact = FORCE.replace(":=", "=")
    elsewhere = run("l'(x + t) = -l(x + t)*mu(x + t)", fact).stdout
    assert "write mu(x) := ..." in elsewhere and "forall(..., x)" in elsewhere
    assert "note" not in run("l'(x) = -l(x)*mu(x)", fact).stdout


def test_eval_takes_definitions_and_no_other_fact():
    reply = run("a(3)", *INTEREST, command="eval", options=["--set", "i=100%"])
    assert reply.stdout == "1.75\n"
    assert "a value goes in --set" in run("i", "i = 1", command="eval").stderr
