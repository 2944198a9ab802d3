"""The rules about a function far out."""

import pytest
from sympy import Eq, Integral, Limit, Ne, Sum, exp, floor, oo, sqrt

from symbolic_pensions import converges, forall
from symbolic_pensions.kernel.limits import Known
from symbolic_pensions.kernel.tails import Parts, Vanish
from symbolic_pensions.kernel.terms import AtLeast, Convergent, Equal, Greater, Tends, Unequal
from symbolic_pensions.kernel.values import Rejected, derived
from tests.kernel.samples import HALF, sampled
from tests.kernel.support import (
    ONE,
    ZERO,
    Case,
    a,
    certified,
    f,
    g,
    goal,
    jumpy,
    k,
    p,
    t,
    term,
    v,
    w,
    y,
)
from tests.kernel.test_limits import far, limit, tends

df, dg = derived(f, (1,)), derived(g, (1,))


def area(body, start=1):
    return term(Integral(body, (t, start, oo)))


def total(body, start=1):
    return term(Sum(body, (k, start, oo)))


SUMMED, INTEGRATED, SLOPES = Convergent(total(f(k))), Convergent(area(f(t))), Convergent(area(df(t)))
TERMS, VALUES = far(f(k), k), far(f(t), t)
VANISH = [
    Case("the terms of a sum", Vanish(ONE), tends(TERMS, 0, SUMMED)),
    Case("a function and its slope", Vanish(ONE), tends(VALUES, 0, INTEGRATED, SLOPES)),
    Case("a sum that may diverge", Vanish(ONE), tends(TERMS, 0, INTEGRATED), needs=SUMMED),
    Case("narrow spikes", Vanish(ONE), tends(VALUES, 0, INTEGRATED, SUMMED), needs=SLOPES),
    Case("a function that levels off", Vanish(ONE), tends(VALUES, 0, SLOPES), needs=INTEGRATED),
    Case("a senseless start", Vanish(1 / y), tends(far(exp(-t), t), 0), needs=Ne(y, 0)),
    Case("a senseless body", Vanish(ZERO), tends(far(k**-2, k), 0), needs=Unequal),
    Case("spikes that are steps", Vanish(ONE), tends(far(jumpy(t), t), 0), refuses="G may jump"),
    Case("a sum from a fraction", Vanish(HALF), tends(TERMS, 0), refuses="must be a whole number"),
    Case("another value", Vanish(ONE), tends(TERMS, 1, SUMMED), refuses="not a limit of 0"),
    Case("at a finite point", Vanish(ONE), tends(limit(f(t), 0, "+", t), 0), refuses="not a limit of 0"),
]

