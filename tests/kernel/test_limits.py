"""The rules about limits."""

import pytest
from sympy import Abs, Eq, Integral, Limit, Ne, Piecewise, Product, Sum, exp, floor, log, oo, sqrt

from symbolic_pensions import converges, smooth_at
from symbolic_pensions.kernel.limits import (
    Continuous,
    Decay,
    Evaluate,
    Eventually,
    Hopital,
    Improper,
    Known,
    Move,
    Unbounded,
)
from symbolic_pensions.kernel.terms import (
    AtLeast,
    Branch,
    Convergent,
    Equal,
    Greater,
    HasLimit,
    Lim,
    Near,
    Tends,
    Unequal,
    subterms,
)
from symbolic_pensions.kernel.values import Applied, Floor, derived
from tests.kernel.samples import HALF, sampled
from tests.kernel.support import (
    ONE,
    ZERO,
    Case,
    a,
    b,
    bent,
    dl,
    f,
    g,
    goal,
    graded_at_least,
    jumpy,
    k,
    l,
    n,
    p,
    t,
    term,
    v,
    x,
    y,
)


def limit(body, point=0, side="+-", variable=x):
    return term(Limit(body, variable, point, side))


def far(body, variable=x):
    return limit(body, oo, "-", variable)


def tends(limit, value, *facts):
    return goal(Tends(limit, oo if value == oo else term(value)), *facts)


FADING = Tends(far(f(x)), ZERO)
STEP = Piecewise((1, x > 0), (0, True))
GROWTH = limit((exp(x) - 1) / x)
WHOLE = Integral(f(t), (t, 0, oo))
QUOTIENT = limit((l(a + x) - l(a)) / x)

