"""The rules about absolute and uniform convergence."""

import pytest
from sympy import Abs, Integral, Ne, Piecewise, Sum, exp, floor, log, oo, sqrt

from symbolic_pensions import converges, forall
from symbolic_pensions.kernel.convergence import (
    Converge,
    Dominate,
    Exhaust,
    Nearby,
    NearVariable,
    partial_limit,
    unwrapped,
)
from symbolic_pensions.kernel.terms import Around, AtLeast, Convergent, Greater, Near, Tends, Unequal
from symbolic_pensions.kernel.values import derived
from tests.kernel.oracle import holds
from tests.kernel.samples import HALF, sampled
from tests.kernel.support import (
    ONE,
    ZERO,
    Case,
    a,
    b,
    bent,
    context,
    dl,
    f,
    formula,
    g,
    goal,
    h,
    jumpy,
    k,
    l,
    m,
    n,
    p,
    t,
    term,
    x,
    y,
)


def tail(body, start=1):
    return Sum(body, (k, start, oo)) if body.has(k) else Integral(body, (t, start, oo))


def convergent(body, near=None):
    return formula(converges(tail(body), near))


def by(fact, name, claim, *facts, **expected):
    return Case(name, Converge((fact,)), goal(claim, fact, *facts), **expected)


def around(relation, point=x):
    return Around.of(formula(forall(relation, (t, 0, oo))), h, point)


CLEAR = around(h + t > 0)
KNOWN, UNIFORM = convergent(f(t)), convergent(f(h * t), near=h)
WEIGHTED = convergent(k * f(k + 1)), convergent(k * f(k))
DECAY = term(tail(exp(-t)))
BOUNDED = forall(Abs(f(t)) <= 1, (t, 1, oo))
LATE = Piecewise((1, t < a), (exp(-t), True))
(NEAR_H,) = unwrapped(UNIFORM, context())[1]

WAVE = Tends(partial_limit(term(tail(f(t)))), ONE)
POSITIVE = forall(f(t) >= 0, (t, 1, oo))

