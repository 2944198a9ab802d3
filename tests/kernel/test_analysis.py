"""The rules about integrals, sums, products and derivatives."""

import pytest
from sympy import (
    Abs,
    Derivative,
    Eq,
    Function,
    Integral,
    Limit,
    Ne,
    Piecewise,
    Product,
    Sum,
    exp,
    log,
    oo,
    sqrt,
)

from symbolic_pensions import forall
from symbolic_pensions.kernel.analysis import Congruent, Define, Differentiate, Fundamental, Split, Termwise
from symbolic_pensions.kernel.rules import Goal
from symbolic_pensions.kernel.terms import (
    Area,
    AtLeast,
    Convergent,
    Equal,
    Every,
    Greater,
    HasLimit,
    Prod,
    Total,
    Unequal,
)
from tests.kernel.oracle import close, holds, value
from tests.kernel.samples import HALF, sampled
from tests.kernel.support import (
    ONE,
    ZERO,
    Case,
    a,
    b,
    equal,
    f,
    formula,
    g,
    goal,
    k,
    m,
    n,
    p,
    t,
    term,
    v,
    w,
    x,
)


def area(body, lower=a, upper=b):
    return Area.of(term(body), t, term(lower), upper if upper == oo else term(upper))


def total(body, lower=1, upper=n):
    return Total.of(term(body), k, term(lower), upper if upper == oo else term(upper))


def prod(body, lower=1, upper=n):
    return Prod.of(term(body), k, term(lower), term(upper))


def law(relation, lower=-oo, upper=oo, variable=t):
    return formula(forall(relation, (variable, lower, upper)))


def on(rule, name, fact, claim=p > 0, *facts, **expected):
    """A case for a rule that takes a fact."""
    return Case(name, rule(fact), goal(claim, fact, *facts), **expected)


ANY = goal(p > 0)
STEP = Piecewise((1, t > 0), (0, True))
DF = f(t).diff(t)
POSITIVE, NOT_NEGATIVE = law(f(t) > 0, a, b), law(f(t) >= 0, a, b)
SAME = law(Eq(f(t), g(t)), a, b)
SQUARE = law(Eq(f(t), t**2))
count = Function("count", integer=True)

