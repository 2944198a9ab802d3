"""The normal form of powers, logarithms and pieces."""

import pytest
from sympy import Abs, Max, Ne, Piecewise, exp, floor, log, sqrt

from symbolic_pensions.kernel.values import Rejected
from tests.kernel import support as own
from tests.kernel.oracle import close, value
from tests.kernel.ordinary import f, m, n, p, x, y
from tests.kernel.samples import HALF, sampled
from tests.kernel.support import a, b, context, term


def alike(lhs, rhs, *facts):
    return context(*facts).normal(term(lhs) - term(rhs)).is_zero


@pytest.mark.parametrize(
    ("lhs", "rhs"),
    [
        (exp(x + y), exp(x) * exp(y)),
        ((1 + p) ** x, exp(x * log(1 + p))),
        (log(12), 2 * log(2) + log(3)),
        (f((x**2 - 1) / (x - 1)), f(x + 1)),
        (Abs(2 * y - 2 * x), 2 * Abs(x - y)),
        (floor((n**2 - 1) / (n - 1)), n + 1),
        (floor(x + n + 3 * HALF, evaluate=False), floor(x + HALF) + n + 1),
    ],
    ids=str,
)
def test_identities_that_need_no_fact(lhs, rhs):
    assert alike(lhs, rhs)


@pytest.mark.parametrize(
    ("lhs", "rhs", "enough", "too_little"),
    [
        (sqrt(x**2), x, [x >= 0], []),
        (Max(x, y), x, [x >= y], [x >= y - 1]),
        (log(x * y), log(x) + log(y), [x > 0], [x * y > 0]),
        (log(x * y), log(-x) + log(-y), [x < 0], [x * y > 0]),
        (log(x**2), 2 * log(x), [x > 0], [Ne(x, 0)]),
        (sqrt(x * y), sqrt(x) * sqrt(y), [x > 0, y > 0], [x * y > 0]),
        ((x**2) ** y, x ** (2 * y), [x > 0], [x < 0]),
        (x ** (m + n), x**m * x**n, [Ne(x, 0)], [m + n >= 0]),
        (x ** (n + 1), x * x**n, [n >= 0], [n >= -1]),
        (x ** (y + 1), x * x**y, [x >= 0, y > 0], [x >= 0, y >= 0]),
        (Piecewise((1, x > 0), (0, True)), 1, [x > 0], [x >= 0]),
    ],
    ids=str,
)
def test_identities_that_need_a_fact(lhs, rhs, enough, too_little):
    assert alike(lhs, rhs, *enough)
    assert not alike(lhs, rhs, *too_little)


def test_a_fraction_is_not_whole():
    assert not alike(floor(n * HALF), n * HALF)
    assert not alike(floor(x + n * HALF), floor(x) + n * HALF)
    assert not alike(floor(x + HALF), floor(x))


@pytest.mark.parametrize("operation", [log, lambda u: 1 / u])
def test_a_disguised_zero_is_rejected(operation):
    with pytest.raises(Rejected, match="zero"):
        context().normal(operation(term((x + 1) ** 2 - x**2 - 2 * x - 1)))


@sampled(150)
def test_normal_form_against_numbers(sample):
    source = sample.defined(sample.partial(a, b, own.p, depth=sample.pick(2, 2, 3)))
    form = sample.pick(sample.context, sample.context, sample.pinned).normal(source)
    assert close(value(form.term, sample.point), value(source, sample.point))
    return True