CASES = [
    Case("powers and exponentials", Converge(), goal(convergent(t**3 * exp(-p * t) + t**-2))),
    Case("a geometric series", Converge(), goal(convergent(x**k), x > 0, x < 1)),
    Case("a ratio of either sign", Converge(), goal(convergent(k * h**k, near=h), h > -1, h < 1)),
    Case("a ratio that may be -1", Converge(), goal(convergent(x**k), x >= -1, x < 1), needs=x > -1),
    Case(
        "a ratio that jumps", Converge(), goal(convergent(jumpy(h) ** k, near=h)), refuses="not a power, an"
    ),
    by(convergent(f(k / m)), "a shift in steps of 1/m", convergent(f(n + k / m)), m > 0),
    by(convergent(f(k / m)), "a shift between the steps", convergent(f(x + k / m)), m > 0, refuses="another"),
    Case(
        "each fact at the shift that leaves it shortest",
        Converge(WEIGHTED),
        goal(convergent(k * f(k + 1) + k * f(k)), *WEIGHTED),
    ),
    Case("uniformly in the rate", Converge(), goal(convergent(exp(-h * t), near=h), h > 0)),
    Case("only the tail matters", Converge(beyond=(a,)), goal(convergent(LATE))),
    by(KNOWN, "a shifted multiple of a fact", convergent(a * f(t + b) + exp(-t))),
    by(UNIFORM, "uniform, so at the point", convergent(f(h * t))),
    Case("a rate that may be 0", Converge(), goal(convergent(exp(-h * t)), h >= 0), needs=Greater(0, -h)),
    Case("the harmonic series", Converge(), goal(convergent(1 / k)), needs=Greater(-1, -1)),
    Case("a slow power", Converge(), goal(convergent(1 / sqrt(t))), needs=Greater(-1, -HALF)),
    Case(
        "a start that moves",
        Converge(beyond=(NearVariable("near 0() 0"),)),
        goal(convergent(exp(-t), (h, 0))),
        refuses="the tail moves",
    ),
    Case("within a margin", Nearby(x / 2), goal(CLEAR, x > 0)),
    Case("by what holds around it", Nearby(), goal(around(Ne(h + t, 0)), CLEAR)),
    Case("too wide a margin", Nearby(x), goal(CLEAR, x > 0), needs=Greater),
    Case("no margin", Nearby(x), goal(CLEAR, x >= 0), needs=x > 0),
    Case("a senseless margin", Nearby(y**-2), goal(CLEAR, x > 0), needs=Ne(y, 0)),
    Case("around another point", Nearby(), goal(around(h + t > 0, y), CLEAR), needs=Greater),
    Case("not around a point", Nearby(), goal(x > 0), refuses="not a fixed margin"),
    Case("a senseless start", Converge(beyond=(1 / x,)), goal(convergent(exp(-t))), needs=Ne(x, 0)),
    Case("an arbitrary body", Converge(), goal(KNOWN), refuses="not a power, an exponential"),
    Case("another exponent", Converge(), goal(convergent(exp(-1 / t))), refuses="not a power, an"),
    Case("a fact that is not given", Converge((KNOWN,)), goal(KNOWN), refuses="not a fact"),
    Case("a relation", Converge(), goal(x > 0), refuses="not about convergence"),
    Case("a name in use", Converge(), goal(UNIFORM, Greater(NEAR_H)), refuses="the name is taken"),
    by(convergent(a * f(t)), "a multiple that may be 0", KNOWN, needs=Unequal(a)),
    by(KNOWN, "a sum by an integral", convergent(f(k)), refuses="a sum is not an integral"),
    by(KNOWN, "another function", convergent(g(t)), refuses="about another body"),
    by(KNOWN, "a reflection", convergent(f(-t)), refuses="about another body"),
    by(convergent(f(t) + g(t)), "a part of a fact", KNOWN, refuses="not a power, an exponential"),
    by(convergent(f(h * t)), "at the point, but not uniform", UNIFORM, refuses="about another body"),
    Case("a bounded factor", Dominate(DECAY), goal(convergent(f(t) * exp(-t)), BOUNDED)),
    Case("within the margin", Dominate(DECAY), goal(convergent(h * exp(-t), near=(h, 0)))),
    Case("beyond the margin", Dominate(DECAY, 2 * ONE), goal(convergent(h * exp(-t), (h, 0))), needs=AtLeast),
    Case("a bound from above only", Dominate(DECAY), goal(convergent(-t)), needs=AtLeast),
    Case("a bound from below only", Dominate(DECAY), goal(convergent(t)), needs=AtLeast),
    Case("a bound that diverges", Dominate(term(tail(1 / t))), goal(convergent(1 / t)), needs=Convergent),
    Case("no margin", Dominate(DECAY, ZERO), goal(convergent(exp(-t) * h, (h, 0))), needs=Greater(0)),
    Case("a senseless margin", Dominate(DECAY, x**-2), goal(convergent(exp(-t))), needs=Ne(x, 0)),
    Case("a pole nearby", Dominate(DECAY), goal(convergent(exp(-t) / (1 + h * t), (h, 0))), needs=Unequal),
    Case(
        "a sum for an integral", Dominate(term(tail(k**-2))), goal(KNOWN), refuses="not a bound of this kind"
    ),
    Case(
        "a finite bound", Dominate(term(Integral(t, (t, 0, 1)))), goal(KNOWN), refuses="not a bound of this"
    ),
    Case("a margin that moves", Dominate(DECAY, NEAR_H), goal(UNIFORM), refuses="the bound moves"),
    Case("one sign and a limit", Exhaust(ONE), goal(KNOWN, POSITIVE, WAVE)),
    Case("a limit, but either sign", Exhaust(ONE), goal(KNOWN, WAVE), needs=AtLeast),
    Case("the other sign", Exhaust(ONE, negative=True), goal(KNOWN, POSITIVE, WAVE), needs=AtLeast),
    Case("one sign, but no limit", Exhaust(ONE), goal(KNOWN, POSITIVE), needs=Tends),
    Case("a senseless limit", Exhaust(1 / x), goal(KNOWN, POSITIVE), needs=Ne(x, 0)),
    Case("uniformly", Exhaust(ONE), goal(UNIFORM), refuses="not about plain convergence"),
    Case("a life table", Converge(), goal(convergent(k**2 * l(x + k) * exp(-a * k)), a >= 0)),
    Case("two lives", Converge(), goal(convergent(l(x + t) * l(a + p * t)))),
    Case("deaths", Converge(), goal(convergent(t * dl(x + t) * l(t)))),
    Case("whole years", Converge(), goal(convergent(floor(t) * exp(-p * floor(t)) + l(floor(t))))),
    Case("uniformly in the age", Converge(), goal(convergent(l(h + t), near=h))),
    Case("uniformly at no interest", Converge(), goal(convergent(l(t) * exp(-h * t), near=(h, 0)))),
    Case("a table against growth", Converge(), goal(convergent(l(t) * exp(p * t))), needs=AtLeast(0, p)),
    Case("an age that may rest", Converge(), goal(convergent(l(a * t)), a >= 0), needs=Greater(a)),
    Case("an age that rests at the point", Converge(), goal(convergent(l(h * t), (h, 0))), needs=Greater(0)),
    Case("one life read backwards", Converge(), goal(convergent(l(t) * l(-t))), needs=Greater(-1)),
    Case("a fraction of a year for an age", Converge(), goal(convergent(l(t - floor(t)))), needs=Greater(0)),
    Case("a floor counts as a power", Converge(), goal(convergent(floor(t) / t**2)), needs=Greater(-1, -1)),
    Case("no table, no interest", Converge(), goal(convergent(exp(-h * t), (h, 0))), needs=Greater),
    *(
        Case(name, Converge(), goal(convergent(body)), refuses="not a power, an exponential or a life table")
        for name, body in {
            "a sum of spikes of deaths": dl(k),
            "the square of deaths": dl(t) ** 2,
            "two lots of deaths": dl(t) * dl(t + 1),
            "deaths at whole ages": dl(floor(t)),
            "a second derivative": derived(l, (2,))(t),
            "over a table": exp(-t) / l(t),
            "a table at a bounded age": l(1 / t),
            "an age that is not linear": l(log(t)),
            "a floor that is not linear": floor(exp(t)) * exp(-t),
            "a table in an exponent": exp(-l(t)),
            "a continuous function": bent(t) * exp(-t),
            "a piecewise function": jumpy(t) * l(t),
        }.items()
    ),
    Case(
        "a rate that jumps",
        Converge(),
        goal(convergent(exp(-jumpy(h) * t), near=h)),
        refuses="not a power, an",
    ),
    Case(
        "a pace that jumps", Converge(), goal(convergent(l(jumpy(h) * t), near=h)), refuses="not a power, an"
    ),
    by(
        convergent(jumpy(h) * f(t), near=h),
        "a multiple that jumps",
        convergent(f(t), near=h),
        refuses="the multiple may jump",
    ),
    Case(
        "a power that jumps", Converge(), goal(convergent(t ** jumpy(h), near=h)), refuses="not a power, an"
    ),
    Case(
        "over a floor that may rest",
        Converge(),
        goal(convergent(floor(a * t) ** -2)),
        refuses="not a power, an",
    ),
]


