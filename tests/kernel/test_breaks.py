"""Where a term may jump, and the conditions that breaks bring."""

import pytest
from sympy import Abs, Derivative, Eq, Integral, Piecewise, Subs, Sum, exp, floor, log, oo, sqrt

from symbolic_pensions import converges, forall, smooth_at
from symbolic_pensions.kernel.breaks import SMOOTH, between_breaks, fails_only_at_breaks, is_linear, jumps
from symbolic_pensions.kernel.calculus import evaluated
from symbolic_pensions.kernel.domain import sense
from symbolic_pensions.kernel.terms import TRUE, Every
from symbolic_pensions.kernel.theorem import Problem
from symbolic_pensions.kernel.values import Floor, Rejected, arbitrary
from tests.kernel.oracle import close, holds, slopes, value
from tests.kernel.samples import sampled
from tests.kernel.support import (
    ONE,
    a,
    b,
    bent,
    dl,
    f,
    formula,
    graded_at_least,
    jumpy,
    k,
    l,
    n,
    p,
    s,
    t,
    term,
    written,
    x,
    y,
)
from tests.kernel.test_domain import makes_sense


def area(body, lower=0, upper=1):
    return Integral(body, (t, lower, upper))


@pytest.mark.parametrize(
    ("line", "twin"),
    [
        (y - 2 * x, x * y),
        (p * x + y, x**2),
        (x / p, x + Floor(x)),
        (x * p**2, x * l(y)),
        (x * p, x * (1 + l(y))),
        (-x, y),
        (x, f(x)),
    ],
    ids=str,
)
def test_an_argument_is_linear_only_if_it_is_known_to_move(line, twin):
    assert is_linear(line, x)
    assert not is_linear(twin, x)


@pytest.mark.parametrize(
    ("steady", "twin"),
    [
        (l(x) * bent(x), jumpy(x)),
        (x * dl(y), dl(x)),
        (Abs(x), Piecewise((1, x > 0), (0, True))),
        (floor(y) * x, f(floor(x))),
        (area(jumpy(t), 0, x), area(f(t), 0, floor(x))),
        (area(jumpy(x + t)), Sum(jumpy(x + k), (k, 0, 1))),
        (area(floor(x - p * t)), area(floor(x - y * t))),
        (area(x * jumpy(t)), area(t * jumpy(x))),
        (area(jumpy(t + Abs(x))), area(jumpy(t + floor(x)))),
        (area(bent(x * t)), area(jumpy(x * t))),
    ],
    ids=str,
)
def test_what_may_jump(steady, twin):
    assert not jumps(term(steady), {x})
    assert jumps(term(twin), {x})


def test_only_a_function_of_a_linear_argument_is_smooth_at_almost_every_point():
    body = term(l(x + y) + jumpy(y) + bent(x * y) + f(x) + area(bent(x + t)))
    assert between_breaks(body, x) == (graded_at_least(SMOOTH, l, x + y),)


def test_no_function_has_a_grade_above_smooth():
    assert fails_only_at_breaks(graded_at_least(SMOOTH, l, x), x)
    assert not fails_only_at_breaks(graded_at_least(SMOOTH + 1, l, x), x)


def test_the_breaks_of_infinitely_many_terms_need_not_be_isolated():
    each = graded_at_least(1, l, x + 1 / k)
    assert fails_only_at_breaks(Every.of(each, k, ONE, n), x)
    assert not fails_only_at_breaks(Every.of(each, k, ONE, oo), x)


YEAR = forall(smooth_at(l, t), (t, x, x + 1))


@pytest.mark.parametrize(
    ("source", "enough", "too_little"),
    [
        (Derivative(l(x), x), [smooth_at(l, x)], [smooth_at(l, y), smooth_at(bent, x)]),
        (Derivative(jumpy(2 * x), x), [smooth_at(jumpy, 2 * x)], [smooth_at(jumpy, x)]),
        (Derivative(bent(x), x, 2), [graded_at_least(2, bent, x)], [graded_at_least(1, bent, x)]),
        (Derivative(floor(x), x), [x > 0, Eq(floor(x), 0)], [Eq(floor(x), 0)]),
        (Derivative(area(jumpy(t), 0, x), x), [smooth_at(jumpy, x)], []),
        (Derivative(area(floor(t), x, 2), x), [x > 0, Eq(floor(x), 0)], [Eq(floor(x), 0)]),
        (Derivative(area(l(x + t)), x, 2), [YEAR], [smooth_at(l, x)]),
        (Sum(Subs(Derivative(l(t), t), t, x + k), (k, 0, 1)), [YEAR], [smooth_at(l, x)]),
        (area(1 / l(t), 0, x), [l(x) > 0, x > 0], [l(0) > 0, x > 0]),
        (area(1 / floor(t), x, 3), [x >= 1], [x > 0]),
        (area(log(floor(t)), x, 3), [x >= 1], [x > 0]),
        (area(y ** jumpy(t)), [y > 0], [y >= 0]),
        (area(Piecewise((1 / t, floor(t) <= -1), (0, True)), -2, x), [x < 0], [x <= 0]),
    ],
    ids=str,
)
def test_what_a_break_needs(source, enough, too_little):
    assert makes_sense(source, *enough)
    assert not makes_sense(source, *too_little)


