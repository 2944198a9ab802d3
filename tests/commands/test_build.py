import multiprocessing
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from symbolic_pensions import derivations
from tests.commands.derivation_files import run, write

EVERYTHING = r"""
twice = quantity("twice", x, 2*x, r"T_{#1}", "twice 100% of it")
defined = paper.definition("2", "R&D_1 \\input{secret}", [twice(x), quantity("half", x, x/2)])
paper.difference("slip", "A slip", Eq(twice(x), x), says=("The right form is {}.", defined))
paper.section("Signs", ("All about {}.", twice(x)))
signs = paper.theorem("signs", "Signs", [
    part(twice(x) > x, given=[x > 1], proof=chain(twice(x)).equals(2*x, ("by {}", defined)).greater_than(x)),
    part(twice(x) > 0, says="Always."),
], given=[x > 0], using=[square])
values = paper.table("1", "Values", {"x": x, "twice": twice(x)}, lambda: [(1, 2.0), (2, 4.0)])
paper.table("2", "More", {"x": x}, lambda: [(1,)], typeset=False)
line = paper.plot("1", "A line", lambda: {twice(x): ([0, 1], [0, 2])}, x_label=x)
paper.diagram("2", "Lexis", x_label="time", y_label="age", lines=[((0, 0), (1, 1), "thick")],
    points={(1, 1): x}, x_ticks={1: x}, y_ticks={0: "entry"}, regions=[[(0, 0), (1, 1), (1, 0)]])
paper.glossary("Terms", {"TW": twice, "double": (2*x, "the same")})
paper.note(("See {}, {} and {}.", signs[0], values, line))
"""


@pytest.fixture(autouse=True)
def empty_directory(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def written(out="latex_out"):
    return {p.relative_to(out).as_posix(): p.read_bytes() for p in Path(out).rglob("*") if p.is_file()}


def test_every_kind_of_item_is_written():
    assert run("build", write(EVERYTHING)).exit_code == 0
    files = written()
    assert files["data/memo_table1.csv"] == b"x,twice\n1,2.00\n2,4.00\n" and "data/memo_table2.csv" in files
    assert {name for name in files if name.startswith("fragments/")} == {
        f"fragments/memo/{label}.tex" for label in ("1", "2", "signs")
    }
    tex = files["memo.tex"].decode()
    assert tex.index("A line") < tex.index("Formulas that do not hold") < tex.index("A slip")
    assert r"\input{secret}" not in tex and "More" not in tex and "volume.tex" not in files


def test_it_compiles_within_the_margin(tex):
    run("build", write(EVERYTHING), "--pdf")
    assert tex(Path("latex_out/memo.tex")).pdf and Path("latex_out/memo.pdf").read_bytes().startswith(b"%PDF")


def test_without_tex_it_writes_the_tex_and_says_what_to_install(monkeypatch):
    monkeypatch.setenv("PATH", "")
    done = run("build", write(), "--pdf")
    assert done.exit_code == 0 and "latexmk" in done.stderr and "memo.tex" in written()


def test_output_depends_on_neither_hash_seed_nor_cores():
    command = [
        sys.executable,
        "-c",
        "from symbolic_pensions.cli import main; main()",
        "build",
        write(EVERYTHING),
    ]
    for n in "12":
        subprocess.run(
            [*command, "--out", n, "--jobs", n], env=os.environ | {"PYTHONHASHSEED": n}, check=True
        )
    assert written("1") == written("2")


@pytest.mark.parametrize(
    ("body", "status", "words"),
    [
        ('paper.theorem("2", "T", x > 1)', 1, "Nothing was written"),
        ('paper.theorem("2", "T", Eq((x**2 - 1)/(x - 1), x + 1))', 3, "Nothing was written"),
        ('paper.table("1", "T", {"x": x},\n lambda: [(1/0,)])', 2, "memo.py:7: ZeroDivisionError"),
        ('paper.plot("1", "P", lambda: {"y": ([1, 2], [1])})', 2, "memo.py:6: ValueError: the curve y has 2"),
    ],
)
def test_a_failed_build_leaves_the_earlier_files_whole(body, status, words):
    run("build", write())
    before = written()
    done = run("build", write(body))
    assert (done.exit_code, words in done.output) == (status, True), done.output
    assert written() == before != {}


def test_a_draft_marks_what_is_not_proved_and_still_fails():
    assert run("build", write('paper.theorem("2", "T", x > 1)'), "--draft").exit_code == 1
    assert b"not proved" in written()["memo.tex"].lower() and "fragments/memo/2.tex" not in written()


@pytest.mark.parametrize("option", ["--out", "--templates"])
def test_a_file_is_not_a_directory(option):
    done = run("build", write(), option, "memo.py")
    assert done.exit_code == 2 and "not a directory" in done.stderr


def test_a_template_can_be_overridden():
    Path("mine").mkdir()
    Path("mine/appendix.tex.j2").write_text("our house style")
    assert run("build", write(), "--templates", "mine").exit_code == 0
    assert b"our house style" in written()["memo.tex"]


def test_the_whole_library_gets_a_volume_and_can_be_cited(monkeypatch):
    Path("shelf").mkdir()
    shutil.move(write(), "shelf")
    monkeypatch.setattr(derivations, "__path__", [str(Path("shelf").resolve())])
    Path("own.py").write_text(
        "from symbolic_pensions import Derivation, library\n"
        "theirs = library('memo')\n"
        "own = Derivation('own', 'Mine')\n"
        "own.theorem('1', 'Again', theirs['1'].statement, using=[theirs['1']])\n"
    )
    assert run("build").exit_code == 0 and b"memo" in written()["volume.tex"]
    assert run("build", "own.py", "--out", "own").exit_code == 0 and "memo.tex" not in written("own")
    assert "memo (1)" in run("show", "own.py", "1").stdout


@pytest.mark.parametrize("command", [("build",), ("check", "--json", "--only", "1", "--only", "signs")])
def test_workers_that_are_not_forked_give_the_same(command, monkeypatch):
    source = write(EVERYTHING + "import os\nopen(f'{os.getpid()}.loaded', 'w').close()\n")
    alone = run(*command, source, "--jobs", "1").stdout, written()
    shutil.rmtree("latex_out", ignore_errors=True)
    monkeypatch.setattr(multiprocessing, "get_all_start_methods", lambda: ["spawn"])
    assert (run(*command, source, "--jobs", "2").stdout, written()) == alone
    assert len(list(Path().glob("*.loaded"))) > 1
