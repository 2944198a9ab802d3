"""An integral is parted at a break that moves, before it is differentiated."""

import pytest
from sympy import Abs, Derivative, Eq, Integral, Max, Piecewise, Sum

from symbolic_pensions.kernel.calculus import evaluated
from symbolic_pensions.kernel.domain import sense
from symbolic_pensions.kernel.kinks import parted
from symbolic_pensions.kernel.values import Rejected
from tests.kernel.oracle import close, holds, value
from tests.kernel.samples import sampled
from tests.kernel.support import a, b, certified, f, k, t, term, written, x

SLOPE = Derivative(Integral(Piecewise((f(t), t >= x), (0, True)), (t, 0, 1)), x)


def test_a_moving_jump_gives_a_boundary_term_inside_the_range_and_none_outside():
    assert certified(Eq(SLOPE, -f(x)), [x > 0, x < 1])
    assert certified(Eq(SLOPE, 0), [x > 1])


@pytest.mark.parametrize("slope", [0, -f(x)], ids=str)
@pytest.mark.parametrize("end", [0, 1])
def test_there_is_no_derivative_where_the_jump_meets_an_end(slope, end):
    with pytest.raises(Rejected):
        certified(Eq(SLOPE, slope), [Eq(x, end)])


@pytest.mark.parametrize(
    "source",
    [
        Integral(x * Abs(t - 1), (t, 0, 2)),
        Integral(Abs(t**2 - x), (t, 0, 2)),
        Integral(Abs(a * t - x), (t, 0, 2)),
        Integral(Abs(t - x) / t, (t, 1, 2)),
        Integral(Abs(t - 1 / x), (t, 0, 2)),
        Sum(Abs(k - x), (k, 0, 2)),
    ],
    ids=str,
)
def test_anything_else_is_left_whole(source):
    assert parted(written(source), x) == written(source)


def broken(sample):
    """Its break moves with a."""
    line = sample.pick(1, -1) * (t - sample.pick(a, -a, a + 1, a + b))
    first, second = (sample.smooth(t, a, depth=0) for _ in range(2))
    jump = Piecewise((first, sample.pick(line > 0, line >= 0)), (second, True))
    body = sample.pick(Abs(line) * first, Max(line, 0) * first, jump, jump, jump * Abs(t - 1))
    return Integral(body, (t, *sample.pick((-3, 3), (-3, 3), (3, -3), (b, 3), (a, 3))))


@sampled(25)
def test_parting_against_numbers(sample):
    source = broken(sample)
    halves = evaluated(parted(written(source), a))
    assert close(value(halves, sample.point), value(source, sample.point))
    return halves != term(source)


@sampled(25)
def test_the_derivative_against_numbers(sample):
    source = broken(sample)
    slope = written(Derivative(source, a))
    if not holds(sense(slope), sample.point):
        return False
    # The oracle's quadrature is blind to a break off its grid, so the halves are what it differentiates.
    halves = evaluated(parted(written(source), a))
    above, below = (value(halves, {**sample.point, a: sample.point[a] + step}) for step in (1e-5, -1e-5))
    assert close(value(evaluated(slope), sample.point), (above - below) / 2e-5, 1e-3)
    return True
