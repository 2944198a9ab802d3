"""Exact arithmetic on polynomials in atoms."""

from fractions import Fraction

import pytest
from sympy import exp, sqrt, symbols

from symbolic_pensions.kernel.polynomial import (
    ONE,
    ZERO,
    Poly,
    _merged,
    exponential,
    product,
    spelling,
    total,
)
from symbolic_pensions.kernel.syntax import Kind
from symbolic_pensions.kernel.terms import FALSE, TRUE, free
from symbolic_pensions.kernel.values import Local, Rejected, Slot, Variable, arbitrary
from tests.kernel.oracle import close, value
from tests.kernel.samples import sampled
from tests.kernel.support import a, b, context, f, p, x, y

normal = context().normal


def test_things_that_print_alike_are_spelt_apart():
    things = [
        x,
        Variable("x", signs=frozenset({1})),
        Variable("x", whole=True),
        Local("x"),
        Slot("x"),
    ]
    things += [
        f(x),
        arbitrary("f", whole=True)(x),
        arbitrary("f", regularity=Kind.PIECEWISE)(x),
        Variable("f(x)"),
        TRUE,
        FALSE,
    ]
    assert len(set(map(spelling, things))) == len(things)


def test_fractions_cancel():
    assert (normal(1 / (x - 1)) - normal(1 / (x + 1)) - normal(2 / (x**2 - 1))).is_zero
    assert not (normal(1 / (x - 1)) - normal(1 / (x + 1))).is_zero


def test_a_root_times_itself_is_what_it_is_the_root_of():
    assert normal(sqrt(x + 1)) ** 2 == normal(x + 1)


def test_long_division():
    assert normal(x / (x + 1)).divided() == normal(1 - 1 / (x + 1))


def test_zero_has_no_inverse():
    with pytest.raises(Rejected, match="identically zero"):
        _ = (normal(x / (x + y) + y / (x + y)) - ONE).inverse


def test_an_explosion_is_rejected():
    with pytest.raises(Rejected, match="terms when it is expanded"):
        normal(sum(symbols("u:150", cls=Variable))) * normal(sum(symbols("w:150", cls=Variable)))


def test_numbers():
    assert Poly.number(Fraction(2, 3)).inverse.constant == Fraction(3, 2)
    assert ZERO**0 == exponential(ZERO) == ONE
    assert exponential(normal(x + y)) == normal(exp(x)) * normal(exp(y))


def polynomial(sample):
    poly = sample.context().normal(
        sample.defined(sample.partial(a, b, p, depth=1) + sample.smooth(a, depth=1))
    )
    return poly, value(poly.term, sample.point)


@sampled(30)
def test_operations_against_numbers(sample):
    (first, u), (second, v) = polynomial(sample), polynomial(sample)
    results = [(first + second, u + v), (first - second, u - v), (first * second, u * v), (first**3, u**3)]
    if abs(v) > 1e-3:
        results += [(first * second.inverse, u / v), ((first * second**-2).divided(), u / v**2)]
    for poly, number in results:
        assert close(value(poly.term, sample.point), number)
    return True


@sampled(30)
def test_decompositions_against_numbers(sample):
    (first, u), (second, v) = polynomial(sample), polynomial(sample)
    poly = first * second
    (top, bottom), (number, powers) = poly.fraction, poly.factors
    assert close(value(top.term / product(bottom).term, sample.point), u * v)
    assert close(number * value(product(powers).term, sample.point), u * v)
    assert sum((product(monomial) * rest for monomial, rest in poly.by(a).items()), ZERO) == poly
    assert not any(a in free(rest.term) for rest in poly.by(a).values())
    return True


@sampled(30)
def test_a_numerator_is_the_sum_of_its_terms_cleared_one_by_one(sample):
    root = sqrt(1 + 1 / (p + 1))
    nested = (
        root,
        sqrt(p + root),
        1 / (1 + root),
        1 / (sqrt(p) + exp(-a)),
        exp(a / (p + 1)),
        1 / (p + 1),
        1 / p,
    )
    poly = total(
        normal(sample.number() * sample.pick(*nested)) * normal(sample.pick(*nested)) for _ in range(4)
    )
    top, bottom = poly.fraction
    assert top == total(product(_merged(monomial, bottom)).scaled(c) for monomial, c in poly)
    assert close(value(top.term / product(bottom).term, sample.point), value(poly.term, sample.point))
    return bool(bottom)
