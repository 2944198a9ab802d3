import pickle

import pytest
from sympy import Lambda, S

from symbolic_pensions import function
from symbolic_pensions.prover.result import Result, Step
from symbolic_pensions.render.escape import escape, slug
from symbolic_pensions.render.notebook import appendix_markdown, expression_latex
from symbolic_pensions.render.pages import Mark, Table, equation_numbers
from symbolic_pensions.render.words import notation_rows, prose, reference
from symbolic_pensions.witness.result import Counterexample
from tests.render.samples import P, a, annuity, appendix, delta, h, l, n, r, t, x


def test_prose_keeps_text_and_formulas_apart():
    words = prose(r"5% of {} and {rest}, \input{{x}}", delta, rest="a_b")
    assert words.tex.startswith(r"5\% of \(\delta\) and a\_b, \ensuremath{\backslash}input")
    assert words.markdown == r"5% of $\delta$ and a\_b, \\input{x}"
    assert words.text == r"5% of delta and a_b, \input{x}"


def test_braces_are_text_where_there_are_no_values():
    assert prose("the set {a}").text == "the set {a}"


def test_a_field_without_a_value_is_an_error():
    with pytest.raises(ValueError, match="has no value"):
        prose("{} and {}", x)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("δ ≤ ä", r"\ensuremath{\delta} \ensuremath{\le} \"{a}"),
        ("^^5c", r"\^{}\^{}5c"),
        ('"a" --b', "``a'' -{}-b"),
        ("ᵀP", r"\textsuperscript{T}P"),
        ("年", "{[}U+5E74{]}"),
    ],
)
def test_escape(text, expected):
    assert escape(text) == expected


def test_a_slug_stays_in_its_directory_and_is_unique():
    names = ["a b", "a-b", "a/b", "../a", "a:b", "a+20+b"]
    assert len(set(map(slug, names))) == len(names)
    assert not any("/" in slug(name) or slug(name).startswith(".") for name in names)


def test_numbers_and_references():
    assert equation_numbers(["7", "bounds", "7a", "limit"]) == {
        "7": "7",
        "bounds": "S1",
        "7a": "7a",
        "limit": "S2",
    }
    assert reference("1", "table").tex == "Table~1"


@pytest.mark.parametrize(
    ("number", "citation", "expected"),
    [
        ("7a", "Bowers, Hickman and Nesbitt (1979), TSA 31.", "(7a) of Bowers et~al. (1979)"),
        ("S2", "Bloch and Purnell (1972), TSA 24.", "(S2) of the appendix on Bloch and Purnell (1972)"),
        ("7a", "", "(7a) of memo"),
    ],
)
def test_another_source_is_cited_by_author_on_a_page_and_by_name_in_a_terminal(number, citation, expected):
    cited = reference(number, source="memo", citation=citation)
    assert (cited.tex, cited.text) == (expected, f"memo ({number})")


def test_notation_lists_what_is_shown_and_has_a_meaning():
    rows = notation_rows([P(t + 1) * delta, l(x + 1), h(t + r), h(t)])
    assert [row.symbol.plain for row in rows] == ["h(t)", "l_{x}", "P(t)", "r", r"\delta"]


def test_a_function_is_not_shown_at_a_letter_of_its_own_notation():
    age = function("age", "x_{#1}")
    found = Counterexample({}, {age: Lambda(t, t + 64)}, S.One, S.Zero)
    assert r"\(x_{y} = y + 64\)" in found.prose().tex


def test_bad_records_are_refused():
    with pytest.raises(ValueError, match="2 columns"):
        Table("1", "", ("a", "b"), (("1",),))
    with pytest.raises(ValueError, match="not a side"):
        Mark((0, 0), "a", r"left] \input")


def test_an_appendix_can_be_pickled():
    sample = appendix()
    assert repr(pickle.loads(pickle.dumps(sample))) == repr(sample)


def test_a_bar_in_a_formula_does_not_end_a_markdown_cell():
    row = next(line for line in appendix_markdown(appendix()).splitlines() if "grows with salary" in line)
    assert row.count("|") == 3


def test_a_notebook_shows_our_vocabulary_our_way_and_leaves_other_expressions_alone():
    assert expression_latex(l(x + 1)) == r"$\displaystyle l_{x + 1}$"
    assert expression_latex(annuity(x, n) ** 2).endswith("^{T})^{2}$")
    assert expression_latex(x - t) == (x - t)._repr_latex_()


def test_katex_parses_what_a_notebook_shows(katex):
    result = Result(
        annuity(x, n) > 0, (a < r,), steps=(Step("unfold {}", (annuity(x, n),)),), reason="costs $5"
    )
    katex.markdown(result._repr_markdown_())
    katex.markdown(appendix_markdown(appendix()))
