from types import ModuleType

import pytest
from sympy import Eq, exp

from symbolic_pensions import Derivation, Section, function, quantity, symbol

x, delta = symbol("x", meaning="an age"), symbol("delta", meaning="the force of interest")
l = function("l", "l_{#1}", "survivors")
D = quantity("D", x, exp(-delta * x) * l(x), "D_{#1}", "discounted survivors")
TRUE = Eq(D(0), l(0))


def test_entries_follow_the_listed_sections_with_differences_last():
    first, second = Section("First"), Section("Second")
    second.theorem("2", "Two", TRUE)
    first.difference("slip", "Slip", Eq(D(1), l(1)))
    first.definition("1", "One", D(x))
    paper = Derivation("memo", "Memo", sections=[first, second])
    paper.section("Third")
    paper.theorem("3", "Three", TRUE)
    first.theorem("1a", "Late", TRUE)
    assert [entry.label for entry in paper] == ["1", "1a", "2", "3", "slip"]
    assert paper[2] is paper["2"]


def test_a_label_is_used_once_whatever_its_case():
    paper = Derivation("memo", "Memo")
    paper.theorem("a", "One", TRUE)
    paper.table("a", "Tables are numbered apart", {"x": x}, list)
    with pytest.raises(ValueError, match=r"already used at .*test_derivation.py:\d+"):
        paper.section("Later").definition("A", "Two", D(x))


@pytest.mark.parametrize(
    "name", ["../memo", "/tmp/memo", "a/b", "a\\b", ".hidden", "", "a b", "memo\n", None]
)
def test_a_name_is_not_a_path(name):
    with pytest.raises(ValueError, match="cannot be a derivation's name"):
        Derivation(name, "Memo")


def test_a_missing_label_suggests_a_near_one():
    paper = Derivation("memo", "Memo")
    paper.theorem("balance", "Balance", TRUE)
    with pytest.raises(ValueError, match="did you mean balance"):
        paper["ballance"]


def test_a_definition_shows_the_quantity_itself_and_no_other_form():
    paper = Derivation("memo", "Memo")
    assert paper.definition("1", "D", D).statement.args == (D(x), exp(-delta * x) * l(x))
    with pytest.raises(ValueError, match="state any other form as a theorem"):
        paper.definition("2", "D", Eq(D(x), exp(delta * x) * l(x)))


def test_the_vocabulary_comes_from_modules_dicts_and_single_names():
    module = ModuleType("model")
    lam = symbol("lambda")
    vars(module).update(D=D, lam=lam, exp=exp, Eq=Eq, _private=x, number=3)
    paper = Derivation("memo", "Memo", vocabulary=[module, {"force": delta}, l])
    assert paper.vocabulary == {"D": D, "lam": lam, "lambda": lam, "force": delta, "l": l}


def test_by_default_the_vocabulary_is_what_the_statements_use():
    paper = Derivation("memo", "Memo", assumptions={"Positive.": [delta > 0, x > 0], "Again.": x > 0})
    paper.theorem("1", "One", TRUE)
    assert paper.vocabulary == {"D": D, "l": l, "delta": delta, "x": x}
    assert paper.assumptions == (delta > 0, x > 0)


def test_a_notebook_shows_mathematics_and_marks_what_is_not_proved():
    paper = Derivation("memo", "Memo")
    true = paper.theorem("1", "At birth", TRUE)
    paper.table("1", "Values", {"x": x}, lambda: [(12.5,)])
    assert "D_{0}" in true._repr_markdown_()
    assert "12.50" in paper._repr_markdown_() and "not proved" not in paper._repr_markdown_().lower()
    false = paper.theorem("2", "At one", Eq(D(1), l(1)))
    assert "not proved" in false._repr_markdown_().lower() and "not proved" in paper._repr_markdown_().lower()
