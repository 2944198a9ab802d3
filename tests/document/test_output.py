import os

import pytest

from symbolic_pensions.document.output import MARK, write_files


def contents(directory):
    files = (path for path in directory.rglob("*") if path.is_file())
    return {path.relative_to(directory).as_posix(): path.read_text() for path in files}


def test_our_files_are_replaced_and_others_stay(tmp_path):
    (tmp_path / "notes.txt").write_text("mine")
    write_files({"a.tex": "old", "data/a.csv": "old"}, tmp_path)
    assert write_files({"a.tex": "new", "data/a.csv": "new"}, tmp_path) == []
    assert contents(tmp_path) == {"a.tex": MARK + "new", "data/a.csv": "new", "notes.txt": "mine"}


def test_a_tex_file_of_the_users_is_kept_beside_ours(tmp_path):
    (tmp_path / "a.tex").write_text("my paper")
    (tmp_path / "a.tex.bak").write_text("my draft")
    assert write_files({"a.tex": "new"}, tmp_path) == [tmp_path / "a.tex.bak1"]
    assert contents(tmp_path) == {"a.tex": MARK + "new", "a.tex.bak": "my draft", "a.tex.bak1": "my paper"}


def test_a_failure_half_way_is_undone(tmp_path, monkeypatch):
    write_files({"a.tex": "old", "c.tex": "old"}, tmp_path)
    before, replace = contents(tmp_path), os.replace

    def refuse_c(source, target):
        if target.name == "c.tex":
            raise PermissionError("it is open elsewhere")
        replace(source, target)

    monkeypatch.setattr(os, "replace", refuse_c)
    with pytest.raises(PermissionError):
        write_files({"a.tex": "new", "b.tex": "new", "c.tex": "new"}, tmp_path)
    assert contents(tmp_path) == before


@pytest.mark.parametrize("name", ["../a.tex", "data/../../a.tex"])
def test_nothing_is_written_outside(tmp_path, name):
    with pytest.raises(ValueError, match="outside"):
        write_files({name: ""}, tmp_path / "out")
    assert contents(tmp_path) == {}
