import pytest

from tests.commands.derivation_files import run, write


@pytest.fixture(autouse=True)
def memo(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write("""
        twice = quantity("twice", x, 2*x, "T_{#1}", "double the number")
        paper.theorem("2", "Above one", (x + 1)**2 > 1, given=[x > 0], says="A bar | is text.",
            proof=chain((x + 1)**2).equals(x**2 + 2*x + 1, "expand", using=[square]).greater_than(1))
        paper.theorem("3", "False", x > 1)
        paper.glossary("Terms", {"TW": twice})
    """)


def test_list_gives_the_entries_in_order():
    rows = [line.split()[:3] for line in run("list", "memo.py").stdout.splitlines()[1:]]
    assert rows == [["memo", label, "theorem"] for label in "123"]
    assert r"| `2` | theorem | Above one | A bar \| is text. |" in run("list", "memo.py", "--markdown").stdout


def test_show_gives_statement_hypotheses_proof_and_citations():
    done = run("show", "memo.py", "2")
    assert done.exit_code == 0
    assert [words for words in ("(x + 1)^2 > 1", "x > 0", "expand", "(1)") if words not in done.stdout] == []


def test_show_does_not_call_a_false_claim_a_theorem():
    done = run("show", "memo.py", "3")
    assert done.exit_code == 1 and "not proved" in done.stdout.lower() and "counterexample" in done.stdout


def test_show_looks_up_the_glossary_and_the_vocabulary():
    assert run("show", "memo.py", "TW").stdout.splitlines() == [
        "twice(x): double the number",
        "  LaTeX: T_{x}",
        "  definition: 2*x",
    ]
    assert run("show", "memo.py", "x").stdout.startswith("x: a number")
    done = run("show", "memo.py", "TWO")
    assert done.exit_code == 2 and "did you mean TW?" in done.stderr


def test_what_a_name_is_declared_to_be_is_printed_with_the_theorem():
    file = write("""
        from symbolic_pensions import function
        n, f = symbol("n", integer=True, positive=True), function("f", nonnegative=True)
        paper.theorem("2", "T", (n - 1) * f(x) + x**2 >= 2*x - 1)
    """)
    assert "Whole: n. Positive: n. Not negative: f" in run("show", file, "2").stdout


def test_an_entry_with_a_word_for_a_label_is_shown_with_its_printed_number():
    file = write('paper.theorem("bound", "A bound", x**2 + 1 >= 2*x)')
    assert run("show", file, "S1").stdout.startswith("Theorem S1 (bound). A bound")