EVALUATE = [
    Case("a value", Evaluate(limit(f(x)), f(0)), goal(Equal(limit(f(x)), f(0)))),
    Case("a wrong value", Evaluate(limit(f(x)), ONE), goal(p > 0), needs=Tends(limit(f(x)), ONE)),
    Case("infinity", Evaluate(far(x), oo), goal(p > 0), refuses="not a finite limit"),
    Case("an integral", Evaluate(term(WHOLE), ONE), goal(p > 0), refuses="not a finite limit"),
]
KNOWN = [
    Case("it exists", Known(), tends(far(f(x)), a, HasLimit(far(f(x))), Equal(far(f(x)), a))),
    Case("another value", Known(), tends(far(f(x)), a, HasLimit(far(f(x)))), needs=Equal(far(f(x)), a)),
    Case(
        "the other side", Known(), tends(limit(STEP), 1, HasLimit(limit(STEP, 0, "+"))), refuses="not known"
    ),
    Case("infinity", Known(), tends(far(x), oo), refuses="not a finite limit"),
    Case("a relation", Known(), goal(x > 0), refuses="not a finite limit"),
]
BY_PARTS = Continuous(((far(f(x)), ZERO),))
CONTINUOUS = [
    Case("at a point", Continuous(), tends(limit(Integral(f(t), (t, a, x)), a), 0)),
    Case("in its parts", BY_PARTS, tends(far(exp(f(x))), 1, FADING)),
    Case("another value", Continuous(), tends(limit(f(x)), 1), needs=Eq(f(0), 1)),
    Case("a pole", Continuous(), tends(limit(1 / x, a), 1 / a), needs=Ne(a, 0)),
    Case("a jump", Continuous(), tends(limit(STEP), 0), needs=Unequal(0)),
    Case("under an infinite integral", Continuous(), tends(limit(WHOLE.subs(f(t), f(x * t))), 0), needs=Near),
    Case("a part's limit", BY_PARTS, tends(far(exp(f(x))), 1), needs=FADING),
    Case("a pole in a part", Continuous(((far(f(x)), a),)), tends(far(1 / f(x)), 1 / a), needs=Ne(a, 0)),
    Case("a senseless value", Continuous(((far(f(x)), 1 / a),)), tends(far(f(x)), 0), needs=Ne(a, 0)),
    Case("a floor", Continuous(), tends(limit(floor(x)), 0), needs=Greater(0, Floor(ZERO))),
    Case("x itself at infinity", BY_PARTS, tends(far(x * f(x)), 0, FADING), refuses="left over"),
    Case("a part at another point", BY_PARTS, tends(limit(f(x)), 0, FADING), refuses="another limit"),
    Case("an infinite part", Continuous(((far(x), oo),)), tends(far(1 / x), 0), refuses="another limit"),
    Case("a life table", Continuous(), tends(limit(l(x) * bent(2 * x), a), l(a) * bent(2 * a))),
    Case("a sum of them", Continuous(), tends(limit(Sum(l(x + k), (k, 0, 2))), l(0) + l(1) + l(2))),
    Case("between breaks", Continuous(), tends(limit(jumpy(x), a), jumpy(a), smooth_at(jumpy, a))),
    Case("a floor inside a year", Continuous(), tends(limit(floor(x), HALF), 0)),
    Case(
        "a function that may jump",
        Continuous(),
        tends(limit(jumpy(x), a), jumpy(a)),
        needs=graded_at_least(1, jumpy, a),
    ),
    Case(
        "a slope that may jump",
        Continuous(),
        tends(limit(dl(x), a, "-"), dl(a)),
        needs=graded_at_least(2, l, a),
    ),
    Case(
        "a jump inside a table",
        Continuous(),
        tends(limit(l(jumpy(x))), l(jumpy(0))),
        needs=graded_at_least(1, jumpy, ZERO),
    ),
    Case(
        "a jump in a part",
        BY_PARTS,
        tends(far(jumpy(f(x))), jumpy(0), FADING),
        needs=graded_at_least(1, jumpy, ZERO),
    ),
    Case("a table that may have ended", Continuous(), tends(limit(1 / l(x), a), 1), needs=Unequal(l(a))),
]
HOPITAL = [
    Case("first order", Hopital(limit(x), 1), tends(GROWTH, 1)),
    Case("second order", Hopital(limit(x**2), 2), tends(limit((exp(x) - 1 - x) / x**2), HALF)),
    Case("another value", Hopital(limit(x), 1), tends(GROWTH, 2), needs=Equal(1, 2)),
    Case("the top is not 0", Hopital(limit(x), 1), tends(limit(exp(x) / x), 1), needs=Equal(1)),
    Case("the bottom is not 0", Hopital(limit(x + 1), 1), tends(limit(x / (x + 1)), 1), needs=Equal(1)),
    Case(
        "too low an order",
        Hopital(limit(x**2), 1),
        tends(limit((f(x) - f(0)) ** 2 / x**2), 7),
        needs=Unequal(0),
    ),
    Case("a kink", Hopital(limit(x), 1), tends(limit(Abs(x) / x), -1), needs=Unequal(0)),
    Case("at infinity", Hopital(far(x), 1), tends(far(f(x) / x), 1), refuses="not a finite point"),
    Case("order 0", Hopital(limit(x), 0), tends(GROWTH, 1), refuses="not a finite point"),
    Case("a denominator of 0", Hopital(limit(0), 1), tends(GROWTH, 1), refuses="not this quotient"),
    Case("between breaks", Hopital(limit(x), 1), tends(QUOTIENT, dl(a), smooth_at(l, a))),
    Case("at a break", Hopital(limit(x), 1), tends(QUOTIENT, dl(a)), needs=graded_at_least(1, l, a)),
    Case(
        "a second difference",
        Hopital(limit(x), 1),
        tends(limit((l(a + x) + l(a - x) - 2 * l(a)) / x, 0, "+"), 0),
        needs=graded_at_least(1, l, a),
    ),
    Case(
        "one derivative is not two",
        Hopital(limit(x**2), 2),
        tends(limit((l(a + x) - l(a) - x * dl(a)) / x**2), 0, graded_at_least(1, l, a)),
        needs=graded_at_least(2, l, a),
    ),
    Case(
        "the integral of what jumps",
        Hopital(limit(x), 1),
        tends(limit(Integral(jumpy(t), (t, 0, x)) / x), jumpy(0)),
        needs=graded_at_least(1, jumpy, ZERO),
    ),
]
RIGHT, ONE_RIGHT = limit(STEP, 0, "+"), limit(1, 0, "+")
CAPPED = Piecewise((1, x < 1), (2, True))
SIGNED = Eventually(limit(f(x)), positive=((limit(f(x)), f(0)),))
EVENTUALLY = [
    Case("from one side", Eventually(ONE_RIGHT), tends(RIGHT, 1)),
    Case("within a margin", Eventually(limit(1), ONE), tends(limit(CAPPED), 1)),
    Case("past a margin", Eventually(far(2), ONE), tends(far(CAPPED), 2)),
    Case("a squeeze", Eventually(far(1 / x), ONE, squeeze=True), tends(far(1 + 1 / (x + 1)), 1)),
    Case("a positive part", SIGNED, tends(limit(Abs(f(x))), f(0), f(0) > 0)),
    Case("from both sides", Eventually(limit(1)), tends(limit(STEP), 1), needs=Equal),
    Case("from the wrong side", Eventually(limit(1, 0, "-")), tends(limit(STEP, 0, "-"), 1), needs=Equal),
    Case(
        "a senseless part",
        Eventually(far(2), positive=((far(1 / y), ONE),)),
        tends(far(2), 2),
        needs=Ne(y, 0),
    ),
    Case(
        "a value that is the limit itself", Evaluate(far(f(x)), far(f(x))), tends(far(2), 2), needs=HasLimit
    ),
    Case(
        "a test that drops out",
        Continuous(((far(1 / x), ZERO),)),
        tends(Lim.of(Branch(Greater(f(1 / x) + 1, f(1 / x)), ONE, ZERO), x, oo, -ONE), 1),
        refuses="the body changes",
    ),
    Case("no margin", Eventually(limit(1), ZERO), tends(limit(f(x)), 1), needs=Greater(0)),
    Case("a senseless margin", Eventually(far(2), 1 / y), tends(far(2), 2), needs=Ne(y, 0)),
    Case(
        "a senseless body",
        Eventually(limit(x)),
        tends(limit(sqrt(x) * (sqrt(x) + 1) - sqrt(x)), 0),
        needs=AtLeast,
    ),
    Case("the other's limit", Eventually(ONE_RIGHT), tends(RIGHT, 2), needs=Tends(ONE_RIGHT, 2 * ONE)),
    Case(
        "a squeeze from above only", Eventually(far(0), ONE, squeeze=True), tends(far(-x), 0), needs=AtLeast
    ),
    Case("a part that tends to 0", SIGNED, tends(limit(Abs(f(x))), f(0), f(0) >= 0), needs=f(0) > 0),
    Case("another point", Eventually(limit(x, 1)), tends(limit(x), 1), refuses="another limit"),
    Case(
        "an infinite part",
        Eventually(far(1), None, ((far(x), oo),)),
        tends(far(1), 1),
        refuses="not a finite",
    ),
]
MOVE = [
    Case("a shift", Move(-a), tends(far(f(x + a)), 0, FADING)),
    Case("a reciprocal", Move(), tends(far(f(1 / x)), f(0))),
    Case("from above", Move(), tends(far(g(x)), 0), needs=Tends(limit(g(1 / x), 0, "+"), ZERO)),
    Case("a senseless shift", Move(1 / y), tends(far(1), 1), needs=Ne(y, 0)),
    Case("a sequence by a half", Move(HALF), tends(far(f(n), n), 0), refuses="not a whole number"),
    Case("at a finite point", Move(ONE), tends(limit(x), 1), refuses="not a limit at infinity"),
]
DECAY = [
    Case("powers and exponentials", Decay(ZERO), tends(far(x**5 * exp(-p * x) + 1 / sqrt(x)), 0)),
    Case("a rate that may be 0", Decay(ZERO), tends(far(exp(-a * x)), 0, a >= 0), needs=Greater(0, -a)),
    Case("a constant", Decay(ZERO), tends(far(1 + exp(-x)), 0), needs=Greater(0)),
    Case("a senseless margin", Decay(1 / y), tends(far(exp(-x)), 0), needs=Ne(y, 0)),
    Case("a senseless body", Decay(ZERO), tends(far(exp(-x) * log(y)), 0), needs=y > 0),
    Case("an arbitrary factor", Decay(ZERO), tends(far(f(x) * exp(-x)), 0), refuses="not a power, an"),
    Case("another exponent", Decay(ZERO), tends(far(exp(-1 / x)), 0), refuses="not a power, an"),
    Case("another value", Decay(ZERO), tends(far(exp(-x)), 1), refuses="not a limit of 0"),
    Case("at a finite point", Decay(ONE), tends(limit(exp(-x)), 0), refuses="not a limit of 0"),
    Case("a life table", Decay(ZERO), tends(far(x**3 * l(a + p * x) * exp(-b * x)), 0, b >= 0)),
    Case("floors", Decay(ZERO), tends(far(floor(x) * exp(-floor(x)) + l(floor(x))), 0)),
    Case("a table against growth", Decay(ZERO), tends(far(l(x) * exp(p * x)), 0), needs=AtLeast(0, p)),
    Case("a table read backwards", Decay(ZERO), tends(far(l(a * x)), 0, a >= 0), needs=Greater(a)),
    Case("a floor grows", Decay(ZERO), tends(far(floor(x) / x), 0), needs=Greater(0, 0)),
    Case(
        "a fraction of a year does not decay",
        Decay(ZERO),
        tends(far(exp(floor(x) - x)), 0),
        needs=Greater(0, 0),
    ),
    Case("deaths may come in spikes", Decay(ZERO), tends(far(dl(x)), 0), refuses="not a power, an"),
    Case("over a table", Decay(ZERO), tends(far(exp(-x) / l(x)), 0), refuses="not a power, an"),
    Case("a table at a bounded age", Decay(ZERO), tends(far(l(1 / x)), 0), refuses="not a power, an"),
    Case("a continuous function", Decay(ZERO), tends(far(bent(x) * exp(-x)), 0), refuses="not a power, an"),
]
PARTIAL = far(Integral(f(t), (t, 0, x + 1)))
IMPROPER = [
    Case("an integral", Improper(), tends(PARTIAL, WHOLE, converges(WHOLE))),
    Case("a series", Improper(), tends(far(Sum(k**-2, (k, 1, n)), n), Sum(k**-2, (k, 1, oo)))),
    Case("it may diverge", Improper(), tends(PARTIAL, 1), needs=Convergent),
    Case("another value", Improper(), tends(PARTIAL, 1, converges(WHOLE)), needs=Equal),
    Case("a senseless end", Improper(), tends(far(Integral(f(t), (t, 0, x + 1 / y))), 1), needs=Ne(y, 0)),
    Case("x in the body", Improper(), tends(far(Integral(f(t / x), (t, 0, x))), 1), refuses="left over"),
    Case("an end that falls", Improper(), tends(far(Integral(f(t), (t, 0, -x))), 1), refuses="left over"),
    Case(
        "a real end of a sum",
        Improper(),
        tends(far(Sum(k**-2, (k, 1, x))), 1),
        refuses="does not end at a whole",
    ),
    Case("a product", Improper(), tends(far(Product(f(k), (k, 1, n)), n), 1), refuses="not a growing range"),
    Case("at a finite point", Improper(), tends(limit(Integral(t, (t, 0, x))), 1), refuses="not a growing"),
]
UNBOUNDED = [
    Case("growth", Unbounded(), tends(far(exp(x)), oo)),
    Case("a pole from above", Unbounded(), tends(limit(1 / x, 0, "+"), oo)),
    Case("a pole from both sides", Unbounded(), tends(limit(1 / x), oo), needs=Greater(1 / v)),
    Case("a constant", Unbounded(), tends(far(1), oo), needs=Tends(far(1), ZERO)),
    Case("no margin", Unbounded(ZERO), tends(limit(1 / x), oo), needs=Greater(0)),
    Case("a senseless body", Unbounded(), tends(far(exp(x) / y**2), oo), needs=Ne(y, 0)),
    Case("like one that may be negative", Unbounded(like=(far(x), ONE)), tends(far(x), oo), needs=Greater(v)),
    Case("a multiple of another", Unbounded(like=(far(exp(x)), p)), tends(far(p * exp(x)), oo)),
    Case("a negative ratio", Unbounded(like=(far(exp(x)), a)), tends(far(a * exp(x)), oo), needs=a > 0),
    Case("a senseless ratio", Unbounded(like=(far(exp(x)), y**-2)), tends(far(exp(x)), oo), needs=Ne(y, 0)),
    Case(
        "a wrong ratio", Unbounded(like=(far(exp(x)), ONE)), tends(far(1), oo), needs=Tends(far(exp(-x)), ONE)
    ),
    Case("like a constant", Unbounded(like=(far(1), ONE)), tends(far(1), oo), needs=Tends(far(1), ZERO)),
    Case("like one elsewhere", Unbounded(like=(limit(x), ONE)), tends(far(x), oo), refuses="another limit"),
    Case("a finite value", Unbounded(), tends(far(exp(x)), 0), refuses="not an infinite limit"),
]
CASES = [*EVALUATE, *KNOWN, *CONTINUOUS, *HOPITAL, *EVENTUALLY, *MOVE, *DECAY, *IMPROPER, *UNBOUNDED]


