"""Sums and products, finite and infinite, for one life and for many."""

import numpy as np
import pytest
from sympy import (
    Derivative,
    Function,
    KroneckerDelta,
    Lambda,
    N,
    Product,
    Rational,
    Sum,
    exp,
    factorial,
    log,
    oo,
    pi,
    symbols,
)

from symbolic_pensions import lambdify
from symbolic_pensions.numeric.lambdify import DivergenceError
from symbolic_pensions.tables.life import LifeTable

pytestmark = pytest.mark.filterwarnings("error")

x, i, benefit = symbols("x i benefit", real=True)
j, k, n, entry = symbols("j k n entry", integer=True)
l, age = symbols("l age", cls=Function)
ON_TABLE = {l: LifeTable([0.2, 0.5, 1], 60, radix=100).l}


@pytest.mark.parametrize(
    ("total", "exact"),
    [
        (Sum(k, (k, 3, 2)), 0),
        (Product(0, (k, 1, 0)), 1),
        (Sum(j, (j, 1, k), (k, 1, 4)), 20),
        (Sum(exp(-k) + KroneckerDelta(k, 90), (k, 0, 100)), 1 + (1 - exp(-101)) / (1 - exp(-1))),
        (Sum(2**-k + KroneckerDelta(k, 900), (k, 0, oo)), 3),
        (Sum(2**k, (k, -oo, 0)), 2),
        (Sum(1 / k**2, (k, 1, oo)), pi**2 / 6),
        (Sum((-1) ** k / k, (k, 1, oo)), -log(2)),
        (Sum(1 / factorial(k), (k, 0, oo)), exp(1)),
        (Product(1 - 1 / k**2, (k, 2, oo)), Rational(1, 2)),
    ],
    ids=str,
)
def test_known_totals(total, exact):
    assert lambdify((), total)() == pytest.approx(float(exact), rel=1e-10)
    assert abs(lambdify((), total, digits=18)() - N(exact, 40)) < 1e-17


@pytest.mark.parametrize("term", [1 / k, (-1) ** k, Rational(101, 100) ** k], ids=str)
def test_divergence_is_an_error(term):
    with pytest.raises(DivergenceError, match="sum over k"):
        lambdify((), Sum(term, (k, 1, oo)))()


@pytest.mark.parametrize("digits", [None, 20])
@pytest.mark.parametrize("total", [Sum, Product])
def test_bounds_are_whole_and_do_not_run_backwards(total, digits):
    value = lambdify(n, total(k, (k, 3, n)), digits=digits)
    assert value(3.0) == 3
    with pytest.raises(ValueError, match="runs backwards, from 3 to 1"):
        value([4, 1])
    with pytest.raises(ValueError, match=r"needs whole bounds, not 3\.5"):
        value(3.5)


def test_a_long_sum_is_taken_in_parts():
    assert lambdify(n, Sum(k, (k, 1, n)))(10**6) == 500000500000


def test_annuities_stop_where_the_table_closes():
    monthly = Sum((1 + i) ** (-k / 12) * l(x + k / 12) / l(x), (k, 0, oo)) / 12
    yearly = Sum((1 + i) ** (x - k) * l(k) / l(x), (k, x, oo))
    assert lambdify((x, i), yearly, ON_TABLE)([60, 61, 62], 0) == pytest.approx([2.2, 1.5, 1])
    assert lambdify((x, i), monthly, ON_TABLE)(60, [0, 0.1]) == pytest.approx([209 / 120, 1.584908])


def test_only_the_terms_in_a_range_are_evaluated():
    nothing_at_58 = lambdify((x, n), Sum(l(k) / l(x), (k, x, n)), ON_TABLE)
    assert nothing_at_58([58, 60, 61, 60], [57, 61, 62, 62]) == pytest.approx([0, 1.8, 1.5, 2.2])
    nothing_at_0 = lambdify((x, n), Sum(1 / k, (k, x, n)))
    assert nothing_at_0([-2, -2, 1, 1], [-1, -2, 1, 2]) == pytest.approx([-1.5, -0.5, 1, 1.5])


