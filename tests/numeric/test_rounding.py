"""A threshold that is met in decimals is met in our arithmetic, and one that is missed is missed."""

import numpy as np
import pytest
from sympy import (
    Abs,
    Derivative,
    Eq,
    Function,
    Heaviside,
    Integral,
    KroneckerDelta,
    Limit,
    Max,
    Min,
    Mod,
    Ne,
    Piecewise,
    Rational,
    Subs,
    Sum,
    ceiling,
    exp,
    floor,
    frac,
    log,
    sign,
    sqrt,
    symbols,
)

from symbolic_pensions import LifeTable, lambdify

pytestmark = [pytest.mark.filterwarnings("error"), pytest.mark.parametrize("digits", [None, 20, 50])]

x, y, t, k = symbols("x y t k")
mu, share = symbols("mu share", cls=Function)
FUNCTIONS = {mu: LifeTable([0.1] * 5 + [0.5, 1]).mu, share: lambda service: (service >= 5) * 1}
ENTRY = np.arange(200, 600) / 10
FIVE_YEARS_ON = np.arange(250, 650) / 10
service = x - y


@pytest.mark.parametrize(
    ("formula", "value"),
    [
        (Piecewise((1, service >= 5), (0, True)), 1),
        (service > 5, False),
        (service < 5, False),
        (x <= y + 5, True),
        (Eq(service, 5), True),
        (Ne(service - 5, 0), False),
        (floor(service), 5),
        (ceiling(service), 5),
        (floor(12 * service), 60),
        (floor(service / 2.5), 2),
        (Mod(service, 5), 0),
        (Mod(service, 0.1), 0),
        (frac(service), 0),
        (sign(service - 5), 0),
        (Heaviside(service - 5, 1), 1),
        (KroneckerDelta(service, 5), 1),
        (Max(service - 5, 0) > 0, False),
        (Abs(service - 5) > 0, False),
        (floor(Min(service, 40)), 5),
        (floor(Piecewise((service - 5, x > 30), (service - 5 + 0 * y, y > 0))), 0),
        (0.2 * (service - 4) >= 0.2, True),
        (1.05**service >= 1.2762815625, True),
        (floor(exp(service - 5)), 1),
        (sqrt(service - 5) < 1e-6, True),
        (floor(Integral(1, (t, y, x))), 5),
        (share(service), 1),
        (mu(service), 0.5),
        (Subs(Derivative(Max(t, 5), t), t, service), 1),
    ],
    ids=str,
)
def test_five_years_of_service_are_five(formula, value, digits):
    rows = slice(None, None, 7 if digits else 1)
    found = lambdify((x, y), formula, FUNCTIONS, digits)(FIVE_YEARS_ON[rows], ENTRY[rows])
    assert set(found) == {value}


@pytest.mark.parametrize(
    ("formula", "values", "value"),
    [
        (floor(service), (32.3, 27.3), 5),
        (floor(service), (2024.1, 2019.1), 5),
        (x + y >= 0.3, (0.1, 0.2), True),
        (x + y > 0.3, (0.1, 0.2), False),
        (floor(x * y), (4.35, 100), 435),
        (ceiling(x * y), (1.1, 100), 110),
        (floor(x / y), (0.3, 0.1), 3),
        (floor(log(x) / log(y)), (1000, 10), 3),
        (Sum(x, (k, 1, y)) >= 48, (0.1, 480), True),
        (service >= 0.01, (1_000_000_000.01, 1_000_000_000), True),
        (floor(service), (32.2999999999999, 27.3), 4),
        (service >= 5, (32.2999999999999, 27.3), False),
        (x >= y, (4.999999999999999, 5), False),
        (floor(x), (4.999999999999999, 0), 4),
        (x + 1 > y, (4e15, 4e15), True),
        (x * y > 0, (1e-20, 1e-20), True),
    ],
    ids=str,
)
def test_other_thresholds(formula, values, value, digits):
    assert lambdify((x, y), formula, digits=digits)(*values) == value


def test_a_limit_still_comes_from_its_side(digits):
    vested = Piecewise((1, t - y >= 5), (0, True))
    sides = [Limit(vested, t, Rational(323, 10), side) for side in "-+"]
    assert lambdify(y, sides, digits=digits)(27.3) == (0, 1)
