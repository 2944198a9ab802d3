"""Where sympy gives a wrong or misleading answer, `prove` does not.

Claims are built unevaluated where sympy would otherwise give its answer before `prove` is asked.
"""

from typing import NamedTuple

import pytest
from sympy import (
    Abs,
    Derivative,
    DiracDelta,
    Eq,
    Float,
    Function,
    Gt,
    Heaviside,
    Integral,
    KroneckerDelta,
    Lambda,
    Limit,
    Mul,
    Ne,
    Piecewise,
    Pow,
    Product,
    Rational,
    Subs,
    Sum,
    Symbol,
    cos,
    exp,
    log,
    nan,
    oo,
    sin,
    sqrt,
    symbols,
    zoo,
)

from symbolic_pensions import forall, prove, substitute
from tests.verdicts import verdict_in_time

a, b, d, r, s, t, u, x, y = symbols("a b d r s t u x y")
j, k, n = symbols("j k n", integer=True)
p, K = Symbol("p", positive=True), Symbol("K", positive=True, integer=True)
f, g, h, l, m = symbols("f g h l m", cls=Function)
HALF = Rational(1, 2)

PATIENT = 60  # seconds


class Trap(NamedTuple):
    """An expression, the value that sympy leads to, and the true one if it has one that is in reach."""

    expression: object
    wrong: object
    right: object = None
    given: tuple = ()


def step(test):
    return Piecewise((1, test), (0, True))


def survival(force):
    return Integral(exp(-Integral(force, (s, 0, t))), (t, 0, 1))


FREE_INDEX = k * Sum(f(k), (k, 1, n)) + Sum(g(k), (k, 1, n))
JUMP = Integral(Piecewise((l(t), t >= r), (0, True)), (t, 0, 100))
ARCTANGENT = Integral(1 / (1 + x**2), (x, -1, 1))
TELESCOPE = Sum(1 / (k * (k + 1)), (k, -3, n))
RATIO = Limit((a * t + 1) / (a * t + 2), t, oo)
FORCED = (forall(Eq(f(t).diff(t), a * f(t) + exp(b * t)), (t, -oo, oo)), Eq(f(0), 0))
FUND = (forall(Eq(f(t).diff(t), d * f(t) + h(t)), (t, -oo, oo)),)
DEPOSITS = Integral(exp(d * (x - s)) * h(s), (s, 0, x))
FIRST_PARTIAL = Subs(Derivative(f(u, x), u), u, x)
DIVERGENT = Integral(1 / t, (t, 0, 1))

