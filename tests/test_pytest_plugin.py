import subprocess
import sys
from pathlib import Path

import pytest

from tests.commands.derivation_files import write


@pytest.fixture(autouse=True)
def project(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write('paper.theorem("2", "False", x > 1)\npaper.definition("3", "D", quantity("D", x, 2*x))')
    Path("deploy.py").write_text("def later():\n    Derivation('a', 'A')\nraise SystemExit('it was run')")
    Path("test_light.py").write_text("import sys\ndef test_light():\n    assert 'sympy' not in sys.modules")


def run_pytest(*arguments):
    return subprocess.run([sys.executable, "-m", "pytest", *arguments], capture_output=True, text=True).stdout


def test_unasked_it_collects_nothing_and_imports_no_sympy():
    assert " 1 passed in" in run_pytest()


def test_asked_it_runs_one_test_for_each_theorem_and_no_other_file():
    said = run_pytest("--derivations", "--ignore", "test_light.py", "-v")
    assert "memo.py::memo-1 PASSED" in said and " 1 failed, 1 passed in" in said
    assert "memo.py:6: theorem 2 is refuted" in said and "counterexample" in said


def test_a_broken_file_is_an_error_at_its_line():
    Path("pytest.ini").write_text("[pytest]\nderivations = true")
    write("paper.theorem(")
    said = run_pytest()
    assert "memo.py:6: SyntaxError" in said and " 1 error in" in said
