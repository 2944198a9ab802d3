"""Derivatives, and functions put for functions."""

import pytest
from sympy import Derivative, Integral, Limit, Pow, Product, Subs, Sum, exp, oo

from symbolic_pensions.kernel.calculus import derivative
from symbolic_pensions.kernel.domain import sense
from symbolic_pensions.kernel.replacement import specialised
from symbolic_pensions.kernel.terms import Curve
from symbolic_pensions.kernel.values import Rejected, derived
from tests.kernel.oracle import close, holds, value
from tests.kernel.samples import sampled
from tests.kernel.support import a, b, f, g, k, n, s, t, term, written, x, y


def test_each_partial_derivative_is_a_function_of_its_own():
    by_first, by_second = derived(f, (1, 0)), derived(f, (0, 1))
    assert derivative(f(x, x), x) == by_first(x, x) + by_second(x, x)
    assert term(Subs(Derivative(f(x, y), x), y, x)) == by_first(x, x)
    assert term(Derivative(f(x, y), x, y)) == derived(f, (1, 1))(x, y)


def test_leibniz_rule_has_both_boundary_terms():
    slope = term(Derivative(Integral(x * f(t), (t, x, 2 * x)), x))
    assert slope == term(Integral(f(t), (t, x, 2 * x))) + 2 * x * f(2 * x) - x * f(x)


def test_a_limit_is_not_differentiated():
    with pytest.raises(Rejected, match="cannot be differentiated"):
        derivative(term(Limit(f(x * t), t, oo)), x)


def test_a_huge_exponent_is_rejected():
    with pytest.raises(Rejected, match="too large"):
        term(Pow(3, 10**9, evaluate=False))


def test_a_function_is_replaced_with_its_derivatives_and_without_capture():
    source = term(Integral(f(t).diff(t, 2), (t, 0, x)) + f(f(y)))
    result = specialised(source, {x: t}, {f: Curve.of(exp(t * s), s)})
    assert result == term(Integral(t**2 * exp(t * s), (s, 0, t))) + exp(t * exp(t * y))


def agrees_where_it_makes_sense(sample, body):
    """The kernel's derivative is the numerical one, wherever its conditions hold."""
    sample.defined(body)
    source = Derivative(body, a)
    if not holds(sense(written(source)), sample.point):
        return False
    assert close(value(term(source), sample.point), value(source, sample.point), 1e-4)
    return body.has(a)


@sampled(60)
def test_derivatives_against_numbers(sample):
    return agrees_where_it_makes_sense(sample, sample.partial(a, a, b))


@sampled(30)
def test_derivatives_of_ranges_against_numbers(sample):
    integral = Integral(sample.smooth(t, a, depth=1), (t, sample.end(), sample.pick(a, a**2, b)))
    body = sample.linear(k, a) * sample.pick(1, g(k * a))
    return agrees_where_it_makes_sense(
        sample, sample.pick(integral, Sum(body, (k, 0, n)), Product(body, (k, 1, n)))
    )