@pytest.mark.parametrize("case", CASES, ids=str)
def test_rule(case):
    case.check()


def approach(sample, body, point):
    return Lim.of(term(body), x, point, sample.pick(-ONE, ZERO, ONE))


def fading(sample):
    return x ** sample.pick(2, 0, -1, -2) * exp(sample.pick(0, a, -p, -1) * x) * sample.number()


@sampled(20)
def test_evaluate_against_numbers(sample):
    near = approach(sample, sample.kinked(x), a)
    return sample.adds_only_truth(Evaluate(near, near.at(sample.pick(a, a, b))))


@sampled(20)
def test_known_against_numbers(sample):
    near = approach(sample, sample.smooth(x, depth=1), a)
    facts = sample.context().assume(HasLimit(near), Equal(near, near.at(a)))
    return sample.proves_only_truth(Known(), Tends(near, near.at(sample.pick(a, b))), facts)


@sampled(40)
def test_continuous_against_numbers(sample):
    point = sample.end()
    near = approach(sample, sample.pick(lambda: sample.kinked(x), lambda: sample.partial(x, depth=1)), point)
    return sample.proves_only_truth(Continuous(), Tends(near, near.at(point)))


@sampled(30)
def test_hopital_against_numbers(sample):
    factor, order = sample.smooth(x, depth=1), sample.pick(1, 1, 2)
    vanishing = sample.pick(exp(x - a) - 1, log(1 + x - a), Abs(x - a), exp(x - a))
    near = approach(sample, factor * (vanishing / (x - a)) ** order, a)
    claim = Tends(near, sample.pick(1, 1, 1, -1) * factor.subs(x, a))
    return sample.proves_only_truth(Hopital(Lim.of((x - a) ** order, x, *near.ends), order), claim)