@pytest.mark.parametrize("case", CASES, ids=str)
def test_rule(case):
    case.check()


def power_and_rate(sample, variable):
    power = sample.pick(1, 0, -1, -3 * HALF, -2, b)
    return variable**power * sample.pick(1, exp(sample.pick(a, -p, -1) * variable))


@sampled(50)
def test_converge_against_numbers(sample):
    variable = sample.pick(t, k)
    body = power_and_rate(sample, variable) + sample.pick(0, 1) * power_and_rate(sample, variable)
    claim = Convergent(term(tail(body)))
    return sample.proves_only_truth(Converge(), sample.pick(claim, Near.of(claim, a, a)))


@sampled(30)
def test_dominate_against_numbers(sample):
    variable = sample.pick(t, k)
    bound = variable ** sample.pick(0, -1, -2, -2) * sample.pick(1, exp(-variable))
    body = bound * sample.pick(1, -1, a, 1 / variable, variable, -variable, log(2), exp(-variable))
    bound = (Sum if variable.whole else Integral)(bound, (variable, 1, oo))
    return sample.proves_only_truth(Dominate(term(bound)), Convergent(term(bound.func(body, *bound.limits))))


@sampled(30)
def test_exhaust_against_numbers(sample):
    rate = sample.pick(a, -p, -1)
    body = sample.pick(1, -1, a) * exp(rate * t)
    whole, value = term(tail(body)), term(-body.subs(t, 1) / rate)
    tends = Tends(partial_limit(whole), value)
    facts = sample.pinned().assume(*[tends] * holds(tends, sample.point))
    return sample.proves_only_truth(Exhaust(value, sample.pick(False, True)), Convergent(whole), facts)


@sampled(50)
def test_converge_against_life_tables(sample):
    variable = sample.pick(t, k)
    claim = Convergent(term(tail(sample.surviving(variable))))
    return sample.proves_only_truth(Converge(), sample.pick(claim, Near.of(claim, a, a)))


@sampled(40)
def test_nearby_against_numbers(sample):
    claim = around(h + sample.pick(t, t * h, t**2) + sample.number() > 0, a)
    return sample.proves_only_truth(Nearby(sample.pick(ONE, ONE / 4)), claim)