TRAPS = {
    "renaming: nested integrals": Trap(
        Integral(t * Integral(s, (s, 0, t)), (t, 0, 1)),
        Integral(t * Integral(t, (s, 0, t)), (t, 0, 1)),
        Rational(1, 8),
    ),
    "renaming: nested sums": Trap(
        Sum(k * Sum(j, (j, 0, k)), (k, 0, n)),
        Sum(k * Sum(k, (j, 0, k)), (k, 0, n)),
        Sum(j * Sum(k, (k, 0, j)), (j, 0, n)),
        (n >= 0,),
    ),
    "renaming: in an exponent": Trap(
        survival(m(s)), survival(m(t)), Integral(exp(-Integral(m(t), (t, 0, s))), (s, 0, 1))
    ),
    "capture: a symbol": Trap(
        substitute(Integral(l(x + t), (t, 0, n)), {x: t}),
        Integral(l(2 * t), (t, 0, n)),
        Integral(l(t + s), (s, 0, n)),
    ),
    "capture: a function": Trap(
        substitute(Integral(l(t), (t, 0, 1)), {l: Lambda(x, t * x)}), Integral(t**2, (t, 0, 1)), t / 2
    ),
    "capture: a free index": Trap(
        FREE_INDEX, Sum(k * f(k) + g(k), (k, 1, n)), Sum(k * f(j) + g(j), (j, 1, n)), (n >= 0,)
    ),
    "Piecewise in a sum": Trap(2 * Sum(step(k < 2), (k, 0, 5)), 12 * step(k < 2), 4),
    "Piecewise in an integral": Trap(2 * Integral(step(t < 2), (t, 0, 5)), 10 * step(t < 2), 4),
    "a bound variable declared positive": Trap(Integral(Abs(p), (p, -1, 1)), 0),
    "a bound variable left undeclared": Trap(Integral(Abs(t), (t, -1, 1)), 0, 1),
    "an index declared positive": Trap(Sum(KroneckerDelta(K, 0), (K, 0, 5)), 0),
    "an index left undeclared": Trap(Sum(KroneckerDelta(k, 0), (k, 0, 5)), 0, 1),
    "a law for a function": Trap(
        l(x + t) / l(x), l(t) * exp(x), exp(-t), (forall(Eq(l(u), exp(-u)), (u, -oo, oo)),)
    ),
    "a fact about one point": Trap(l(x + t) / l(x), exp(-t), l(x + t) * exp(x), (Eq(l(x), exp(-x)),)),
    "a fact about a bound name": Trap(
        l(t) * Integral(l(t), (t, 0, 1)), 1, Integral(l(s), (s, 0, 1)), (Eq(l(t), 1),)
    ),
    "order of substitution": Trap(substitute(x - y, {x: y, y: x}), 0, y - x),
    "zero over zero": Trap(x / y, 0, None, (Eq(x, 0), Eq(y, 0))),
    "Leibniz with a jump": Trap(Derivative(JUMP, r), 0, -l(r), (r > 0, r < 100)),
    "Leibniz, split at the jump": Trap(Derivative(Integral(l(t), (t, r, 100)), r), 0, -l(r)),
    "the integral with a jump": Trap(JUMP, 0, Integral(l(t), (t, r, 100)), (r > 0, r < 100)),
    "Leibniz to infinity: a sine": Trap(
        Derivative(Integral(sin(x * t) / t, (t, 0, oo)), x), Integral(cos(x * t), (t, 0, oo)), None, (x > 0,)
    ),
    "Leibniz to infinity: not uniform": Trap(
        Subs(Derivative(Integral(x**3 * exp(-(x**2) * t), (t, 0, oo)), x), x, 0), 0
    ),
    "Leibniz to infinity: uniform": Trap(
        Derivative(Integral(exp(-x * t), (t, 0, oo)), x), x**-2, -(x**-2), (x > 0,)
    ),
    "change of variable: a pole": Trap(ARCTANGENT, -ARCTANGENT),
    "change of variable: half the range": Trap(Integral(1, (t, -1, 1)), 0, 2),
    "change of variable: a name in use": Trap(Integral(t * u, (t, 0, 1)), Rational(1, 6), u / 2),
    "a step at the end of the range": Trap(
        Integral((65 - t) * Heaviside(t - 65), (t, 0, 65)), Rational(4225, 2), 0
    ),
    "roots that cancel": Trap(Integral(sqrt(2 - x) * sqrt(1 / (2 - x)), (x, 0, 1)), -1, 1),
    "a pole in an integral": Trap(Integral(t**-2, (t, -1, 1)), -2),
    "a pole between symbolic ends": Trap(Integral(t**-2, (t, a, b)), 1 / a - 1 / b, None, (a < 0, b > 0)),
    "no pole between symbolic ends": Trap(
        Integral(t**-2, (t, a, b)), 1 / b - 1 / a, 1 / a - 1 / b, (a > 0, b > 0)
    ),
    "a pole in a sum": Trap(TELESCOPE, -Rational(1, 3) - 1 / (n + 1), None, (n >= 0,)),
    "no pole in a sum": Trap(Sum(1 / (k * (k + 1)), (k, 1, n)), 1 / (n + 1), n / (n + 1), (n >= 0,)),
    "a reversed sum": Trap(Sum(k, (k, 3, 1)), -2),
    "a reversed product": Trap(Product(k, (k, 5, 2)), Rational(1, 12)),
    "a sum that may be reversed": Trap(Sum(k, (k, 3, n)), n * (n + 1) / 2 - 3),
    "a sum that may be empty": Trap(Sum(k, (k, 3, n)), n * (n + 1) / 2, n * (n + 1) / 2 - 3, (n >= 2,)),
    "a fractional range": Trap(Sum(k, (k, 1, 3 * HALF)), Rational(15, 8)),
    "an empty product": Trap(Product(0, (k, 1, n)), 0, 1, (Eq(n, 0),)),
    "a product that may be empty": Trap(Product(0, (k, 1, n)), 0, None, (n >= 0,)),
    "a mass at one end": Trap(Integral(DiracDelta(t), (t, 0, 1)), 0),
    "a mass at another": Trap(Integral(DiracDelta(t - 1), (t, 1, 2)), HALF),
    "a mass at a jump": Trap(Integral(step(t < 1) * DiracDelta(t - 1), (t, 0, 2)), HALF),
    "the derivative of a mass": Trap(Integral(t * DiracDelta(1 - t, 1), (t, 0, 2)), -1),
    "a limit from the left": Trap(Limit(Piecewise((0, x < 65), (1, True)), x, 65, "-"), 1, 0),
    "a limit from both sides": Trap(Limit(Abs(x) / x, x, 0, "+-"), 1),
    "a limit from the right": Trap(Limit(Abs(x) / x, x, 0, "+"), -1, 1),
    "a limit with any parameter": Trap(RATIO, 1),
    "a limit at a special value": Trap(RATIO, 1, HALF, (Eq(a, 0),)),
    "a limit away from it": Trap(RATIO, HALF, 1, (a > 0,)),
    "an equation with any rates": Trap(f(x), (exp(a * x) - exp(b * x)) / (a - b), None, FORCED),
    "an equation with equal rates": Trap(f(x), 0, x * exp(a * x), (*FORCED, Eq(a, b))),
    "an equation with unequal rates": Trap(
        f(x), x * exp(a * x), (exp(a * x) - exp(b * x)) / (a - b), (*FORCED, Ne(a, b))
    ),
    "an equation with an arbitrary term": Trap(f(x), DEPOSITS, f(0) * exp(d * x) + DEPOSITS, FUND),
    "a ratio that may be 0/0": Trap(Mul(l(x), 1 / l(x), evaluate=False), 1),
    "a ratio that is not": Trap(Mul(l(x), 1 / l(x), evaluate=False), 0, 1, (l(x) > 0,)),
    "a divergent integral is not itself": Trap(DIVERGENT, DIVERGENT),
    "the root of a square": Trap(sqrt(x**2), x, Abs(x)),
    "the logarithm of a square": Trap(log(x**2), 2 * log(x), 2 * log(-x), (x < 0,)),
    "the root of a negative number": Trap(Pow(-8, Rational(1, 3), evaluate=False), -2),
    "a Piecewise is not constant": Trap(Piecewise((0, a < b), (1, True)), 1, step(a >= b)),
    "a partial derivative on the diagonal": Trap(
        substitute(Derivative(f(x, y), x), {y: x}), Derivative(f(x, x), x), FIRST_PARTIAL
    ),
    "a substitution in a Subs": Trap(substitute(Subs(t * f(x), x, 1), {t: x}), f(1), x * f(1)),
    "a small float": Trap(Float("1.00000000000000001") * x, x, x + x / 10**17),
    "floats that add up": Trap(0.1 * f(x) + 0.2 * f(y), 0.30000000000001 * f(x), 0.3 * f(x), (Eq(x, y),)),
    "a float is not the nearest fraction": Trap(
        0.333333333333 * x, x / 3, Rational(333333333333, 10**12) * x
    ),
}

