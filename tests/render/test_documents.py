import re
import subprocess
from dataclasses import replace

import pytest

from symbolic_pensions.render.documents import PREAMBLE, TEMPLATES, appendix_files, volume_files
from symbolic_pensions.render.pages import Section
from symbolic_pensions.render.tables import panels
from tests.render.samples import appendix, entries, projection, write


@pytest.fixture(scope="module")
def sample():
    return appendix()


@pytest.fixture
def built(sample, tmp_path):
    write(appendix_files(sample), tmp_path)
    return tmp_path


def words_of(typeset):
    run = subprocess.run(
        ["pdftotext", "-layout", "-", "-"], input=typeset.pdf, capture_output=True, check=True
    )
    return " ".join(run.stdout.decode().split())


def host(directory, document_class, preamble, body):
    path = directory / "host.tex"
    path.write_text(
        f"\\documentclass{document_class}{preamble}\n\\begin{{document}}\n{body}\n\\end{{document}}"
    )
    return path


def short(name, *blocks):
    return appendix(name, (Section("Results", blocks or entries()),))


def test_an_appendix_compiles_alone_and_its_prose_stays_text(tex, built):
    (built / PREAMBLE).unlink()
    typeset = tex(built / "sample.tex")
    assert r"50% & a" in words_of(typeset)
    assert r"\input{secret}" in words_of(typeset)
    assert "Overfull \\vbox" not in typeset.log


def test_an_appendix_can_be_input_and_leaves_the_paper_as_it_was(tex, built):
    body = r"""\appendix\input{sample}
        See \eqref{sample:7}, \eqref{sample:15}, \eqref{sample:15:b},
        \ref{sample:table:2}, \ref{sample:figure:1}.
        \begin{equation}x\label{own}\end{equation}\begin{table}[h]\caption{Own}\end{table}
        Mine is \eqref{own}. \ifdefined\spline leaked\fi"""
    words = words_of(tex(host(built, "[a4paper]{article}", rf"\input{{{PREAMBLE}}}", body)))
    assert "See (7), (15), (15b), 2, 1." in words
    assert "Mine is (1)." in words
    assert "Table 1: Own" in words
    assert "leaked" not in words


@pytest.mark.parametrize("document_class", ["{article}", "[twocolumn]{article}", "{amsart}", "{beamer}"])
def test_fragments_fit_and_take_the_numbers_of_the_paper(tex, built, document_class):
    pieces = [rf"We have \input{{fragments/sample/{label}}}" for label in ("7", "15", "long")]
    pieces.append(r"See \eqref{sample:7}, \eqref{sample:15} and \eqref{sample:15:b}.")
    if document_class == "{beamer}":
        pieces = [rf"\begin{{frame}}[allowframebreaks]{{Title}}{piece}\end{{frame}}" for piece in pieces]
    packages = r"\usepackage{amsmath,amssymb,graphicx,actuarialsymbol}"
    words = words_of(tex(host(built, document_class, packages, "\n\n".join(pieces))))
    assert "See (1), (2) and (2b)." in words
    assert "provided that a < r" in words
    assert "Makeham" in words


def test_the_volume_has_contents_and_an_index(tex, tmp_path):
    both = [short("first"), short("second")]
    write(appendix_files(both[0]) | appendix_files(both[1]) | volume_files(both), tmp_path)
    contents, _, index = words_of(tex(tmp_path / "volume.tex")).split("Index of symbols")
    assert "Contents" in contents
    assert "B.1 Results" in contents and "Bowers et al. (1979): The dynamics" in contents
    assert len(re.findall(r"force of interest \d+, \d+", index)) == 1


def test_only_what_holds_gets_a_fragment_or_is_called_a_theorem():
    definition, _, theorem, _, difference = entries()
    files = appendix_files(short("draft", definition, replace(theorem, unproved="undecided"), difference))
    assert set(files) == {"draft.tex", PREAMBLE, "fragments/draft/4.tex"}
    body = files["draft.tex"].split(r"\section[")[1]
    assert "Not proved (undecided)" in body
    assert not re.search(r"Theorem|Proof|\\square|\\spqed", body)


def test_a_run_of_assumptions_is_a_range():
    entry = replace(entries()[4], standing=(1, 2, 3, 5, 6), unproved="undecided")
    assert "Assume A1--A3, A5 and A6." in appendix_files(short("own", entry))["own.tex"]


def test_one_template_can_be_overridden(tmp_path):
    (tmp_path / "entry.tex.j2").write_text(r"MINE \VAR{entry.title} \VAR{entry.parts[0].statement|display}")
    files = appendix_files(short("own", replace(entries()[0], title="5%")), tmp_path)
    assert r"MINE 5\% P(t) " in files["own.tex"]
    assert r"\subsection{Results}" in files["own.tex"]


@pytest.mark.parametrize(
    ("name", "source", "message"),
    [
        ("entry.tex.j2", "\n\\BLOCK{if}", "entry.tex.j2, line 2"),
        ("entry.tex.j2", r"\VAR{entry.colour}", "colour"),
        ("entyr.tex.j2", "", "overrides no template"),
    ],
)
def test_a_bad_template_is_named(tmp_path, name, source, message):
    (tmp_path / name).write_text(source)
    with pytest.raises(ValueError, match=message):
        appendix_files(short("own"), tmp_path)


def test_bad_places_are_refused(tmp_path):
    with pytest.raises(ValueError, match="does not exist"):
        appendix_files(short("own"), tmp_path / "absent")
    with pytest.raises(ValueError, match="cannot be named"):
        appendix_files(short("volume"))


def test_twelve_columns_stay_together_and_more_go_to_panels():
    assert len(panels(projection("1", 126, 12))) == 1
    wide = panels(projection("1", 2, 25))
    assert sum(len(panel.heads) - 1 for panel in wide) == 24
    assert [panel.rows[1][0] for panel in wide] == ["1"] * 3


def test_every_template_is_documented():
    manual = (TEMPLATES.parents[2] / "docs" / "typesetting.md").read_text(encoding="utf-8")
    assert [path.name for path in TEMPLATES.iterdir() if f"`{path.name}`" not in manual] == []
