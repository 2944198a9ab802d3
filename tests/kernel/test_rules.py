"""The rules of logic and algebra."""

import pytest
from sympy import Eq, Integral, Limit, Ne, Piecewise, Sum, exp, log, oo

from symbolic_pensions import forall
from symbolic_pensions.kernel.rules import (
    Arithmetic,
    Cases,
    Collect,
    Generalise,
    Goal,
    Have,
    Induction,
    Instance,
    Introduce,
    Replace,
)
from symbolic_pensions.kernel.terms import All, AtLeast, Equal, Every, Given, Greater, Some, Unequal
from symbolic_pensions.kernel.values import Variable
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
    y,
)

ROW = Equal(f(x), y)
POSITIVE = formula(forall(f(t) > 0, (t, a, b)))
POSITIVE_TERMS = formula(forall(f(k) > 0, (k, 0, 9)))
AREA, CHOICE = term(Integral(f(t), (t, 0, x))), term(Piecewise((m, x > 0), (n, True)))
RISING = forall(f(k + 1) >= f(k), (k, -oo, oo))

CASES = [
    Case("a fact", Arithmetic(), goal(POSITIVE, POSITIVE)),
    Case("a chain", Arithmetic(), goal(x > 0, x > y, y >= 0)),
    Case("a tangent", Arithmetic(2), goal(exp(x) >= 1 + x)),
    Case("weak is not strict", Arithmetic(2), goal(x > 0, x >= y, y >= 0), refuses="does not follow"),
    Case("no such effort", Arithmetic(3), goal(x > 0, x > 1), refuses="does not follow"),
    Case("an identity", Collect(), goal(Eq((x + 1) ** 2, x**2 + 2 * x + 1))),
    Case("a multiple of a fact", Collect(((x, ROW),)), goal(Eq(x * f(x), x * y), ROW)),
    Case("an inequality", Collect(), goal(AtLeast(x, x)), refuses="not an equation"),
    Case("a row that is not given", Collect(((ONE, ROW),)), goal(ROW), refuses="not a fact"),
    Case(
        "a row that is an order", Collect(((ONE, AtLeast(x)),)), goal(Eq(x, 0), x >= 0), refuses="not a fact"
    ),
    Case("a wrong multiple", Collect(((y, ROW),)), goal(Eq(x * f(x), x * y), ROW), refuses="do not cancel"),
    Case("a divisor", Collect(((1 / x, Equal(x * y)),)), goal(Eq(y, 0), Eq(x * y, 0)), needs=Ne(x, 0)),
    Case("a lemma", Have(Greater(log(x))), goal(log(x) > -1, x > 1)),
    Case("a false lemma", Have(Greater(x)), goal(x > -1), needs=x > 0),
    Case("a senseless lemma", Have(Greater(x**-2)), goal(x > -1), needs=Ne(x, 0)),
    Case("both sides", Cases(Greater(x)), goal(Some(Greater(x), AtLeast(0, x)))),
    Case("the other case", Cases(Greater(x)), goal(x > -1), needs=x > -1),
    Case("the edge", Cases(Greater(x)), goal(Ne(x, 0)), needs=Ne(x, 0)),
    Case("a senseless test", Cases(Greater(log(x))), goal(p > y, y < 0), needs=x > 0),
    Case("a forall", Cases(POSITIVE), goal(x > 0), refuses="only relations"),
    Case("a conjunction", Introduce(), goal(All(Greater(x), Greater(x, -1))), leaves=(x > 0,)),
    Case("a guard", Introduce(), goal(Given(Greater(x, 1), Greater(x)))),
    Case("a range", Introduce(), goal(forall(t > 0, (t, 1, b)))),
    Case("the range is closed", Introduce(), goal(forall(t > 0, (t, 0, 1))), needs=Greater(v)),
    Case("a later part is no help", Introduce(), goal(All(Greater(x), Greater(x, 1))), needs=x > 0),
    Case("a name in use", Introduce(), goal(forall(f(t) > 0, (t, 0, 1)), Greater(f(v))), needs=Greater),
    Case("a relation", Introduce(), goal(x > 0), refuses="nothing to introduce"),
    Case("at an end", Instance(POSITIVE, b), goal(f(b) > 0, POSITIVE, a <= b)),
    Case("a range that may be empty", Instance(POSITIVE, b), goal(f(b) > 0, POSITIVE), needs=b >= a),
    Case("above the range", Instance(POSITIVE, x), goal(f(x) > 0, POSITIVE, x >= a), needs=b >= x),
    Case("a senseless point", Instance(POSITIVE, 1 / x), goal(y > 0, POSITIVE), needs=Ne(x, 0)),
    Case("not given", Instance(POSITIVE, b), goal(f(b) > 0, a <= b), refuses="not a forall fact"),
    Case(
        "a fraction",
        Instance(POSITIVE_TERMS, HALF),
        goal(y > 0, POSITIVE_TERMS),
        refuses="not a whole number",
    ),
    Case("in the goal", Replace(x, y), goal(f(x) > 0, Eq(x, y)), leaves=(f(y) > 0,)),
    Case(
        "not under a binder",
        Replace(f(t), ONE),
        goal(Integral(f(t), (t, 0, 1)) > f(t), Eq(f(t), 1)),
        leaves=(Integral(f(t), (t, 0, 1)) > 1,),
    ),
    Case("unequal terms", Replace(x, y), goal(f(x) > 0, f(y) > 0), needs=Eq(x, y)),
    Case("a senseless term", Replace(x, 1 / y), goal(x > 0), needs=Ne(y, 0)),
    Case("a number", Replace(ONE, x), goal(y > 1, Eq(x, 1)), refuses="a number cannot"),
    Case("a real for a whole", Replace(n, x), goal(n > 1, Eq(n, x)), refuses="needs a whole number"),
    Case("in goal and facts", Generalise((AREA,)), goal(Greater(AREA), Greater(AREA, 1))),
    Case("a whole number stays one", Generalise((CHOICE,)), goal(AtLeast(CHOICE, 1), Greater(CHOICE))),
    Case("an integral is not one", Generalise((AREA,)), goal(AtLeast(AREA, 1), Greater(AREA)), needs=AtLeast),
    Case("two terms, two names", Generalise((AREA, CHOICE)), goal(Equal(AREA, CHOICE)), needs=Equal),
    Case("a name in use", Generalise((AREA,)), goal(Greater(AREA), Variable("term 0") > 0), needs=Greater),
    Case(
        "a limit", Generalise((term(Limit(f(t), t, 0)),)), goal(x > 0), refuses="not a range or a Piecewise"
    ),
    Case("upward", Induction(), goal(forall(f(k) > 0, (k, 0, oo)), RISING, f(0) > 0)),
    Case("downward", Induction(False), goal(forall(f(k) < 0, (k, m, n)), RISING, f(n) < 0)),
    Case("no start", Induction(), goal(forall(f(k) > 0, (k, 0, oo)), RISING), needs=f(0) > 0),
    Case("no step", Induction(), goal(forall(f(k) > 0, (k, 0, oo)), f(0) > 0), needs=Greater(f(w + 1))),
    Case("the wrong end", Induction(False), goal(forall(f(k) > 0, (k, 0, 5)), f(0) > 0), needs=f(5) > 0),
    Case("a real variable", Induction(), goal(POSITIVE), refuses="not a forall over whole"),
    Case("from infinity", Induction(), goal(forall(f(k) > 0, (k, -oo, 0))), refuses="does not start"),
    Case("from a real", Induction(), goal(forall(f(k) > 0, (k, a, 9))), refuses="does not start"),
]