# The other wrong answers are refuted. These have a side with no value, or one that is not supported.
UNDECIDED = {
    "a bound variable declared positive",
    "an index declared positive",
    "zero over zero",
    "Leibniz to infinity: a sine",
    "Leibniz to infinity: not uniform",
    "a pole in an integral",
    "a pole between symbolic ends",
    "a pole in a sum",
    "a reversed sum",
    "a reversed product",
    "a fractional range",
    "a mass at one end",
    "a mass at another",
    "a mass at a jump",
    "the derivative of a mass",
    "a limit from both sides",
    "a divergent integral is not itself",
    "the logarithm of a square",
    "the root of a negative number",
}
# These hold wherever both sides have a value.
CONDITIONAL = {"a sum that may be reversed", "an equation with any rates", "a ratio that may be 0/0"}


def equal(lhs, rhs):
    return Eq(lhs, rhs, evaluate=False)


@pytest.mark.parametrize("name", TRAPS)
def test_the_wrong_answer_is_not_proved(name):
    trap = TRAPS[name]
    expected = "undecided" if name in UNDECIDED else "conditional" if name in CONDITIONAL else "refuted"
    assert verdict_in_time(prove(equal(trap.expression, trap.wrong), trap.given, timeout=PATIENT)) == expected


@pytest.mark.parametrize("name", [name for name, trap in TRAPS.items() if trap.right is not None])
def test_the_right_answer_is_proved(name):
    trap = TRAPS[name]
    assert prove(equal(trap.expression, trap.right), trap.given, timeout=PATIENT).verdict == "proved"


def test_the_integral_that_a_bad_change_of_variable_makes_negative_is_positive():
    assert prove(Gt(ARCTANGENT, 0, evaluate=False), timeout=PATIENT)


def test_a_ratio_that_may_be_zero_over_zero_is_conditional():
    result = prove(equal(Mul(l(x), 1 / l(x), evaluate=False), 1), timeout=PATIENT)
    assert (result.verdict, result.conditions) == ("conditional", (Ne(l(x), 0),))


@pytest.mark.parametrize("undefined", [nan, zoo])
def test_an_undefined_number_is_an_error(undefined):
    with pytest.raises(ValueError, match="nan or zoo"):
        prove(equal(undefined, undefined))


def test_a_claim_that_sympy_has_decided_is_an_error():
    with pytest.raises(ValueError, match="evaluate=False"):
        prove(Eq(Product(0, (k, 1, n)), 0))


def test_the_verdict_on_a_piecewise_is_the_same_every_time():
    claim = equal(Piecewise((0, a < b), (1, True)), 1)
    assert {prove(claim, timeout=PATIENT).verdict for _ in range(5)} == {"refuted"}


@pytest.mark.parametrize("claim", [lambda X: Derivative(X**2, x), lambda X: f(x + t) - f(X + t)])
def test_two_symbols_with_one_name_are_an_error(claim):
    with pytest.raises(ValueError, match="two different symbols"):
        prove(equal(claim(Symbol("x", positive=True)), x))
