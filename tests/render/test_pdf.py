import os
import sys

import pytest

from symbolic_pensions.render.pdf import CompileError, NoEngineError, compile_pdf, typeset


def document(directory, body, name="paper.tex"):
    (directory / name).write_text(rf"\documentclass{{article}}\begin{{document}}{body}\end{{document}}")
    return directory / name


def test_only_the_pdf_is_left_and_it_is_the_same_each_time(tex, tmp_path):
    path = document(tmp_path, "Text", "-my 5% paper.tex")
    first = compile_pdf(path).read_bytes()
    assert first.startswith(b"%PDF")
    assert sorted(file.suffix for file in tmp_path.iterdir()) == [".pdf", ".tex"]
    assert compile_pdf(path).read_bytes() == first


def test_there_is_no_shell_escape_and_no_latexmkrc(tex, tmp_path):
    (tmp_path / "latexmkrc").write_text('die "the latexmkrc was read";')
    typeset_paper = tex(document(tmp_path, r"Text \typeout{escape=\the\pdfshellescape}"))
    assert "escape=0" in typeset_paper.log


def test_an_error_is_quoted_and_the_earlier_pdf_kept(tex, tmp_path):
    (tmp_path / "paper.pdf").write_bytes(b"earlier")
    with pytest.raises(CompileError, match=r"Undefined control sequence.*line 1"):
        compile_pdf(document(tmp_path, r"\nonsense"))
    assert (tmp_path / "paper.pdf").read_bytes() == b"earlier"


def test_a_line_past_the_margin_is_reported(tex, tmp_path):
    assert len(typeset(document(tmp_path, r"\mbox{\rule{20cm}{1pt}}")).overfull) == 1


def test_without_an_engine_it_says_what_to_install(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(NoEngineError, match="apt-get install"):
        compile_pdf(document(tmp_path, "Text"))


@pytest.mark.skipif(os.name == "nt", reason="the stand-in is a script")
def test_tectonic_is_run_untrusted_with_the_inputs_beside_the_source(tmp_path, monkeypatch):
    stand_in = tmp_path / "tectonic"
    stand_in.write_text(
        f"#!{sys.executable}\nimport sys, pathlib\nsource = pathlib.Path(sys.argv[-1])\n"
        "source.with_suffix('.pdf').write_text(sys.argv[1] + source.with_name('part.tex').read_text())"
    )
    stand_in.chmod(0o755)
    (tmp_path / "part.tex").write_text(" part")
    monkeypatch.setenv("PATH", str(tmp_path))
    assert compile_pdf(document(tmp_path, r"\input{part}")).read_text() == "--untrusted part"
