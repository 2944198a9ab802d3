from tests.commands.derivation_files import run


def test_the_new_file_builds(tmp_path):
    file, out = tmp_path / "notes" / "Mémo 2.py", tmp_path / "out"
    assert run("new", str(file)).exit_code == 0
    done = run("build", str(file), "--out", str(out))
    assert done.exit_code == 0 and "2 passed, 0 failed" in done.stdout
    # (1 - exp(-0.15))/0.03 and (1 - exp(-0.3))/0.06
    assert (out / "data" / "Memo_2_table1.csv").read_text().splitlines()[1] == "5,4.643,4.320"


def test_it_overwrites_nothing(tmp_path):
    (file := tmp_path / "memo.py").write_text("mine")
    done = run("new", str(file))
    assert done.exit_code == 2 and "already exists" in done.stderr and file.read_text() == "mine"


def test_it_writes_only_python_files(tmp_path):
    assert run("new", str(tmp_path / "memo.tex")).exit_code == 2 and not list(tmp_path.iterdir())