FUNDAMENTAL = [
    Case("a product", Fundamental(area(t * f(t))), goal(Equal(area(f(t) + t * DF), b * f(b) - a * f(a)))),
    Case("a kink at an end", Fundamental(area(Abs(t), 0, 1)), ANY),
    Case(
        "a telescope",
        Fundamental(total(1 / k)),
        goal(Equal(total(1 / (k + 1) - 1 / k), 1 / (n + 1) - 1), n >= 0),
    ),
    Case("to infinity", Fundamental(area(exp(-t), 0, oo)), ANY),
    Case("a kink inside", Fundamental(area(Abs(t), -1, 1)), ANY, needs=Unequal(v)),
    Case("a pole", Fundamental(area(1 / t, -1, 1)), ANY, needs=Unequal(v)),
    Case("a pole on a reversed range", Fundamental(area(1 / t, 1, -1)), ANY, needs=Unequal(v)),
    Case("an unbounded slope", Fundamental(area(sqrt(t), 0, 1)), ANY, needs=Greater(v)),
    Case("a senseless end", Fundamental(area(t, 0, 1 / x)), ANY, needs=Ne(x, 0)),
    Case(
        "a pole past the last term",
        Fundamental(total(1 / (k - m))),
        goal(p > 0, m > n, n > 0),
        needs=Unequal(w - m),
    ),
    Case("a sum that may run backwards", Fundamental(total(f(k))), ANY, needs=n >= 0),
    Case("no limit", Fundamental(area(f(t), 0, oo)), ANY, needs=HasLimit),
    Case("no convergence", Fundamental(area(f(t), 0, oo)), ANY, needs=Convergent),
    Case("a jump", Fundamental(area(STEP)), ANY, refuses="G may jump"),
    Case("a Product", Fundamental(prod(f(k))), ANY, refuses="not an integral or a sum"),
]
SPLIT = [
    Case("an integral", Split(area(f(t)), x), goal(Equal(area(f(t)), area(f(t), a, x) + area(f(t), x, b)))),
    Case("a sum", Split(total(f(k)), m), goal(p > 0, m >= 1, n >= m - 1)),
    Case(
        "a product",
        Split(prod(f(k)), m),
        goal(Equal(prod(f(k)), prod(f(k), 1, m - 1) * prod(f(k), m)), m > 0, n > m),
    ),
    Case("across a pole", Split(area(1 / t, 1, 2), -ONE), ANY, needs=Unequal(v)),
    Case("before the first term", Split(total(f(k)), m), goal(p > 0, n >= m, n >= 0), needs=AtLeast(m - 1)),
    Case("past the last term", Split(total(f(k)), m), goal(p > 0, m >= 1, n >= 0), needs=n >= m - 1),
    Case("a sum at a fraction", Split(total(f(k)), HALF), ANY, refuses="whole number"),
    Case("a limit", Split(term(Limit(f(t), t, 0)), x), ANY, refuses="not an integral, a sum or a product"),
]
CONGRUENT = [
    Case("equal bodies", Congruent(), goal(Equal(area(f(t)), area(g(t))), SAME, a < b)),
    Case("but for an end", Congruent(), goal(Equal(area(STEP, 0, 1), area(1, 0, 1)))),
    Case("a sum of sums", Congruent(), goal(Equal(total(f(k) + k), total(f(k)) + total(k)), n >= 0)),
    Case("a reversed range", Congruent(), goal(Equal(area(f(t)), area(g(t))), SAME), needs=Equal(f(v), g(v))),
    Case(
        "a sum's ends count",
        Congruent(),
        goal(Equal(total(STEP.subs(t, k), 0, 3), total(1, 0, 3))),
        needs=Equal,
    ),
    Case("another end", Congruent(), goal(Equal(area(f(t)), area(f(t), a, x))), refuses="the ranges differ"),
    Case("another kind", Congruent(), goal(Equal(total(k), prod(k))), refuses="the ranges differ"),
    Case(
        "a sum of products", Congruent(), goal(Equal(prod(k + 1), prod(k) + prod(1))), refuses="ranges differ"
    ),
    Case("an order", Congruent(), goal(Greater(area(t), area(t))), refuses="not an equation of ranges"),
]
TERMWISE = [
    Case("an integral", Termwise(), goal(Greater(area(f(t))), POSITIVE, a < b)),
    Case("a sum that may be empty", Termwise(), goal(AtLeast(total(k**2)), n >= 0)),
    Case("a product", Termwise(), goal(Unequal(prod(-k)), n >= 0)),
    Case("a witness", Termwise((a,)), goal(Greater(area(f(t))), NOT_NEGATIVE, a < b, f(a) > 0)),
    Case("a point for a range", Termwise(), goal(Greater(area(f(t))), POSITIVE, a <= b), needs=b > a),
    Case("a reversed range", Termwise(), goal(AtLeast(area(t**2))), needs=b >= a),
    Case("an empty sum", Termwise(), goal(Greater(total(k)), n >= 0), needs=n >= 1),
    Case("a first term of 0", Termwise(), goal(Greater(total(k, 0)), n >= 0), needs=Greater(w)),
    Case("a factor of 0", Termwise(), goal(Unequal(prod(k, 0)), n >= 0), needs=Unequal(w)),
    Case("a weak sign", Termwise(), goal(Greater(area(f(t))), NOT_NEGATIVE, a < b), needs=Greater(f(v))),
    Case(
        "a witness outside", Termwise((x,)), goal(Greater(area(f(t))), NOT_NEGATIVE, f(x) > 0), needs=x >= a
    ),
    Case("a negative part", Termwise((ONE,)), goal(Greater(area(t, -2, 1))), needs=AtLeast(v)),
    Case(
        "a witness on a jump", Termwise((ZERO,)), goal(Greater(area(1 - STEP, 0, 1))), refuses="bad witness"
    ),
    Case("a fraction of a term", Termwise((HALF,)), goal(Greater(total(f(k), 0))), refuses="bad witness"),
    Case("another bound", Termwise(), goal(Greater(area(2), 1)), refuses="not a sign"),
    Case("a nonzero integrand", Termwise(), goal(Unequal(area(2 * STEP - 1, -1, 1))), refuses="not a range"),
]
DIFFERENTIATE = [
    on(Differentiate, "on a range", SAME, law(Eq(DF, g(t).diff(t)), a, b), a < b),
    on(Differentiate, "at one point", SAME, p > 0, a <= b, needs=b > a),
    on(Differentiate, "at a kink", law(Eq(f(t), Abs(t)), 0, 1), needs=Unequal(v)),
    on(Differentiate, "an order", POSITIVE, refuses="not an equation in a real variable"),
    on(Differentiate, "whole numbers", law(Eq(f(k), k), variable=k), refuses="not an equation in a real"),
    Case("not given", Differentiate(SAME), ANY, refuses="not a forall fact"),
]
DEFINE = [
    on(Define, "with its derivatives", SQUARE, Eq(f(x).diff(x) + f(1), 2 * x + 1)),
    on(
        Define,
        "under an integral",
        SQUARE,
        Integral(f(t), (t, 0, x)) > 1,
        leaves=(Greater(area(t**2, 0, x), 1),),
    ),
    on(Define, "a kink", law(Eq(f(t), Abs(t))), needs=Unequal(v)),
    on(Define, "a jump", law(Eq(f(t), STEP)), refuses="not smooth"),
    on(Define, "an infinite range", law(Eq(f(t), Integral(g(x * t), (x, 0, oo)))), refuses="not smooth"),
    on(Define, "on a part of the line", law(Eq(f(t), t), 0, oo), refuses="not a definition"),
    on(Define, "an order", law(f(t) > t), refuses="not a definition"),
    on(Define, "another argument", law(Eq(f(2 * t), t)), refuses="not a definition"),
    on(Define, "a derivative", law(Eq(DF, t)), refuses="not a definition"),
    on(Define, "itself", law(equal(f(t), f(t))), refuses="not a definition"),
    on(Define, "a sequence", law(Eq(f(k), k), variable=k), refuses="not a function of one real variable"),
    on(Define, "whole values", law(Eq(count(t), 1)), refuses="a function of whole numbers"),
    Case("not given", Define(SQUARE), ANY, refuses="not a forall fact"),
]
CASES = [*FUNDAMENTAL, *SPLIT, *CONGRUENT, *TERMWISE, *DIFFERENTIATE, *DEFINE]


