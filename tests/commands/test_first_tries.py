"""What a new user types before reading the docs."""

import pytest

from tests.commands.derivation_files import run

W = ("--model", "winklevoss1993")


def notes(*arguments):
    done = run(*arguments)
    return "\n".join(line for line in (done.stdout + done.stderr).splitlines() if "note: " in line)


@pytest.mark.parametrize(
    ("claim", "words"),
    [
        ("A_x = 1 - d*ä_x", ["A_x, ä_x and d have no actuarial meaning", "--latex", "A(x) and a_due(x)"]),
        ("qx = 1 - px", ["qx and px have no", "--model standard"]),
        ("nEx = v^n*npx", ["nEx, npx and v have no"]),
        ("q(x) = 1 - p(x)", ["q and p have no", "add --model standard"]),
        ("a_due(x) = N(x)/D(x)", ["a_due, N and D have no"]),
        ("v = 1/(1 + i)", ["v has no", "add --model standard"]),
        ("l(x + 1) <= l(x)", ['--given "life_table(l)"']),
        ("E(X + Y) = E(X) + E(Y)", ["no random variables", "E[v^{T_x}]"]),
    ],
)
def test_a_name_that_only_looks_actuarial_is_pointed_out(claim, words):
    said = notes("prove", claim)
    assert [word for word in words if word not in said] == []


@pytest.mark.parametrize(
    "arguments",
    [
        ["q(x) + p(x) = p(x) + q(x)"],
        ["f(x) = a_1*d"],
        ["q(x) = 1", "--given", "q(x) := x"],
        ["v = i", "--given", "v = 1/(1 + i)"],
    ],
)
def test_there_is_no_such_note_if_the_meaning_is_given_or_does_not_matter(arguments):
    assert notes("prove", *arguments) == ""


def test_a_function_that_only_eval_knows_gets_a_note_whose_advice_works():
    claim = "l(x + 1) = p(x)*l(x)"
    advice = notes("prove", claim, *W).split('"')[1]
    assert advice.startswith("p(x) :=")
    assert run("prove", claim, *W, "--given", advice).exit_code == 0


@pytest.mark.parametrize("index", "jk")
def test_a_dummy_index_of_the_model_does_not_make_a_free_name_whole(index):
    claim = [f"(1 + {index})^2 >= 1 + 3*{index}", "--given", f"{index} > 0", *W]
    assert run("prove", *claim).stdout.startswith("refuted")
    assert run("prove", *claim, "--given", f"integer({index})").stdout.startswith("proved")
    assert run("eval", f"2*{index}", *W, "--set", f"{index}=4%").stdout == "0.08\n"


def test_an_index_stays_whole_as_an_argument_of_the_model():
    assert "whole numbers: k" in run("prove", "a_certain(k) = a_certain(k)", *W).stdout


@pytest.mark.parametrize(
    ("arguments", "product"),
    [
        (["d = iv", "--given", "v = 1/(1 + i)", "--given", "d = i/(1 + i)"], "i*v"),
        (["d = iv", *W], "i*v"),
        (["vf(x) = v*f(x)"], "v*f"),
    ],
)
def test_two_names_run_together_are_pointed_out(arguments, product):
    assert product in notes("prove", *arguments)


@pytest.mark.parametrize("expression", ["a_due(65)", "N(65)/D(65)"])
def test_eval_names_the_model_to_add(expression):
    done = run("eval", expression, "--table", "de-moivre:100", "--set", "i=5%")
    assert done.exit_code == 2 and "add --model standard" in done.stderr


@pytest.mark.parametrize(
    ("setting", "note"),
    [("i=5", "i = 5 is 500%"), ("i=3..5", "i = 3 is 300%"), ("i=500%", ""), ("i=0.05", "")],
)
def test_a_rate_without_its_percent_sign_gets_a_note(setting, note):
    assert notes("eval", "1 + i", "--set", setting).removeprefix("note: ").partition(";")[0] == note