@pytest.mark.parametrize(
    ("source", "twin"),
    [
        (Derivative(area(l(x + t)), x), Derivative(area(jumpy(x + t)), x)),
        (Derivative(area(bent(x - p * t)), x), Derivative(area(bent(x - y * t)), x)),
        (Derivative(area(x * floor(t)), x), Derivative(area(floor(x + t)), x)),
        (Derivative(area(jumpy(t) * bent(x + t)), x), Derivative(area(jumpy(t) * bent(x)), x)),
        (Derivative(area(bent(x + t)), x), Derivative(Sum(bent(x + k), (k, 0, 1)), x)),
        (Derivative(area(l(t), 0, x), x), Derivative(area(l(t), 0, x), x, 2)),
        (Derivative(area(l(x + t), 0, oo), x), Derivative(Sum(l(x + k), (k, 0, oo)), x)),
        (area(Derivative(jumpy(t), t)), area(Derivative(jumpy(x), x))),
        (area(Derivative(l(x + t), t)), area(Derivative(l(x + y * t), t))),
        (area(Derivative(floor(t), t)), area(Derivative(floor(f(t)), t))),
    ],
    ids=str,
)
def test_an_integral_overlooks_isolated_breaks_but_not_a_jump_that_moves(source, twin):
    assert makes_sense(source)
    assert not makes_sense(twin)


@pytest.mark.parametrize(
    "source",
    [
        area(1 / jumpy(t)),
        area(1 / dl(t)),
        area(1 / (1 + floor(t) - t)),
        area(log(1 + floor(t) - t)),
        area(sqrt(jumpy(t))),
        Derivative(Piecewise((1, jumpy(x) > 0), (0, True)), x),
        area(Integral(f(s), (s, 0, jumpy(t)))),
        Derivative(area(jumpy(x + t) * exp(-(t**2)), 0, oo), x),
        Derivative(area(floor(x) * exp(-t), 0, oo), x),
    ],
    ids=str,
)
def test_a_jump_where_it_could_hide_a_pole_is_rejected(source):
    with pytest.raises(Rejected, match="what jumps inside"):
        sense(written(source))


def test_a_positive_function_that_jumps_may_still_come_near_to_0():
    positive = arbitrary("positive", signs=p.signs, regularity=jumpy.regularity)
    with pytest.raises(Rejected, match="what jumps inside"):
        sense(written(area(1 / positive(t))))


def test_uniform_convergence_is_not_asked_of_what_jumps():
    assert sense(formula(converges(area(l(x + t), 0, oo), near=x))) == TRUE
    with pytest.raises(Rejected, match="something that jumps"):
        sense(formula(converges(area(jumpy(x) * l(t), 0, oo), near=x)))


def test_a_hypothesis_about_a_slope_at_a_point_says_that_there_is_one():
    assert graded_at_least(1, l, x) in Problem(x > 0, (l(x).diff(x) < 0,)).hypotheses


@pytest.mark.parametrize("body", [l(x) - bent(x), x * l(x), l(x**2)], ids=str)
def test_a_hypothesis_about_a_slope_in_which_a_kink_may_cancel_does_not_bar_it(body):
    level = Eq(Derivative(body, x), 0)
    assert Problem(x > 0, (level,)).hypotheses == (formula(level),)


@pytest.mark.parametrize("ranges", [[(t, 0, 1)], [(k, 0, 3), (t, k, k + 1)]], ids=str)
def test_a_hypothesis_about_a_slope_throughout_a_range_does_not_bar_breaks(ranges):
    falling = forall(l(t).diff(t) < 0, *ranges)
    assert Problem(x > 0, (falling,)).hypotheses == (formula(falling),)


def test_a_hypothesis_about_the_integral_of_a_slope_does_not_bar_breaks():
    deaths = area(l(t**2).diff(t)) < 0
    assert Problem(x > 0, (deaths,)).hypotheses == (formula(deaths),)


def has_the_slope_that_the_kernel_gives(sample, body):
    """On both sides, if the conditions hold."""
    slope = written(Derivative(body, a))
    if not holds(sense(slope), sample.point):
        return False
    assert all(
        close(side, value(evaluated(slope), sample.point), 1e-4) for side in slopes(body, a, sample.point)
    )
    return True


@sampled(40)
def test_derivatives_at_breaks_against_numbers(sample):
    return has_the_slope_that_the_kernel_gives(
        sample, sample.broken(a) * sample.pick(1, sample.continuous(a))
    )


@sampled(40)
def test_leibniz_rule_across_breaks_against_numbers(sample):
    moving = sample.pick(l, bent, bent, jumpy, dl, floor)(sample.pick(a + t, a - t, t, a))
    body = moving * sample.pick(1, a, f(a + t), jumpy(t), bent(t - a))
    return has_the_slope_that_the_kernel_gives(
        sample, area(body, *sample.pick((-1, 2), (b, 1), (0, a), (a, b)))
    )


@sampled(40)
def test_what_does_not_jump_is_continuous_against_numbers(sample):
    inside = sample.pick(jumpy, dl, floor)(sample.pick(a + t, a - t, t, a))
    body = term(sample.pick(lambda: sample.broken(a), area(inside, b, sample.pick(2, a, floor(a)))))
    if jumps(body, {a}):
        return False
    assert max(map(abs, slopes(body, a, sample.point, step=1e-7))) < 1e4
    return True


@sampled(40)
def test_integrals_and_sums_of_broken_functions_against_numbers(sample):
    kind, variable = sample.pick((Integral, t), (Sum, k))
    source = sample.defined(
        kind(sample.broken(variable) * sample.pick(1, sample.broken(variable)), sample.span(variable))
    )
    assert close(value(sample.context().normal(source).term, sample.point), value(source, sample.point), 1e-5)
    return True
