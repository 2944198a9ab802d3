"""Life tables. Most cases are faults that have been reported against actuarial libraries."""

from fractions import Fraction

import mpmath
import numpy as np
import pytest
import sympy
from pytest import approx

from symbolic_pensions.actuarial.laws import makeham
from symbolic_pensions.tables.life import LifeTable
from symbolic_pensions.tables.select import SelectTable

A = LifeTable.from_l([100, 80, 40, 0], 60)
OPEN = LifeTable([0.1, 0.2, 0.3], 60)


def annuity_due(table, age, interest=0.0, payments_per_year=1, deferral=0):
    times = deferral + np.arange(10 * payments_per_year) / payments_per_year
    return np.sum(table.l(age + times) / (1 + interest) ** times) / table.l(age) / payments_per_year


def test_q_and_l_give_the_same_table():
    assert A.rates == {60: 0.2, 61: 0.5, 62: 1}
    assert LifeTable({62: 1, 61: 0.5, 60: 0.2}, radix=100).l([60, 61, 62, 63]).tolist() == [100, 80, 40, 0]
    assert (A.d(61), A.p(60), A.q(60)) == (40, 0.8, 0.2)


def test_last_survivor_annuity_keeps_its_last_term():
    alive = A.l(np.arange(60, 70)) / A.l(60)
    assert np.sum(2 * alive - alive**2) == approx(2.6)


@pytest.mark.parametrize("fractional", ["uniform", "constant-force"])
def test_lives_survive_into_the_closing_year(fractional):
    table = LifeTable(A.rates, fractional=fractional)
    assert table.l(62.5) / table.l(62) == approx(0.5)


def test_whole_life_cover_from_a_fractional_age_is_certain():
    ages = 62.2 + np.arange(6) / 2
    assert np.sum(A.l(ages) - A.l(ages + 0.5)) / A.l(62.2) == approx(1)


def test_blanks_after_the_end_are_not_ages():
    table = LifeTable([0.2, 0.5, 1, None, float("nan")], 60)
    assert (table.last_age, annuity_due(table, 60)) == (62, approx(2.2))


def test_fractional_ages():
    assert A.l(60.75) / A.l(60.25) == approx(17 / 19)
    assert A.mu(60.5) == approx(2 / 9)
    assert A.q(60.5) == approx(1 - 60 / 90)


def test_deferred_cover():
    assert (A.l(61) - A.l(63)) / A.l(60) == approx(0.8)


def test_monthly_annuities():
    assert annuity_due(A, 60, payments_per_year=12) == approx(209 / 120)
    assert annuity_due(A, 60, payments_per_year=12, deferral=2) == approx(13 / 60)
    assert annuity_due(A, 60, 0.1, payments_per_year=12) == approx(1.584908, abs=5e-7)


def test_scaling_keeps_the_closing_rate():
    assert annuity_due(A.scaled(0.5), 60) == approx(2.575)
    assert A.scaled(3).rates == {60: 0.6, 61: 1}


def test_shifted_and_without():
    assert A.shifted(-3).rates == {63: 0.2, 64: 0.5, 65: 1}
    assert LifeTable([0.28, 0.1], 60).without(OPEN).rates == {60: 0.2, 61: 0}


def test_constant_force():
    table = LifeTable([0.19, 0.5], 60, radix=1, fractional="constant-force")
    assert table.l(60.5) == approx(0.9)
    assert table.mu([60, 60.7]) == approx(-np.log(0.81))


@pytest.mark.parametrize("fractional", ["uniform", "constant-force"])
@pytest.mark.parametrize("name", ["l", "d", "q", "p", "mu"])
@pytest.mark.parametrize("order", [1, 2])
def test_derivatives_agree_with_numerical_ones(fractional, name, order):
    function = getattr(LifeTable(OPEN.rates, radix=1, fractional=fractional), name)
    with mpmath.workdps(30):
        numerical = mpmath.diff(function, mpmath.mpf("60.3"), order)
    assert function.derivative(order)(60.3) == approx(float(numerical), rel=1e-9, abs=1e-14)


