"""Putting a formula for a function of each kind, by a definition or in a theorem that is cited."""

import pytest
from sympy import Abs, Derivative, Eq, Integral, Piecewise, Sum, exp, floor, oo, sqrt

from symbolic_pensions import converges
from symbolic_pensions.kernel.analysis import Fundamental
from symbolic_pensions.kernel.breaks import SMOOTH, grade
from symbolic_pensions.kernel.facts import smooth_at
from symbolic_pensions.kernel.replacement import Define
from symbolic_pensions.kernel.rules import Goal
from symbolic_pensions.kernel.terms import AtLeast, Curve, Equal, Greater, Near, Unequal
from symbolic_pensions.kernel.theorem import Cite
from symbolic_pensions.kernel.values import arbitrary
from tests.kernel.oracle import close, value
from tests.kernel.samples import sampled
from tests.kernel.support import (
    ZERO,
    Case,
    a,
    b,
    bent,
    certified,
    dbent,
    djumpy,
    dl,
    equal,
    f,
    g,
    goal,
    graded_at_least,
    jumpy,
    k,
    l,
    p,
    s,
    t,
    term,
    v,
    x,
)
from tests.kernel.test_analysis import ANY, DF, STEP, area, law, on

SQUARE = law(Eq(f(t), t**2))
count = arbitrary("count", whole=True)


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
    on(Define, "a step", law(Eq(jumpy(t), STEP)), Eq(jumpy(1) - jumpy(0), 1)),
    on(Define, "a kink in what may have one", law(Eq(bent(t), Abs(t))), Eq(bent(-2), 2)),
    on(Define, "a slope under an integral", law(Eq(jumpy(t), t + floor(t))), Equal(area(djumpy(t)), b - a)),
    on(Define, "a shifted slope", law(Eq(bent(t), l(t + a))), dbent(x) <= 0),
    on(Define, "a smooth formula has no break", law(Eq(bent(t), t**2)), graded_at_least(SMOOTH, bent, x)),
    on(Define, "a table for a smooth function", law(Eq(f(t), l(t))), refuses="not smooth"),
    on(Define, "a floor for a smooth function", law(Eq(f(t), floor(t))), refuses="not smooth"),
    on(
        Define,
        "a slope at a jump",
        law(Eq(jumpy(t), STEP)),
        djumpy(0) > 0,
        refuses="a derivative may be at a break",
    ),
    on(
        Define,
        "a slope in a sum",
        law(Eq(jumpy(t), STEP)),
        Sum(djumpy(k), (k, 0, 1)) > 0,
        refuses="may be at a break",
    ),
    on(Define, "a reflected slope", law(Eq(bent(t), l(-t))), dbent(x) >= 0, refuses="may be at a break"),
    on(
        Define,
        "a grade at a jump",
        law(Eq(jumpy(t), STEP)),
        graded_at_least(1, jumpy, x),
        refuses="the breaks are unknown",
    ),
    on(
        Define,
        "a pole beside a jump",
        law(Eq(jumpy(t), Piecewise((1 / t, t > 0), (0, True)))),
        needs=Unequal(v),
    ),
    on(Define, "endless jumps", law(Eq(jumpy(t), Piecewise((1, g(t) > 0), (0, True)))), needs=Unequal(g(v))),
    on(Define, "a grade", law(Eq(grade(jumpy)(t), 1)), refuses="not a definition"),
    on(
        Define,
        "the grade of a slope",
        law(Eq(jumpy(t), dl(t))),
        graded_at_least(1, jumpy, x),
        refuses="the breaks are unknown",
    ),
]

# A theorem about each kind, which is false of the wider kinds.
FALLS = certified(l(a) >= l(b), [a <= b])
RISE = certified(
    Eq(Integral(bent(t).diff(t), (t, a, b)), bent(b) - bent(a)), steps=[Fundamental(area(bent(t)))]
)
ADDS = certified(equal(Integral(jumpy(t), (t, a, b)), -Integral(jumpy(t), (t, b, a))))
DEATHS = certified(l(x).diff(x) <= 0, [smooth_at(l, x)])
SHARP = certified(equal(bent(x).diff(x), bent(x).diff(x)), [smooth_at(bent, x)])
positive = arbitrary("positive", signs=frozenset({1}), regularity=jumpy.regularity)
other = arbitrary("other", signs=l.signs, regularity=l.regularity)


def cite(theorem, old, body):
    return Cite(theorem, (), ((old(ZERO), Curve.of(term(body), t)),))


