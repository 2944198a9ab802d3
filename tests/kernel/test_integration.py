"""The normal form of integrals, sums and products."""

import pytest
from sympy import Abs, Integral, Ne, Product, Sum, exp, log, oo

from tests.kernel.oracle import close, value
from tests.kernel.samples import HALF, sampled
from tests.kernel.support import a, b, f, g, j, k, m, n, p, s, t, x
from tests.kernel.test_normal import alike


def area(body, lower=a, upper=b):
    return Integral(body, (t, lower, upper))


def total(body, lower=1, upper=n):
    return Sum(body, (k, lower, upper))


def prod(body, lower=1, upper=n):
    return Product(body, (k, lower, upper))


@pytest.mark.parametrize(
    ("lhs", "rhs", "near_miss"),
    [
        (area(f(t) + x * g(t)), area(f(t)) + x * area(g(t)), area(f(t)) + t * area(g(t))),
        (area(f(t)), area(f(t), a, x) - area(f(t), b, x), area(f(t), a, x) + area(f(t), b, x)),
        (area(f(t + x)), area(f(t), a + x, b + x), area(f(t), a - x, b - x)),
        (area(f(x - t)), area(f(t), x - b, x - a), area(f(t), x - a, x - b)),
        (area(t**2), (b**3 - a**3) / 3, (b**3 - a**3) / 2),
        (area(f(t + x), 0, oo), area(f(t), x, oo), area(f(t), 0, oo)),
        (total(f(k + m)), total(f(k), m + 1, m + n), total(f(k), m, m + n)),
        (total(f(j + k / m)), total(f(k / m), j * m + 1, j * m + n), total(f(k / m), j + 1, j + n)),
        (total(f(j - k / m)), total(f(-k / m), 1 - j * m, n - j * m), total(f(-k / m), j * m + 1, j * m + n)),
        (total(f((k + 1) / m)), total(f(k / m), 2, n + 1), total(f(k / m))),
        (total(f(n - k)), total(f(k), 0, n - 1), total(f(k))),
        (total(f(k), 0, n + 1), f(0) + total(f(k)) + f(n + 1), total(f(k)) + f(n + 1)),
        (total(f(k), n, n + 1), f(n) + f(n + 1), f(n)),
        (total(f(k), n, n - 1), 0, -f(n)),
        (prod(f(k), n, n - 1), 1, 0),
        (prod(f(k) * g(k)), prod(f(k)) * prod(g(k)), prod(f(k)) * g(n)),
        (prod(exp(f(k))), exp(total(f(k))), exp(total(f(k), 0))),
        (prod(x), x**n, x ** (n - 1)),
    ],
    ids=str,
)
def test_identities_and_their_near_misses(lhs, rhs, near_miss):
    assert alike(lhs, rhs)
    assert not alike(lhs, near_miss)


@pytest.mark.parametrize(
    ("lhs", "rhs", "enough", "too_little"),
    [
        (area(Abs(t)), area(t), [a >= 0, b >= 0], [a >= 0]),
        (total(f(k) / x), total(f(k)) / x, [Ne(x, 0)], [n >= 0]),
        (prod(f(k)), prod(f(k), 1, n - 1) * f(n), [n >= 1], [n >= 0]),
        (total(1 / k), total(1 / k, 1, n - 1) + 1 / n, [n >= 1], [n >= 0]),
        (area(x / (t * (t + x))), area(1 / t) - area(1 / (t + x)), [Ne(x, 0)], []),
    ],
    ids=str,
)
def test_identities_that_need_a_fact(lhs, rhs, enough, too_little):
    assert alike(lhs, rhs, *enough)
    assert not alike(lhs, rhs, *too_little)


def test_a_sum_is_not_shifted_by_a_fraction():
    assert not alike(total(f(k + x)), total(f(k)))
    assert not alike(total(f((k + x) / m)), total(f(k / m)))
    assert not alike(total(f(j + 2 * k / m)), total(f(2 * k / m), j * m + 1, j * m + n))


def test_parts_that_diverge_are_not_shifted_one_by_one():
    # Both are false of a constant f.
    assert not alike(area(f(t) - f(t + 1), 1, oo), area(f(t), 1, 2))
    assert not alike(total(f(k) - f(k + 1), 1, oo), f(1))


def agrees(sample, source):
    source = sample.defined(source)
    form = sample.context().normal(source)
    assert close(value(form.term, sample.point), value(source, sample.point), 1e-5)
    return True


@sampled(100)
def test_finite_ranges_against_numbers(sample):
    return agrees(sample, sample.whole())


@sampled(25)
def test_sums_in_fractional_steps_against_numbers(sample):
    step = sample.pick(1 / m, -1 / m, 2 / m, 1 / (m + 2), HALF, 1 / p)
    age = sample.pick(n, a, HALF, n + step, n / 2) + k * step
    return agrees(sample, Sum(f(age) * sample.pick(1, k, exp(-k * step), g(k * step)), sample.span(k)))


@sampled(25)
def test_infinite_ranges_against_numbers(sample):
    kind, variable, start = sample.pick((Integral, t, sample.end()), (Sum, k, sample.index()))
    body = sample.smooth(variable, depth=1) * exp(-4 * variable) + f(sample.linear(variable)) * exp(
        -p * variable
    )
    return agrees(sample, kind(body, (variable, start, oo)))


@sampled(25)
def test_ranges_in_exponents_against_numbers(sample):
    force = Integral(sample.smooth(s, depth=0), (s, sample.end(), sample.linear(t))) / 4
    survival = Product(1 + f(sample.linear(j)) ** 2, (j, 0, k - 1))
    return agrees(sample, sample.pick(area(exp(-force), sample.end()), total(log(survival) + survival, 0)))
