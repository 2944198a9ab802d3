import pytest
from pytest import approx
from sympy import Rational, Symbol, exp, integrate, oo, symbols

from symbolic_pensions.actuarial.laws import (
    constant_force,
    de_moivre,
    gompertz,
    makeham,
    parse_law,
    step_force,
)
from symbolic_pensions.tables.life import LifeTable

x = Symbol("x", real=True)
SULT = makeham(0.00022, 2.7e-6, 1.124)
LAWS = [SULT, gompertz(3e-4, 1.07), de_moivre(100), constant_force(0.02), step_force({20: 0.1, 35: 0.05})]


@pytest.mark.parametrize("law", [*LAWS, SULT.scaled(0.8), de_moivre(100).scaled(3)], ids=repr)
def test_the_functions_of_a_law_agree(law):
    assert law.l(0) == 1
    for age in (10, 30, Rational(69, 2), 80):
        assert float(law.mu(age)) == approx(float(-law.l(x).diff(x).subs(x, age) / law.l(age)))
        assert float(law.q(age)) == approx(float(law.d(age) / law.l(age)))


def test_standard_ultimate_life_table():
    """Annuities-due at 5%, from the Society of Actuaries' ALTAM sample questions."""
    table = LifeTable.from_law(SULT, 60, 130)
    values = [sum(table.l(age + k) / 1.05**k for k in range(55)) / table.l(age) for age in (60, 65, 70, 75)]
    assert values == approx([14.9041, 13.5498, 12.0083, 10.3178], abs=5e-5)


def test_density_is_consistent_with_survival():
    cubic, level = de_moivre(40).scaled(3), constant_force(0.01)
    assert cubic.l(20) == Rational(1, 8)
    assert integrate(cubic.l(x) * cubic.mu(x), (x, 0, 40)) == 1
    assert integrate(1000 * exp(-x / 25) * level.l(x) * level.mu(x), (x, 0, oo)) == 200


def test_de_moivre_ends():
    assert (de_moivre(100).l(105), de_moivre(100).q(99), de_moivre(100).q(105)) == (0, 1, 1)


def test_parameters_may_be_symbols_even_one_named_x():
    A, B, c = symbols("A B c", positive=True)
    assert makeham(A, B, c).mu(40) == A + B * c**40
    assert constant_force(x).l(2) == exp(-2 * x)


def test_floats_are_the_decimals_they_show():
    assert SULT.mu(0) == Rational("0.0002227")


def test_laws_from_text():
    assert parse_law("Makeham: 0.00022, 2.7e-6, 1.124").l == SULT.l
    assert parse_law("de-moivre:100").l == de_moivre(100).l
    assert parse_law("soa:818") is parse_law("makeham") is None


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("makeham:1,2", "makeham:A,B,c"),
        ("gompertz:1e-4,c", "with numbers"),
        ("gompertz:1e-4,1", "c must be greater than 1"),
        ("makeham:-1,1e-4,1.1", "negative force"),
        ("constant-force:-0.1", "negative"),
    ],
)
def test_bad_laws(text, message):
    with pytest.raises(ValueError, match=message):
        parse_law(text)
