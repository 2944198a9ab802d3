"""The example notebook runs in a real kernel. Refresh its outputs with `jupyter execute --inplace FILE`."""

from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

NOTEBOOK = Path(__file__).parent.parent / "examples" / "deferred_pension.ipynb"


def read():
    return nbformat.read(NOTEBOOK, as_version=4)


def shown(notebook, form):
    outputs = (output for cell in notebook.cells for output in cell.get("outputs", ()))
    return [output.data[form] for output in outputs if form in output.get("data", {})]


@pytest.fixture(scope="module")
def executed(tmp_path_factory):
    directory = tmp_path_factory.mktemp("notebook")
    return NotebookClient(read(), resources={"metadata": {"path": directory}}).execute()


def test_it_gives_the_verdicts_and_numbers_that_are_saved_in_it(executed):
    saved, fresh = ([text.split("\n")[0] for text in shown(n, "text/plain")] for n in (read(), executed))
    assert fresh == saved
    assert [line.split(":")[0] for line in fresh[1:4]] == ["conditional", "proved", "refuted"]


def test_quantities_results_and_derivations_display_as_mathematics(executed):
    (definition,) = shown(executed, "text/latex")
    assert r"{}_{r-x|}\bar{a}_{x} = \int_{r}^{\infty}" in definition
    *results, memo, theorem = shown(executed, "text/markdown")
    assert len(results) == 3 and all(r"$$\frac{d}{dx}" in result for result in results)
    assert "Theorem 3" in memo and r"{}^{T}P(t)" in theorem and "Not proved" not in memo + theorem


def test_katex_parses_all_that_it_shows(executed, katex):
    for text in shown(executed, "text/latex") + shown(executed, "text/markdown"):
        katex.markdown(text)
