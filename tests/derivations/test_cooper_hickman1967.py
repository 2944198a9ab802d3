"""Table 1 is reproduced as far as the notes say, and near misses are refuted."""

import numpy as np
import pytest
from symbolic_pensions.derivations.cooper_hickman1967 import family, illustration
from symbolic_pensions.derivations.cooper_hickman1967.equilibrium import finite, has_value
from symbolic_pensions.derivations.cooper_hickman1967.family import M_1, M_2, level_cost_density
from sympy import Derivative, Eq, Integral, exp

from symbolic_pensions import prove
from symbolic_pensions.actuarial.continuous.accrual import fully_accrued, m, no_masses
from symbolic_pensions.actuarial.continuous.densities import exponential, funding_density
from symbolic_pensions.actuarial.continuous.endowment import endowment_reserve, m_I, premium, reserve
from symbolic_pensions.actuarial.continuous.life import T
from symbolic_pensions.actuarial.continuous.methods import unit_credit
from symbolic_pensions.actuarial.continuous.plan import a, ages, delta, r, x
from symbolic_pensions.actuarial.continuous.stationary import active_fund, ultimate_cost, ultimate_fund


@pytest.fixture(scope="module")
def costs():
    return {row["method"]: row for row in illustration.cost_table.rows()}


@pytest.mark.parametrize("column", ["cost", "fund"])
def test_the_costs_and_funds_are_as_close_as_the_note_says(costs, column):
    rows = [row for method, row in costs.items() if method != "Entry age"]
    assert len(rows) == 6
    for row in rows:
        assert row[column] == pytest.approx(row[f"printed_{column}"], rel=0.002)
        assert 0.006 < 1 - row[f"{column}_1937"] / row[f"printed_{column}"] < 0.01


def test_no_figure_is_offered_for_entry_age(costs):
    assert {name for name, cell in costs["Entry age"].items() if cell is not None} == {
        *("method", "printed_cost", "printed_fund")
    }


@pytest.mark.parametrize(
    ("table", "expected"),
    [
        (illustration.density_table, set()),
        (illustration.accrual_table, {("unit_credit", 40), ("rising", 60)}),
    ],
)
def test_just_the_named_cells_differ_from_print(table, expected):
    cells = [(name, row) for row in table.rows() for name in illustration.METHODS if name in row]
    assert len(cells) == 32
    differ = {(name, row["age"]) for name, row in cells if abs(row[name] - row[f"printed_{name}"]) > 0.0005}
    assert differ == expected


def test_every_plotted_method_buys_the_whole_pension_and_never_sells():
    curves = illustration.accruals()
    assert len(curves) == 8
    for name, (_, shares) in curves.items():
        assert np.all(np.diff(shares) > -1e-12), name
        # The last point is drawn in, so look at the last that is computed.
        computed = shares[-1 if "printed" in name else -2]
        assert computed == pytest.approx(0 if name == "Terminal" else 1), name


def test_an_exponential_with_no_growth_is_unit_credit():
    assert exponential(0) == exponential(0.0) == unit_credit


STATIONARY = [ages, has_value, *finite]
NEAR_MISSES = {
    "not fully accrued": (Eq(ultimate_cost + delta * ultimate_fund, T(r)), STATIONARY),
    "no retired fund": (Eq(ultimate_cost + delta * active_fund, T(r)), [*STATIONARY, fully_accrued]),
    "ahead at retirement too": (M_1(x) > M_2(x), [a < x, x <= r, *family.decelerates, *family.accelerates]),
    "entry age accelerates": (Derivative(level_cost_density, x) > 0, [ages, has_value]),
    "every exponential accelerates": (family.rising > 0, [ages, family.steepness < 0]),
    "the funding density has mass one": (
        Eq(Integral(funding_density(x), (x, a, r)), 1),
        [ages, has_value, fully_accrued, *no_masses],
    ),
    "a falling purchase, a falling contribution": (
        Derivative(funding_density(x), x) < 0,
        [has_value, m(x) > 0, m(x).diff(x) < 0],
    ),
    "an endowment with no cost of death": (
        Eq(premium(x), m_I(x) * exp(-delta * (r - x))),
        [endowment_reserve, Eq(reserve(r), 1)],
    ),
}


@pytest.mark.parametrize("name", NEAR_MISSES)
def test_a_near_miss_is_refuted(name):
    assert prove(*NEAR_MISSES[name], timeout=60).verdict == "refuted"