@pytest.mark.parametrize("case", CASES, ids=str)
def test_rule(case):
    case.check()


def test_replace_rewrites_the_facts_and_drops_one_that_cannot_be_written():
    guarded = Given(Unequal(x), Greater(f(1 / x)))
    *_, main = Replace(x, ZERO).apply(goal(y > 0, Eq(x, 0), g(x) > 0, guarded))
    assert Greater(g(0)) in main.context.facts
    assert not any(fact.has(f) for fact in main.context.facts)


def test_replace_does_not_capture():
    *_, main = Replace(x, t).apply(goal(equal(Sum(f(x + k), (k, 0, n)) * Integral(f(x + t), (t, 0, 1)), 1)))
    assert main.formula == formula(equal(Sum(f(t + k), (k, 0, n)) * Integral(f(t + y), (y, 0, 1)), 1))


@sampled(60)
def test_arithmetic_against_numbers(sample):
    side = sample.defined(sample.partial(a, b, p, depth=1))
    context = sample.pick(sample.context, sample.pinned).assume(sample.truth(side, sample.number()))
    claim = sample.relation(side, sample.pick(sample.number, sample.end, ZERO))
    return sample.proves_only_truth(Arithmetic(sample.pick(0, 1, 2)), claim, context)


@sampled(30)
def test_collect_against_numbers(sample):
    first, second = (sample.defined(sample.partial(a, b, depth=1)) for _ in range(2))
    row = Equal(a, b + HALF * int(2 * (sample.point[a] - sample.point[b])))
    claim = Equal(first * row.args[0] + second, first * row.args[1] + sample.pick(second, second, first))
    multiples = ((first * sample.pick(1, 1, -1), row),)
    return sample.proves_only_truth(Collect(multiples), claim, sample.pinned().assume(row))