CITE = [
    Case("a step for a piecewise function", cite(ADDS, jumpy, STEP * floor(t) + dl(t)), ANY),
    Case("a kink for a continuous one", cite(RISE, bent, Abs(t) + l(2 * t)), ANY),
    Case("an accumulation for a continuous one", cite(RISE, bent, Integral(jumpy(s), (s, 0, t))), ANY),
    Case("a law for a table", cite(FALLS, l, exp(-p * t)), goal(exp(-p * a) >= exp(-p * b), a <= b)),
    Case("two lives for a table", cite(FALLS, l, other(t) * other(t + x)), goal(p > 0, a <= b)),
    Case(
        "a shifted table and its slope", cite(DEATHS, l, other(t + a)), goal(p > 0, smooth_at(other, x + a))
    ),
    Case("a smooth formula has no break", cite(SHARP, bent, f(t) ** 2), ANY),
    Case(
        "the breaks move with a shift",
        cite(DEATHS, l, other(t + a)),
        goal(p > 0, smooth_at(other, x)),
        needs=graded_at_least(SMOOTH, other, x + a),
    ),
    Case("a pole", cite(ADDS, jumpy, Piecewise((1 / t, t > 0), (0, True))), ANY, needs=Unequal(v)),
    Case("a slope with no limit", cite(ADDS, jumpy, sqrt(Abs(t))), ANY, needs=Greater),
    Case("endless breaks", cite(ADDS, jumpy, jumpy(f(t))), ANY, refuses="not piecewise"),
    Case(
        "endless breaks in an end",
        cite(ADDS, jumpy, Integral(jumpy(s), (s, 0, f(t)))),
        ANY,
        refuses="not piecewise",
    ),
    Case("a declared sign", cite(ADDS, positive, STEP), ANY, needs=Greater),
    Case("a table that rises", cite(FALLS, l, exp(t)), ANY, needs=AtLeast(0, exp(v))),
    Case("a negative table", cite(FALLS, l, -t), ANY, needs=AtLeast(-v)),
    Case("a table that never ends", cite(FALLS, l, 1 + exp(-t)), ANY, needs=Near),
    Case("a rate that may be 0", cite(FALLS, l, exp(-(x**2) * t)), ANY, needs=Near),
    Case("a step for a continuous function", cite(RISE, bent, STEP), ANY, refuses="it may jump"),
    Case("a piecewise function for it", cite(RISE, bent, jumpy(t)), ANY, refuses="it may jump"),
    Case("a slope for it", cite(RISE, bent, dl(t)), ANY, refuses="it may jump"),
    Case("a table that falls in steps", cite(FALLS, l, other(t) * (2 - STEP)), ANY, refuses="it may jump"),
    Case("a series of tables", cite(RISE, bent, Sum(l(t + k), (k, 0, oo))), ANY, refuses="not continuous"),
    Case(
        "a series for a table", cite(FALLS, l, Sum(other(t + k), (k, 0, oo))), ANY, refuses="not life_table"
    ),
    Case(
        "a break that moves under an integral",
        cite(ADDS, jumpy, Integral(jumpy(s * t), (s, 0, 1))),
        ANY,
        refuses="not piecewise",
    ),
    Case(
        "a slope at a point",
        cite(DEATHS, l, other(2 * t)),
        ANY,
        refuses="the breaks are unknown|may be at a break",
    ),
    Case("a derivative", cite(RISE, dbent, t), ANY, refuses="cannot be replaced"),
    Case("a grade", cite(SHARP, grade(bent), SMOOTH), ANY, refuses="cannot be replaced"),
    Case(
        "an integral for a function",
        Cite(RISE, (), ((bent(ZERO), area(t)),)),
        ANY,
        refuses="cannot be replaced",
    ),
    Case(
        "a jump that moves under an integral",
        cite(ADDS, jumpy, Integral(jumpy(s + t), (s, 0, 1))),
        ANY,
        refuses="not piecewise",
    ),
    Case(
        "endless breaks under an integral",
        cite(ADDS, jumpy, Integral(jumpy(f(s)), (s, 0, t))),
        ANY,
        refuses="not piecewise",
    ),
    Case(
        "a root under an integral",
        cite(ADDS, jumpy, Integral(sqrt(s), (s, 0, t))),
        ANY,
        refuses="not piecewise",
    ),
    Case(
        "a table that may fall as slowly as a power",
        cite(FALLS, l, f(t)),
        goal(p > 0, converges(Integral(f(t), (t, 0, oo)))),
        needs=converges(Integral(exp(s * t) * f(t), (t, 0, oo)), near=(s, 0)),
    ),
]
CASES = [*DEFINE, *CITE]


@pytest.mark.parametrize("case", CASES, ids=str)
def test_rule(case):
    case.check()


def test_a_definition_drops_the_facts_that_it_cannot_carry_over():
    fact = law(Eq(jumpy(t), floor(t)))
    *_, main = Define(fact).apply(
        goal(p > 0, fact, djumpy(x) > a, graded_at_least(1, jumpy, b), jumpy(x) > b)
    )
    assert Greater(term(floor(x)), b) in main.context.facts
    assert not any(fact.has(a) or fact.has(grade(jumpy)) for fact in main.context.facts)


@sampled(20)
def test_define_against_numbers(sample):
    unknown, body, argument = arbitrary("unknown"), sample.smooth(t), sample.linear(x)

    def use(function):
        return Integral(function(argument).diff(x) * g(x), (x, a, b)) + function(p)

    fact = law(equal(unknown(t), body))
    *_, main = Define(fact).apply(Goal(sample.context().assume(fact), Greater(term(use(unknown)))))
    expected = Integral(Derivative(body.subs(t, argument), x) * g(x), (x, a, b)) + body.subs(t, p)
    assert close(value(main.formula.args[0], sample.point), value(expected, sample.point))
    return True


@sampled(20)
def test_define_against_functions_with_breaks(sample):
    unknown = arbitrary("unknown", regularity=jumpy.regularity)
    body, argument = sample.broken(t), sample.linear(x)
    fact = law(equal(unknown(t), body))
    use = Integral(unknown(argument).diff(x) * g(x), (x, a, b)) + unknown(p)
    *_, main = Define(fact).apply(Goal(sample.context().assume(fact), Greater(term(use))))
    expected = Integral(Derivative(body.subs(t, argument), x) * g(x), (x, a, b)) + body.subs(t, p)
    assert close(value(main.formula.args[0], sample.point), value(expected, sample.point))
    return True


@sampled(20)
def test_a_continuous_function_is_replaced_against_numbers(sample):
    return sample.adds_only_truth(cite(RISE, bent, sample.broken(t)))


@sampled(20)
def test_a_life_table_is_replaced_against_numbers(sample):
    body = (
        sample.pick(1, 1, 1, a)
        * sample.pick(l(t + b), l(t + b), l(b - t), l(t) ** 2, 1)
        * exp(sample.pick(0, -p, a) * t)
    )
    return sample.adds_only_truth(cite(FALLS, l, body))
