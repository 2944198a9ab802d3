"""LaTeX at the command line."""

import pytest

from tests.commands.derivation_files import run


@pytest.mark.parametrize(
    ("arguments", "opening"),
    [
        ([r"A_x = 1 - d\ddot{a}_x"], "proved: A(x) = 1 - d*a_due(x)"),
        ([r"A_x = 1 - i\ddot{a}_x"], "refuted: A(x) = 1 - i*a_due(x)"),
        (["A_x = 1 - d*ä_x", "--latex"], "proved: A(x) = 1 - d*a_due(x)"),
        (["A_x = 1 - d*ä_x"], "refuted: A_x = 1 - d*ä_x"),
        (["$d = iv$"], "proved: d = i*v"),
        ([r"{}_sq_x = s\,q_x, \quad 0 \le s \le 1", "--assume", "udd"], "proved: 0 <= s"),
        ([r"P\ddot a_x = A_x", "--given", "P = A_x/ä_x"], "proved: P*a_due(x) = A(x)"),
        ([r"\ddot a_{\angln} = 1 + v + \dots + v^{n-1}"], "proved: a_due_certain(n) = sum("),
        ([r"f(2) = 2\delta", "--given", r"f(t) := \delta t"], "proved: f(2) = 2*delta"),
    ],
)
def test_prove_reads_latex_and_shows_the_reading(arguments, opening):
    assert run("prove", *arguments).stdout.startswith(opening)


def test_eval_gives_the_published_value_and_shows_the_reading():
    done = run("eval", r"\ddot{a}_{65}", "--table", "sult", "--set", "i=5%", "--digits", "6")
    assert (done.stdout, done.stderr) == ("13.5498\n", "note: read as a_due(65)\n")


@pytest.mark.parametrize(
    ("claim", "note"),
    [(r"{}_tp_x = e^{-\mu t}", "--assume exponential"), (r"P\ddot a_x = A_x", "P is not a standard symbol")],
)
def test_a_refutation_through_a_name_with_no_meaning_says_so(claim, note):
    assert note in run("prove", claim).stdout


def test_solve_shows_the_reading_beside_a_number():
    done = run("solve", r"P\ddot a_{65} = A_{65}", "--for", "P", "--table", "sult", "--set", "i=5%")
    assert float(done.stdout) == pytest.approx(0.35477 / 13.5498, rel=1e-4)
    assert "note: read as P*a_due(65) = A(65)" in done.stderr


def test_a_formula_for_part_of_a_year_gets_a_note_whose_advice_works():
    claim = ["prove", r"{}_sp_x = 1 - s\,q_x", "--assume", "udd"]
    advice = run(*claim).stdout.split('"')[1]
    assert run(*claim, "--given", advice).exit_code == 0


def test_another_model_keeps_its_own_names_and_refuses_standard_symbols(tmp_path):
    (memo := tmp_path / "memo.py").write_text(
        "from symbolic_pensions import Derivation, quantity, symbol\n"
        "t = symbol('t')\n"
        "paper = Derivation('memo', 'A memo', vocabulary=[quantity('P', t, 2 * t)])\n"
    )
    assert run("prove", r"\frac{P(t)}{2} = t", "--model", str(memo)).exit_code == 0
    done = run("prove", r"\ddot a_x > 0", "--model", str(memo))
    assert done.exit_code == 2 and "leave out --model" in done.stderr
