import json
import subprocess
import sys
from pathlib import Path

import pytest

from symbolic_pensions.document import check
from symbolic_pensions.document.spot_check import spot_check
from tests.commands.derivation_files import run, write


@pytest.fixture(autouse=True)
def empty_directory(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_json_has_one_record_for_each_label():
    file = write("""
        print("chatter")
        paper.difference("slip", "Slip", Eq((x + 1)**2, x**2 + 1))
        paper.definition("2", "Twice", quantity("twice", x, 2*x))
        paper.theorem("3", "Signs", [part(x**3 > 0, given=[x > 0]), part(x**3 < 0, given=[x < 0])])
    """)
    done = run("check", file, "--json")
    results = json.loads(done.stdout)["results"]
    assert [(r["source"], r["label"], r["kind"], r.get("verdict")) for r in results] == [
        ("memo", "1", "theorem", "proved"),
        ("memo", "2", "definition", None),
        ("memo", "3", "theorem", "proved"),
        ("memo", "slip", "difference", "refuted"),
    ]
    assert (results[0]["file"], results[0]["line"], results[0]["spot_check"]) == ("memo.py", 5, "passed")
    assert done.exit_code == 0


@pytest.mark.parametrize(
    ("body", "status", "words"),
    [
        ("", 0, "1 passed, 0 failed"),
        ('paper.theorem("2", "T", x > 1)', 1, "memo.py:6: theorem 2 is refuted"),
        ('paper.theorem("2", "T", [x**2 + x > -1, x > 1])', 1, "theorem 2 (b) is refuted"),
        ('paper.theorem("2", "T", Eq((x**2 - 1)/(x - 1), x + 1))', 3, "theorem 2 is conditional"),
        ('paper.theorem("2", "T", x > 1, given=[x > 0, x < 0])', 3, "theorem 2 is undecided"),
        ('paper.difference("2", "D", square.statement)', 1, "difference 2 is proved, and should be refuted"),
        ('paper.theorem("2", "T", x > symbol("x", positive=True))', 2, "memo.py:6: "),
    ],
)
def test_exit_statuses(body, status, words):
    done = run("check", write(body), "--jobs", "1")
    assert (done.exit_code, words in done.stdout) == (status, True), done.output


def test_a_wrong_line_is_reported_with_its_number_and_a_counterexample():
    file = write("""
        paper.theorem("2", "Square", square.statement, proof=chain((x + 1)**2)
            .equals(x*(x + 1) + x + 1)
            .equals(x**2 + 2*x - 1)
            .equals(x**2 + 2*x + 1))
    """)
    done = run("check", file)
    assert done.exit_code == 1
    assert "memo.py:8: this line of the proof of theorem 2 is refuted" in done.stdout
    assert "counterexample: " in done.stdout and "memo.py:7" not in done.stdout


def test_a_proved_theorem_that_fails_its_spot_check_stops_the_build(monkeypatch):
    # As if the kernel had proved something false.
    def spot_check_a_false_twin(claim, *arguments, **options):
        return spot_check(claim.func(claim.lhs, claim.rhs + claim.lhs), *arguments, **options)

    monkeypatch.setattr(check, "spot_check", spot_check_a_false_twin)
    done = run("build", write())
    assert done.exit_code == 1 and "the numbers disagree" in done.stdout
    assert not Path("latex_out").exists()


@pytest.mark.parametrize(
    ("body", "words"),
    [
        ("paper.theorem(", "memo.py:6: SyntaxError"),
        ("\n\ndef f():\n    return y\nf()", "memo.py:7: NameError"),
        ("import no_such_module", "memo.py:6: ModuleNotFoundError"),
        ('paper.theorem("1", "Again", x > 0)', "already used at memo.py:5"),
        ('paper.theorem("2", "Between", 0 <= x < 1)', "write two relations"),
        ('paper.theorem("2", "Both", x > 0 and x < 1)', "write two relations"),
        ("exp(x, x)", "memo.py:6: TypeError"),
        ("raise SystemExit(0)", "memo.py:6: SystemExit"),
        ("from symbolic_pensions import Section; lost = Section('Lost')", "memo.py:6: no Derivation lists"),
        ("del paper", "holds no Derivation"),
    ],
)
def test_an_error_in_a_file_is_one_line(body, words):
    done = run("check", write(body))
    assert done.exit_code == 2 and words in done.stderr and len(done.output.splitlines()) == 1


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["nobody1900"], "is not a file"),
        (["."], "no __init__.py"),
        (["memo.py", "--only", "9"], "no label 9"),
        (["memo.py", "twin.py"], "two derivations are named memo"),
        (["memo.py", "--timeout", "0"], "positive"),
    ],
)
def test_bad_arguments(arguments, words):
    write(), write(name="twin.py")
    done = run("check", *arguments)
    assert done.exit_code == 2 and words in done.stderr


def test_only_one_entry_with_its_times():
    done = run("check", write('paper.theorem("2", "T", x > 1)'), "--only", "1", "--times")
    assert done.exit_code == 0 and " s  memo.py:5 statement" in done.stdout


def test_a_long_run_has_a_row_for_each_derivation():
    done = run("check", write('for n in range(30): paper.definition(f"d{n}", "D", quantity("D", x, n*x))'))
    assert done.stdout.splitlines()[1].split() == ["memo", "30", "1", "1", "0", "0"]


def test_an_edit_within_the_same_second_is_seen():
    assert run("check", write('paper.theorem("2", "T", x**2 + x > -1)')).exit_code == 0
    assert run("check", write('paper.theorem("2", "T", x**2 + x > +1)')).exit_code == 1


def test_a_package_has_a_section_in_each_file():
    Path("study").mkdir()
    Path("study/first.py").write_text(
        "from symbolic_pensions import Section, symbol\n"
        "section = Section('First')\n"
        "section.theorem('1', 'False', symbol('x') > 1)\n"
    )
    Path("study/__init__.py").write_text(
        "from symbolic_pensions import Derivation\n"
        "from . import first\n"
        "paper = Derivation('study', 'A study', sections=[first.section])\n"
    )
    assert f"{Path('study/first.py')}:3: theorem 1 is refuted" in run("check", "study").stdout


def test_the_package_runs_as_a_module():
    said = subprocess.check_output([sys.executable, "-m", "symbolic_pensions", "--version"], text=True)
    assert said.startswith("symbolic-pensions 0.")


def test_help_does_not_import_sympy():
    script = "import sys; from symbolic_pensions.cli import main; import atexit; "
    script += "atexit.register(lambda: print({'sympy', 'numpy', 'z3', 'jinja2'} & set(sys.modules))); main()"
    done = subprocess.run(
        [sys.executable, "-c", script, "--help"], capture_output=True, text=True, check=True
    )
    assert "Usage" in done.stdout and done.stdout.endswith("set()\n")
