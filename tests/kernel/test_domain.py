"""The conditions under which a term makes sense."""

import pytest
from sympy import (
    Abs,
    Derivative,
    Function,
    Integral,
    Limit,
    Mul,
    Ne,
    Piecewise,
    Pow,
    Product,
    Sum,
    exp,
    log,
    oo,
    sqrt,
)

from symbolic_pensions import converges, forall
from symbolic_pensions.kernel.domain import conditions, obvious, sense
from symbolic_pensions.kernel.terms import AtLeast, Greater
from symbolic_pensions.kernel.values import Rejected, signs
from tests.kernel.oracle import defined, holds, value
from tests.kernel.samples import HALF, sampled
from tests.kernel.support import a, b, f, goal, k, n, p, plain_proof, t, term, written, x, y

STEP = Piecewise((1, t > x), (2, True))
WHOLE = Integral(f(x * t), (t, 0, oo))
SLOPES = Integral(Derivative(f(x * t), x), (t, 0, oo))


def makes_sense(source, *facts):
    return plain_proof(goal(sense(written(source)), *facts)) is not None


@pytest.mark.parametrize(
    ("source", "enough", "too_little"),
    [
        (1 / x, [Ne(x, 0)], [x >= 0]),
        (log(x), [x > 0], [x >= 0]),
        (sqrt(x), [x >= 0], [Ne(x, 0)]),
        (1 / sqrt(x), [x > 0], [x >= 0]),
        (x**n, [n >= 0], [x >= 0]),
        (x**y, [x >= 0, y > 0], [x >= 0, y >= 0]),
        (x**y, [x > 0], [Ne(x, 0), y > 0]),
        (Piecewise((log(x), y > 0), (0, True)), [x >= y], [x > y - 1]),
        (Sum(f(k), (k, 1, n)), [n >= 0], [n >= -1]),
        (Product(1 / k, (k, n, 3)), [n >= 1, n <= 4], [n >= 0, n <= 4]),
        (Integral(1 / t, (t, a, b)), [a > 0, b > 0], [a > 0]),
        (Integral(Piecewise((1 / t, t > a), (0, True)), (t, 0, 1)), [a > 0], [a >= 0]),
        (Integral(exp(-a * t), (t, 0, oo)), [a > 0], [a >= 0]),
        (Derivative(Abs(x), x), [Ne(x, 0)], [x >= 0]),
        (Derivative(sqrt(x), x), [x > 0], [x >= 0]),
        (Derivative(Integral(STEP, (t, 0, 1)), x), [x > 1], [x > 0]),
        (Derivative(Integral(STEP, (t, 0, y)), y), [Ne(x, y)], [x <= y]),
        (Derivative(Integral(exp(-x * t), (t, 0, oo)), x), [x > 0], [x >= 0]),
        (Derivative(Product(x + k, (k, 1, 3)), x), [x > 0], []),
    ],
    ids=str,
)
def test_what_a_term_needs(source, enough, too_little):
    assert makes_sense(source, *enough)
    assert not makes_sense(source, *too_little)


def test_a_derivative_passes_under_an_infinite_integral_only_if_the_slopes_converge_uniformly():
    def needed(source):
        return set(sense(written(source)).args)

    uniform = goal(converges(SLOPES, near=x)).formula
    assert uniform in needed(Derivative(WHOLE, x))
    assert uniform not in needed(SLOPES)


def test_a_kink_is_a_technical_condition_and_a_pole_is_not():
    technical = {c.formula.args[0]: c.technical for c in conditions(written(Derivative(Abs(x) / y, x)))}
    assert (technical[x], conditions(written(1 / y))[0].technical) == (True, False)


def test_a_condition_under_a_forall_is_asked_only_in_its_range():
    claim = goal(forall(1 / t > 0, (t, a, b))).formula
    assert plain_proof(goal(sense(claim), a > 0))
    assert not plain_proof(goal(sense(claim), b > 0))


@pytest.mark.parametrize(
    ("source", "words"),
    [
        (Sum(k, (k, 1, x)), "whole number"),
        (Sum(k, (k, HALF, 3)), "whole number"),
        (Function("count", integer=True)(x), "whole number"),
        (Derivative(log(STEP, evaluate=False), x), "jumps"),
        (Derivative(Limit(f(x * t), t, 0), x), "limit"),
    ],
    ids=str,
)
def test_what_has_no_conditions_that_would_do_is_rejected(source, words):
    with pytest.raises(Rejected, match=words):
        sense(written(source))


def test_only_declared_signs_are_obvious():
    assert obvious(Greater(p * exp(x) + y**2))
    assert obvious(AtLeast(term(Abs(x) + sqrt(y))))
    assert not any(obvious(Greater(term(part))) for part in (y**2, sqrt(y), p - 1, p**-1 * x, x**y))


@sampled(120)
def test_conditions_against_numbers(sample):
    pole = sample.partial(t, depth=1), sample.partial(k, depth=1)
    source = sample.pick(
        sample.partial(a, b), Integral(pole[0], sample.span(t)), Sum(pole[1], sample.span(k))
    )
    met = holds(sense(written(source)), sample.point)
    assert not met or defined(source, sample.point)
    return not defined(source, sample.point)


@sampled(60)
def test_signs_against_numbers(sample):
    source = sample.defined(sample.partial(p, p, a))
    number = value(source, sample.point)
    assert (number > 0) - (number < 0) in signs(source)
    return len(signs(source)) < 3


@pytest.mark.parametrize("side", ["+", "-", "+-"])
def test_what_cancels_in_a_limit_must_make_sense_near_the_point_but_not_far_from_it(side):
    def makes_sense(part):
        limit = written(Limit(Mul(part, Pow(part, -1, evaluate=False), evaluate=False), x, 0, side))
        return all(plain_proof(goal(c.formula)) for c in conditions(limit) if c.technical)

    assert makes_sense(x)
    assert makes_sense(x**2 - 1)
    assert not makes_sense(x + y)
    assert makes_sense(Abs(x) + x) == (side == "+")