def test_products_through_zero():
    assert lambdify(n, Product(k - 3, (k, n, 6)))(range(8)).tolist() == [0, 0, 0, 0, 6, 6, 3, 1]


def test_small_terms_between_large_ones_keep_their_digits():
    ages = np.arange(-40, 40)
    pairs = lambdify(n, Sum(exp(k**2 / 10), (k, n, n + 1)))(ages)
    assert pairs == pytest.approx(np.exp(ages**2 / 10) + np.exp((ages + 1) ** 2 / 10), rel=1e-11)


def test_a_sum_over_members():
    ages = np.array([60, 62, 61, 60])
    plan = Sum(l(k) / l(age(j)), (k, age(j), 62), (j, 0, n - 1))
    functions = {**ON_TABLE, age: lambda member: ages[member.astype(int)]}
    assert lambdify(n, plan, functions)(4) == pytest.approx(2.2 + 1 + 1.5 + 2.2)


@pytest.mark.parametrize("rates", [[0.05], [0.03, 0.05, 0.07]])
def test_entry_age_liabilities_match_commutation_columns(rates):
    def service(start):
        return Sum((1 + i) ** (start - k) * l(k) / l(start), (k, start, 64))

    def pension(start):
        return benefit * (1 + i) ** (start - 65) * l(65) / l(start)

    random = np.random.default_rng(0)
    entered = random.integers(20, 60, 20_000)
    ages, amounts = random.integers(entered, 66), random.uniform(1, 2, len(entered))
    interest = random.choice(rates, len(entered))
    liability = pension(x) - pension(entry) / service(entry) * service(x)
    value = lambdify((entry, x, benefit, i), liability, {l: Lambda(x, 110 - x)})
    found = value(entered, ages, amounts, interest)
    for rate in rates:
        D = (110 - np.arange(66)) / (1 + rate) ** np.arange(66)
        column = np.cumsum(D[::-1])[::-1] - D[65]
        expected = amounts * D[65] / D[ages] * (1 - column[ages] / column[entered])
        assert found[interest == rate] == pytest.approx(expected[interest == rate], abs=1e-13)


_r, _pay, _start = symbols("r pay start")
CENSUS_FORMULAS = [
    _pay * Sum((1 + i) ** (x - k) * l(k) / l(x), (k, x, oo)),
    _pay * Sum(l(k) * (1 + i) ** -k, (k, _start, x)) - _pay * l(_start) / (x - _start + 1) + x,
    Sum(_pay * l(k) / l(x), (k, x, _r)) * Sum(k, (k, _start, _r - 1)) + _pay**2 / (1 + i) ** _start,
    Derivative(_pay * Sum((1 + i) ** (x - k) * l(k), (k, x, 200)), i),
    (1 - (1 + i - 0.05) ** (_start - x)) / (i - 0.05) * _pay,
]


@pytest.mark.parametrize(("count", "kind"), [(40, int), (40, float), (20_000, int), (20_000, float)])
@pytest.mark.parametrize("formula", CENSUS_FORMULAS, ids=range(len(CENSUS_FORMULAS)))
def test_a_census_agrees_with_its_members_one_at_a_time_in_mpmath(formula, count, kind):
    random = np.random.default_rng(0)
    entry = random.integers(20, 50, count)
    columns = random.integers(entry, 65).astype(kind), entry.astype(kind), random.uniform(1, 9, count)
    arguments, functions = (x, _start, _pay, _r, i), {l: LifeTable([0.02] * 60 + [1], 20).l}
    together, singly = lambdify(arguments, formula, functions), lambdify(arguments, formula, functions, 15)
    found = together(*columns, 65, 0.05)
    for row in (0, 17, count - 1):
        assert found[row] == pytest.approx(float(singly(*(c[row] for c in columns), 65, 0.05)), rel=1e-12)