POSITIVE, FALLS, RISES = (forall(fact, (t, 1, oo)) for fact in (f(t) >= 0, df(t) <= 0, dg(t) >= 0))
STEPS_DOWN = forall(f(k) >= 0, (k, 1, oo)), forall(f(k + 1) - f(k) <= 0, (k, 1, oo))
ANNUITY, INSURANCE = Convergent(area(dg(t) * f(t))), Convergent(area(g(t) * df(t)))
YEARLY = Convergent(total((g(k + 1) - g(k)) * f(k + 1)))
FADES, ENDS = Tends(VALUES, ZERO), Equal(far(g(t) * f(t), t))
PAIR, ANY = (area(g(t)), area(f(t))), goal(p > 0)
FORWARD, VANISHING, CONVERSE = Parts(*PAIR), Parts(*PAIR, True), Parts(*PAIR, True, True)
PARTS = [
    Case("integrals", FORWARD, goal(INSURANCE, POSITIVE, FALLS, ANNUITY)),
    Case(
        "sums",
        Parts(total(g(k)), total(f(k))),
        goal(Convergent(total(g(k) * (f(k + 1) - f(k)))), *STEPS_DOWN, YEARLY),
    ),
    Case("the product tends to 0", VANISHING, goal(ENDS, POSITIVE, FALLS, ANNUITY, FADES)),
    Case("the converse", CONVERSE, goal(ANNUITY, POSITIVE, FALLS, RISES, INSURANCE, FADES)),
    Case("no limit unless asked", FORWARD, goal(ENDS, POSITIVE, FALLS, ANNUITY), needs=ENDS),
    Case("F may be negative", FORWARD, goal(INSURANCE, FALLS, ANNUITY), needs=AtLeast(f(v))),
    Case("F may rise", FORWARD, goal(INSURANCE, POSITIVE, ANNUITY), needs=AtLeast(0, df(v))),
    Case("terms that may rise", Parts(total(k), total(f(k))), ANY, needs=AtLeast(0, f(w + 1) - f(w))),
    Case("the first may diverge", FORWARD, goal(INSURANCE, POSITIVE, FALLS), needs=ANNUITY),
    Case("the second may diverge", CONVERSE, goal(ANNUITY, POSITIVE, FALLS, RISES, FADES), needs=INSURANCE),
    Case("F may level off", VANISHING, goal(ENDS, POSITIVE, FALLS, ANNUITY), needs=FADES),
    Case("w may swing", CONVERSE, goal(ANNUITY, POSITIVE, FALLS, INSURANCE, FADES), needs=AtLeast(dg(v))),
    Case("a senseless start", Parts(area(1, 1 / y), area(1, 1 / y)), ANY, needs=Ne(y, 0)),
    Case("a pole in w", Parts(area(1 / (t - 2)), area(0)), ANY, needs=Unequal(v - 2)),
    Case("a pole in a sum", Parts(total(1 / (k - 2)), total(0)), ANY, needs=Unequal(w - 2)),
    Case("a slope with no value", Parts(area(1), area(exp(-sqrt(t - 1)))), ANY, needs=Greater(v - 1)),
    Case("w may jump", Parts(area(floor(t)), area(exp(-t))), ANY, refuses="G may jump"),
    Case("F may jump", Parts(area(t), area(jumpy(t))), ANY, refuses="G may jump"),
    Case("the converse for any F", Parts(*PAIR, converse=True), ANY, refuses="the converse needs"),
    *(
        Case(name, Parts(*pair), ANY, refuses="not two bodies over one infinite range")
        for name, pair in {
            "a sum and an integral": (total(k), area(f(t))),
            "two starts": (area(t), area(f(t), 2)),
            "a finite range": [term(Integral(t, (t, 0, 1)))] * 2,
            "two limits": (VALUES, VALUES),
        }.items()
    ),
]
CASES = [*VANISH, *PARTS]


@pytest.mark.parametrize("case", CASES, ids=str)
def test_rule(case):
    case.check()


@pytest.mark.parametrize("flag", [True, -1])
def test_the_converse_needs_a_rising_weight_however_it_is_asked_for(flag):
    # False of g(k) = (-1)^k and f(k) = 1/k.
    claim = converges(Sum((g(k + 1) - g(k)) * f(k + 1), (k, 1, oo)))
    given = [*STEPS_DOWN, converges(Sum(g(k) * (f(k + 1) - f(k)), (k, 1, oo))), Eq(Limit(f(k), k, oo), 0)]
    steps = [Parts(total(g(k)), total(f(k)), vanishing=True, converse=flag), [Known()]]
    assert certified(claim, [*given, forall(g(k + 1) - g(k) >= 0, (k, 1, oo))], steps)
    with pytest.raises(Rejected):
        certified(claim, given, steps)


@sampled(30)
def test_vanish_against_numbers(sample):
    x = sample.pick(t, k)
    body = x ** sample.pick(1, 0, -2, -2) * exp(sample.pick(0, a, -p) * x) + sample.pick(0, 0, 0, 1)
    return sample.proves_only_truth(Vanish(sample.pick(ONE, ONE, ZERO)), Tends(far(body, x), ZERO))


@sampled(40)
def test_parts_against_numbers(sample):
    whole, x = sample.pick((area, t), (area, t), (total, k))
    weight = sample.pick(1, x, -x, exp(a * x))
    falling = sample.pick(1, 1, 1, -1) * exp(sample.pick(-1, -p, a) * x) + sample.pick(0, 0, 1)
    flags = sample.pick((False, False), (True, False), (True, True))
    return sample.adds_only_truth(Parts(whole(weight), whole(falling), *flags))
