"""The age is moved into the range of a whole-life integral, before it is differentiated."""

import pytest
from sympy import Add, Derivative, Eq, Ge, Integral, Mul, Piecewise, exp, floor, oo

from symbolic_pensions.kernel.calculus import evaluated
from symbolic_pensions.kernel.domain import sense
from symbolic_pensions.kernel.shifts import shifted
from symbolic_pensions.kernel.terms import Unequal
from symbolic_pensions.kernel.values import Rejected
from tests.kernel.oracle import close, holds, slopes, value
from tests.kernel.samples import HALF, sampled
from tests.kernel.support import (
    a,
    b,
    bent,
    certified,
    dl,
    f,
    graded_at_least,
    jumpy,
    l,
    p,
    s,
    t,
    term,
    written,
    x,
    y,
)


def whole(body, start=0):
    return Integral(body, (t, start, oo))


def always(side):
    return Ge(side, side, evaluate=False)


ANNUITY = whole(exp(-t) * l(x + t))


def test_the_age_goes_into_the_range():
    assert evaluated(shifted(written(whole(exp(-t) * l(x + t), a)), x)) == term(
        whole(exp(x - t) * l(t), a + x)
    )


def test_the_derivative_asks_nothing_of_the_slope_of_the_table():
    assert certified(Eq(Derivative(ANNUITY, x), ANNUITY - l(x)))


def test_there_is_no_derivative_where_the_range_starts_at_a_jump():
    assert graded_at_least(1, jumpy, x) in sense(written(Derivative(whole(exp(-t) * jumpy(x + t)), x))).args


@pytest.mark.parametrize("variable", [t, x], ids=str)
def test_an_integrand_with_a_derivative_is_shifted_too(variable):
    source = whole(exp(-t) * Derivative(l(x + t), variable), a)
    assert evaluated(shifted(written(source), x)) == term(whole(exp(x - t) * dl(t), a + x))


@pytest.mark.parametrize("variable", [t, x], ids=str)
@pytest.mark.parametrize("start", [0, 1])
def test_an_integral_of_deaths_has_no_derivative_where_it_starts_at_a_kink(variable, start):
    source = whole(exp(-t) * Derivative(l(x + t), variable), start)
    assert graded_at_least(2, l, x + start) in sense(written(Derivative(source, x))).args


def test_a_jump_that_a_derivative_hides_is_still_rejected():
    with pytest.raises(Rejected, match="what jumps inside an infinite range"):
        sense(written(Derivative(whole(exp(-t) * Derivative(l(x + t) + floor(x + t), t)), x)))


def test_a_condition_in_an_age_under_a_derivative_is_kept():
    first, second = (Derivative(Piecewise((b + step, b > y), (0, True)), b) for step in (1, 2))
    source = whole(exp(-t) * Derivative(y * l(x + t + first - second), y))
    assert Unequal(b - y) in sense(shifted(written(source), x)).args


@pytest.mark.parametrize(
    "source",
    [
        Integral(l(x + t), (t, 0, 1)),
        whole(exp(-x * t)),
        whole(l(t)),
        whole(l(x + 2 * t)),
        whole(l(x + t) * l(y + t)),
        whole(t * l(x + t)),
        whole(l(x + t + 1 / y)),
        whole(exp(-floor(t)) * f(x + t)),
        whole(exp(-t) / (1 - f(x + t))),
        whole(exp(-t) * (1 - f(x + t))),
        whole(Integral(f(s), (s, 0, x + t)) * l(x + t)),
        Integral(whole(l(x + s + t)), (s, 0, 1)),
    ],
    ids=str,
)
def test_anything_else_is_left_alone(source):
    assert shifted(written(source), x) == written(source)


@pytest.mark.parametrize(
    "source",
    [
        Piecewise((ANNUITY, always(1 / y)), (0, True), evaluate=False),
        whole(Piecewise((exp(-t), always(t + 1 / y)), (0, True), evaluate=False) * l(x + t)),
        whole(Mul(y, 1 / y, l(x + t), evaluate=False)),
        whole(l(Add(x, t, 1 / y, -1 / y, evaluate=False))),
        whole(l(x + t), Add(1 / y, -1 / y, evaluate=False)),
        whole(exp(-t) * Derivative(l(x + t) + 1 / y, t)),
    ],
    ids=["a test outside", "a test inside", "a factor", "the age", "the start", "a derivative"],
)
def test_a_condition_that_cancels_is_kept(source):
    assert Unequal(y) in sense(shifted(written(source), x)).args


@sampled(8)
def test_shifting_against_numbers(sample):
    age = a + t + sample.pick(0, b, HALF)
    body = sample.pick(l(age), bent(age), jumpy(age), f(age) * l(a + t)) * exp(
        -sample.pick(p, 1, 1 + a**2) * t
    )
    source = whole(body, sample.end())
    moved = evaluated(shifted(written(source), a))
    assert moved != term(source)
    assert close(value(moved, sample.point), value(source, sample.point), 1e-5)
    slope = written(Derivative(source, a))
    if not holds(sense(slope), sample.point):
        return False
    exact = value(evaluated(slope), sample.point)
    assert all(close(side, exact, 1e-3) for side in slopes(source, a, sample.point))
    return True
