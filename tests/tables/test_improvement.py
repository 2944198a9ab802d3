"""Improved, spliced and blended tables."""

import pytest
from pytest import approx

from symbolic_pensions import ImprovementScale, LifeTable, read_scale, read_table

A = LifeTable([0.2, 0.5, 1], 60)
B = LifeTable([0.1, 0.3, 0.6, 1], 60)
BY_AGE = ImprovementScale({60: 0.1, 61: 0.2})
BY_YEAR = ImprovementScale({60: {2021: 0.1, 2022: 0.5}, 61: {2021: 0.2, 2022: -0.1}})


def test_rp2014_with_mp2014():
    table = read_table("soa:3123", "healthy annuitant")
    improved = table.generational(read_scale("soa:3135"), base_year=2014, born=1955)
    assert improved.q(65) == approx(0.0103194, abs=5e-8)
    assert improved.is_closed and improved.last_age == 120


def test_scale_aa_is_a_power():
    gam, aa = read_table("soa:835"), read_scale("soa:924")
    assert gam.static(aa, base_year=1994, year=2024).q(65) == approx(gam.q(65) * (1 - 0.014) ** 30)


def test_each_age_of_a_generation_has_its_own_year():
    assert A.generational(BY_AGE, base_year=2020, born=1961).rates == {60: 0.18, 61: 0.32, 62: 1}


def test_the_last_year_carries_on():
    rates = {60: 0.2 * 0.9 * 0.5**2, 61: 0.5 * 0.8 * 1.1**2, 62: 1}
    assert A.static(BY_YEAR, base_year=2020, year=2023).rates == approx(rates)


def test_nothing_is_projected_backwards():
    assert A.generational(BY_YEAR, base_year=2020, born=1950).rates == A.rates
    with pytest.raises(ValueError, match="before the base year"):
        A.static(BY_YEAR, base_year=2020, year=2019)
    with pytest.raises(ValueError, match="no rate for 2020: it starts in 2021"):
        A.static(BY_YEAR, base_year=2019, year=2022)


def test_a_rate_that_worsens_stops_at_1():
    worse = ImprovementScale({60: 0, 61: -0.5})
    assert A.static(worse, base_year=2020, year=2022).rates == {60: 0.2, 61: 1}


def test_ages_outside_the_scale_take_the_nearest():
    with pytest.warns(UserWarning, match="only ages 60 to 61"):
        assert B.static(BY_AGE, base_year=2020, year=2021).q(62) == 0.48


@pytest.mark.filterwarnings("error")
def test_a_published_scale_serves_all_ages_without_a_warning():
    scale = ImprovementScale({20: 0.1, 21: 0})
    assert LifeTable([0.1] * 4, 19).static(scale, base_year=2020, year=2021).rates == {
        19: 0.09,
        20: 0.09,
        21: 0.1,
        22: 0.1,
    }


@pytest.mark.parametrize(
    ("rates", "message"),
    [
        ({}, "no values"),
        ({60: 0.1, 62: 0.1}, "missing at age 61"),
        ({60: 1.5}, "write 0.01"),
        ({60: {2020: 0.1, 2022: 0.1}}, "missing the year 2021"),
        ({60: {5: 0.1}}, "calendar year"),
    ],
)
def test_bad_scales(rates, message):
    with pytest.raises(ValueError, match=message):
        ImprovementScale(rates)


def test_a_source_is_not_a_scale_or_a_table():
    with pytest.raises(TypeError, match="read_scale"):
        A.static("soa:924", base_year=2020, year=2021)
    with pytest.raises(TypeError, match="read_table"):
        A.spliced("soa:818", 61)


def test_a_splice():
    assert A.spliced(B, 61).rates == {60: 0.2, 61: 0.3, 62: 0.6, 63: 1}
    assert LifeTable([0.4], 59).spliced(A, 60).rates == {59: 0.4} | A.rates


@pytest.mark.parametrize(("age", "which"), [(60, "first"), (63, "first"), (64, "second")])
def test_a_splice_needs_both_tables(age, which):
    with pytest.raises(ValueError, match=f"{which} table"):
        A.spliced(B, age)


def test_a_blend_runs_until_both_tables_have_closed():
    assert A.blended(B, 0.25).rates == {60: 0.175, 61: 0.45, 62: 0.9, 63: 1}


def test_a_blend_has_the_ages_that_both_have():
    assert A.blended(LifeTable([0.1, 0.1, 0.1], 59), 0.5).rates == {60: 0.15, 61: 0.3}
    with pytest.raises(ValueError, match="no age in common"):
        A.blended(LifeTable([0.1], 20), 0.5)


def test_weights_by_age():
    employees = LifeTable([0.05, 0.1], 59)
    assert employees.blended(A, {59: 0, 60: 0.5, 61: 1, 62: 1}).rates == {59: 0.05, 60: 0.15, 61: 0.5, 62: 1}
    with pytest.raises(ValueError, match=r"weight .* outside 0\.\.1"):
        A.blended(B, 40)