@sampled(30)
def test_eventually_against_numbers(sample):
    first, second = (sample.smooth(x, depth=0) for _ in range(2))
    near = approach(sample, Piecewise((first, x > sample.pick(a, b)), (second, True)), a)
    other = Lim.of(sample.pick(first, second), x, *near.ends)
    return sample.proves_only_truth(Eventually(other, sample.pick(None, HALF, p)), Tends(near, other.at(a)))


@sampled(25)
def test_move_against_numbers(sample):
    smooth = sample.smooth(x, depth=1)
    if sample.pick(True, False):
        return sample.proves_only_truth(Move(sample.end()), Tends(far(fading(sample)), ZERO))
    return sample.proves_only_truth(
        Move(), Tends(far(smooth.subs(x, 1 / x)), smooth.subs(x, sample.pick(0, 0, 1)))
    )


@sampled(40)
def test_decay_against_numbers(sample):
    body = fading(sample) + sample.pick(0, lambda: fading(sample))
    return sample.proves_only_truth(Decay(sample.pick(ZERO, p)), Tends(far(body), ZERO))


@sampled(20)
def test_improper_against_numbers(sample):
    kind, variable, end = sample.pick((Integral, t, x), (Sum, k, n))
    body = sample.linear(variable).subs(n, 1) * exp(sample.pick(a, -p) * variable)
    partial, whole = (kind(body, (variable, 0, upper)) for upper in (end + sample.pick(0, 1), oo))
    return sample.proves_only_truth(Improper(), Tends(far(partial, end), term(whole) + sample.pick(0, 0, 1)))