@sampled(30)
def test_have_against_numbers(sample):
    lemma = sample.relation(term(sample.partial(a, b, depth=1)), sample.end())
    return sample.adds_only_truth(Have(lemma))


@sampled(30)
def test_cases_against_numbers(sample):
    first, second = (sample.relation(sample.linear(a, b), sample.end()) for _ in range(2))
    test = sample.pick(first, All(first, second), Some(first, second))
    _, *cases = Cases(test).apply(goal(y > 0))
    assert sum(all(holds(fact, sample.point) for fact in case.context.facts) for case in cases) == 1
    return True


@sampled(40)
def test_introduce_against_numbers(sample):
    variable = sample.pick(t, k)
    guard, body = (sample.relation(sample.linear(variable), sample.end()) for _ in range(2))
    claim = Every.of(sample.pick(body, Given(guard, body), All(guard, body)), *sample.span(variable))
    return sample.proves_only_truth(Introduce(), claim)


@sampled(40)
def test_instance_against_numbers(sample):
    variable = sample.pick(t, k)
    _, lower, upper = span = sample.span(variable)
    fact = Every.of(AtLeast((variable - lower) * (upper - variable) * f(variable)), *span)
    point = sample.pick(lower, upper, sample.end, sample.index)
    return sample.adds_only_truth(Instance(fact, point), sample.pinned().assume(fact))


@sampled(25)
def test_replace_against_numbers(sample):
    before = sample.defined(sample.whole())
    old, new = sample.pick(a, b, n), sample.pick(b, m, t)
    new += HALF * int(2 * (sample.point[old] - sample.point.setdefault(new, 1)))
    *_, main = Replace(old, new).apply(Goal(sample.context(), Greater(before)))
    assert all(holds(fact, sample.point) for fact in main.context.facts)
    assert close(value(main.formula.args[0], sample.point), value(before, sample.point))
    return before.has(old)


@sampled(20)
def test_generalise_against_numbers(sample):
    whole = sample.defined(sample.whole())
    fact = sample.truth(whole, sample.number())
    claim = sample.relation(*sample.pick(fact.args, fact.args, (whole, sample.number())))
    return sample.proves_only_truth(Generalise((whole,)), claim, sample.context().assume(fact))


@sampled(40)
def test_induction_against_numbers(sample):
    body = sample.relation(sample.linear(k) * sample.pick(1, k), sample.index())
    claim = Every.of(body, *sample.span(k))
    return sample.proves_only_truth(Induction(sample.pick(True, False)), claim)