@pytest.mark.parametrize("case", CASES, ids=str)
def test_rule(case):
    case.check()


def rough(sample, variable):
    """Smooth, kinked, or with a pole or a root on the way."""
    line = sample.linear(variable)
    return sample.pick(lambda: sample.smooth(variable), lambda: sample.kinked(variable), 1 / line, log(line))


@sampled(30)
def test_fundamental_against_numbers(sample):
    kind, variable = sample.pick((Area, t), (Total, k))
    return sample.adds_only_truth(Fundamental(kind.of(term(rough(sample, variable)), *sample.span(variable))))


@sampled(30)
def test_split_against_numbers(sample):
    kind, variable = sample.pick((Area, t), (Total, k), (Prod, k))
    whole = kind.of(term(rough(sample, variable)), *sample.span(variable))
    return sample.adds_only_truth(Split(whole, sample.index() if variable.is_integer else sample.end()))


@sampled(40)
def test_congruent_against_numbers(sample):
    kind, variable = sample.pick((Integral, t), (Sum, k), (Product, k))
    line, factor, span = sample.linear(variable), sample.smooth(variable, depth=0), sample.span(variable)
    sides = (sample.defined(kind(body * factor, span)) for body in (Abs(line), sample.pick(line, -line)))
    return sample.proves_only_truth(Congruent(), Equal(*sides))


@sampled(60)
def test_termwise_against_numbers(sample):
    kind, variable = sample.pick((Integral, t), (Sum, k), (Product, k))
    body = sample.linear(variable) ** sample.pick(1, 2) * sample.pick(1, exp(variable))
    _, lower, upper = span = sample.span(variable)
    claim = sample.pick(Greater, Greater, AtLeast, Unequal)(sample.defined(kind(body, span)))
    return sample.proves_only_truth(Termwise(sample.pick((), (lower, upper))), claim)


@sampled(30)
def test_differentiate_against_numbers(sample):
    line, factor = sample.linear(t), sample.smooth(t, depth=1)
    span = t, sample.end(), sample.pick(a + 1, p, 2 * ONE)
    sign = 1 if value(line.subs(t, span[2]), sample.point) > 0 else -1
    fact = Every.of(Equal(term(Abs(line) * factor), term(sign * line * factor)), *span)
    return holds(fact, sample.point) and sample.adds_only_truth(
        Differentiate(fact), sample.pinned().assume(fact)
    )


@sampled(20)
def test_define_against_numbers(sample):
    unknown, body, argument = Function("unknown", real=True), sample.smooth(t), sample.linear(x)

    def use(function):
        return Integral(function(argument).diff(x) * g(x), (x, a, b)) + function(p)

    fact = law(equal(unknown(t), body))
    *_, main = Define(fact).apply(Goal(sample.context().assume(fact), Greater(term(use(unknown)))))
    expected = Integral(Derivative(body.subs(t, argument), x) * g(x), (x, a, b)) + body.subs(t, p)
    assert close(value(main.formula.args[0], sample.point), value(expected, sample.point))
    return True