@sampled(30)
def test_unbounded_against_numbers(sample):
    number = sample.number()
    near = approach(sample, number / (x - sample.pick(a, a, b)) ** sample.pick(1, 2), a)
    like = sample.pick(None, (Lim.of(1 / (x - a) ** sample.pick(1, 2), x, *near.ends), number))
    return sample.proves_only_truth(Unbounded(like=like), Tends(near, oo))


@sampled(40)
def test_continuous_against_functions_with_breaks(sample):
    near = approach(sample, sample.broken(x), sample.pick(a, a, a + HALF / 2))
    places = (part.args[0] for part in subterms(near.at(near.ends[0]), Applied))
    return sample.proves_only_truth(Continuous(), Tends(near, near.at(near.ends[0])), sample.graded(*places))


@sampled(40)
def test_hopital_against_functions_with_breaks(sample):
    function, side = sample.pick(l, bent, jumpy), sample.pick(1, -1)
    near = approach(sample, (function(a + side * x) - function(a)) / x, ZERO)
    claim = Tends(near, side * derived(function, (1,))(a))
    return sample.proves_only_truth(Hopital(Lim.of(x, x, *near.ends), 1), claim, sample.graded(a))


@sampled(40)
def test_decay_against_life_tables(sample):
    return sample.proves_only_truth(Decay(ZERO), Tends(far(sample.surviving(x)), ZERO))