def test_derivative_at_a_kink_is_from_the_right():
    assert A.l.derivative()([60, 61, 63]).tolist() == [-20, -40, 0]


def test_mpmath_ages_get_every_digit():
    with mpmath.workdps(40):
        assert abs(OPEN.l(mpmath.mpf(61) + mpmath.mpf(1) / 3) - 84000) < 1e-32
        assert abs(OPEN.q(mpmath.mpf(60)) - mpmath.mpf("0.1")) < 1e-39


def test_shapes_and_kinds_of_age():
    assert A.l(np.full((2, 3), 61)).shape == (2, 3)
    assert A.q([]).shape == (0,)
    assert A.l(sympy.Rational(121, 2)) == A.l(Fraction(121, 2)) == 90
    for age in (sympy.Symbol("x"), "61", None):
        with pytest.raises(TypeError, match="numbers as ages"):
            A.l(age)


def test_a_last_rate_of_nearly_one_closes_the_table():
    table = LifeTable([0.5, 0.999999], 60)
    assert table.l([62, 200, np.inf]).tolist() == [0, 0, 0]
    assert (table.l.end, table.l.breaks.tolist()) == (62, [60, 61, 62])
    assert (table.q(61), table.q(70.5), table.rates[61]) == (1, 1, 0.999999)
    with pytest.raises(ValueError, match="no lives at age 62"):
        table.mu(62)


def test_an_open_table_refuses_later_ages_until_it_is_closed():
    assert (OPEN.l(63), OPEN.l.end) == (approx(50400), None)
    for function, age in [(OPEN.l, 63.5), (OPEN.q, 63), (OPEN.q, 62.5)]:
        with pytest.raises(ValueError, match=f"age {age}.*--close"):
            function([61, age])
    assert OPEN.closed().rates == {**OPEN.rates, 63: 1}


@pytest.mark.parametrize("age", [59, 59.5, float("nan"), mpmath.mpf(58)])
def test_an_age_before_the_table_is_named(age):
    with pytest.raises(ValueError, match=f"age {float(age):g}"):
        A.q(age)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: LifeTable({60: 0.1, 62: 0.2}), "missing at age 61"),
        (lambda: LifeTable([0.1, None, 0.2], 60), "missing at age 61"),
        (lambda: LifeTable([0.1, 1.2], 60), "age 61 is 1.2"),
        (lambda: LifeTable([-0.1], 60), "age 60 is -0.1"),
        (lambda: LifeTable([0.1, 1, 0.3], 60), "q is 1 at age 61"),
        (lambda: LifeTable({60.5: 0.1}), "whole number"),
        (lambda: LifeTable([]), "no values"),
        (lambda: LifeTable([0.1], fractional="linear"), "constant-force"),
        (lambda: LifeTable.from_l([100, 80, 90], 60), "rises at age 62"),
        (lambda: LifeTable.from_l([100, -1], 60), "negative at age 61"),
        (lambda: LifeTable.from_law(makeham(sympy.Symbol("A"), 1e-5, 1.1), 20, 30), "number for A"),
    ],
)
def test_bad_tables(make, message):
    with pytest.raises(ValueError, match=message):
        make()


def test_select_rates_are_not_squeezed_into_one_column():
    selected = SelectTable({60: [0.1]}, A).at(60)
    assert annuity_due(selected, 60) == approx(2.35)
    assert selected.l([61, 62]) == approx(A.l([61, 62]))


def test_years_since_selection_count():
    uniform = LifeTable.from_l(range(100, -1, -1))
    selected = SelectTable({50: [1 / 50, 1 / 49]}, uniform).at(50)
    assert np.sum(selected.l(np.arange(80.5, 90))) / selected.l(80) == approx(7.5)


def test_an_age_without_select_rates_is_named():
    with pytest.raises(ValueError, match="age 61"):
        SelectTable({60: [0.1]}, A).at(61)
