"""The vocabulary in Python, and its page of symbols."""

from pathlib import Path

import pytest
from symbolic_pensions.derivations.standard.chapter import typed
from sympy import Rational, oo

from symbolic_pensions import LifeTable, lambdify, latex, read_table, symbol
from symbolic_pensions.actuarial import standard
from symbolic_pensions.actuarial.laws import sult
from symbolic_pensions.actuarial.standard import annuity, catalogue, insurance, joint, premium, reserve
from symbolic_pensions.render.text import text

x, y, n, m, t = map(symbol, "xynmt")
LISTED = [each for rows in catalogue.sections().values() for each, _ in rows]


def test_the_page_of_symbols_is_current():
    page = Path(__file__).parents[2] / "docs" / "symbols.md"
    assert page.read_text(encoding="utf-8") == catalogue.page(), "run make results"


def test_every_listed_symbol_is_typed_as_it_prints():
    assert [each for each in LISTED if typed(text(each)) != each] == []


def test_every_listed_symbol_parses_in_a_notebook(katex):
    katex(latex(each, plain=True) for each in LISTED)


def test_every_listed_symbol_has_a_value():
    table = LifeTable([0.1, 0.2, 0.3, 0.5, 1], 60).l
    functions = {"l": table, "l_1": table, "ls": lambda age, since: table(age + since)}
    at = dict.fromkeys("xyzw", 60) | dict.fromkeys("nmrk", 2) | dict.fromkeys("tsugh", 1)
    at |= {"i": 0.05, "j": 0.03, "omega": 65}
    for each in LISTED:
        symbols = sorted(each.free_symbols, key=str)
        assert -1e-12 <= lambdify(symbols, each, functions)(*(at[s.name] for s in symbols)) < 1e7, each


@pytest.mark.parametrize(
    ("quantity", "tex"),
    [
        (annuity(x, n, t, m), r"{}_{t|}\ddot{a}_{x:\angl{n}}^{(m)}"),
        (insurance(x, n, timing="continuous", moment=2), r"{}^{2}\bar{A}_{\overset{1}{x}:\angl{n}}"),
        (insurance(joint(x, y), n, endowment=True), r"A_{x:y:\angl{n}}"),
        (reserve(insurance(x, timing="continuous"), t, n), r"{}_{t}^{n}V(\bar{A}_{x})"),
        (standard.failure(standard.select(x, 1), n, t), r"{}_{t|n}q_{[x]+1}"),
    ],
    ids=str,
)
def test_notation(quantity, tex):
    assert latex(quantity) == tex


def test_a_keyword_at_its_default_is_left_out():
    assert annuity(x, oo, 0, 1, "due", rate=standard.i) == annuity(x)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: annuity(x, timing="yearly"), "timing must be 'due' or"),
        (lambda: annuity(x, growth="decreasing"), "needs a term"),
        (lambda: annuity(x, payments_per_year=0), "payments per year cannot be 0"),
        (lambda: insurance(x, endowment=True), "needs a term"),
        (lambda: insurance(standard.reversionary(x, y)), "no time of failure"),
        (lambda: premium(annuity(x)), "needs a premium term"),
        (lambda: premium(2 * insurance(x)), "a benefit is one insurance"),
        (lambda: reserve(insurance(x), Rational(1, 2)), "whole number"),
        (lambda: reserve(insurance(standard.last_survivor(x, y)), t), "one life may have died"),
    ],
)
def test_a_symbol_with_no_meaning_is_refused(make, message):
    with pytest.raises(ValueError, match=message):
        make()


def test_the_sult_is_the_same_as_a_table_and_as_a_law():
    table, law = read_table("sult"), sult()
    for age in (20, 65, 110):
        assert table.l(age) == pytest.approx(float(law.l(age)), rel=1e-11)
