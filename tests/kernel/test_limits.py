"""The rules about limits."""

import pytest
from sympy import Abs, Eq, Integral, Limit, Ne, Piecewise, Product, Sum, exp, floor, log, oo, sqrt

from symbolic_pensions import converges, forall, smooth_at
from symbolic_pensions.kernel.limits import (
    Continuous,
    Decay,
    Evaluate,
    Eventually,
    Hopital,
    Improper,
    Known,
    Move,
    Ordered,
    Riemann,
    Unbounded,
)
from symbolic_pensions.kernel.terms import (
    Area,
    AtLeast,
    Branch,
    Convergent,
    Equal,
    Greater,
    HasLimit,
    Lim,
    Near,
    Some,
    Tends,
    Unequal,
    subterms,
)
from symbolic_pensions.kernel.values import Applied, Floor, arbitrary, derived
from tests.kernel.oracle import close, holds, value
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
    h,
    jumpy,
    k,
    l,
    m,
    n,
    p,
    plain_proof,
    s,
    t,
    term,
    v,
    w,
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
    Case("a sequence of a function's values", Move(-a, real=True), tends(far(f(n + a), n), 0, FADING)),
    Case(
        "a function by a sequence", Move(ZERO), tends(far(f(x)), 0, Tends(far(f(n), n), ZERO)), needs=FADING
    ),
    Case(
        "a sign that alternates",
        Move(ZERO, real=True),
        tends(far((-HALF) ** n, n), 0),
        needs=Tends(far((-HALF) ** x), ZERO),
    ),
    *(
        Case(name, Move(ZERO, real=True), tends(far(body, n), 0), refuses="the body needs a whole number")
        for name, body in {
            "a real end of a sum": Sum(f(k), (k, 0, n)),
            "a real end of a product": Product(f(k), (k, 0, n)),
            "a function of whole numbers": arbitrary("count", whole=True)(n),
        }.items()
    ),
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
    Case("a base of either sign", Decay(ZERO), tends(far(n**2 * a**n, n), 0, a > -1, a < 1)),
    Case("a base that may be 1", Decay(ZERO), tends(far(a**n, n), 0, a > -1, a <= 1), needs=Greater(1, a)),
    Case("a base that may be -1", Decay(ZERO), tends(far(a**n, n), 0, a >= -1, a < 1), needs=a > -1),
    Case("an exponent that may rest", Decay(ZERO), tends(far(a ** (m * n), n), 0, m >= 0), needs=m > 0),
    Case("a base against growth", Decay(ZERO), tends(far(a**n * exp(p * n), n), 0), needs=AtLeast(0, p)),
    Case("over a power", Decay(ZERO), tends(far((-HALF) ** -n, n), 0), refuses="not a power, an"),
    Case("a base that moves", Decay(ZERO), tends(far((1 / n - 1) ** n, n), 0), refuses="not a power, an"),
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


def outline(curve, end=n, start=0):
    return Lim.of(Area.of(term(curve), s, term(start), end if end == oo else term(end)), h, ZERO, ONE)


def instalments(curve, end=n, first=0):
    return far(Sum(curve.subs({s: k / m, h: 1 / m}) / m, (k, first, end if end == oo else end * m - 1)), m)


def paid(name, curve, end, *facts, bound=(), **expected):
    """The sum of the curve's samples tends to its integral."""
    claim = tends(instalments(curve, end), Integral(curve.subs(h, 0), (s, 0, end)), *facts)
    return Case(name, Riemann(outline(curve, end), *bound), claim, **expected)


PLAIN, YEARS = Riemann(outline(f(s))), Integral(f(s), (s, 0, n))
RIEMANN = [
    paid("a term of years", l(a + s + h) * exp(-b * s), n, n >= 0),
    paid("for ever", exp(-p * s), oo, bound=(ONE, p)),
    paid("a term that may be negative", f(s), n, needs=n >= 0),
    paid("a senseless term", f(s), floor(1 / y) ** 2, needs=Ne(y, 0)),
    paid("a pole between the samples", 1 / (s**2 - 2), 2, needs=Unequal),
    paid("a pole as the step shrinks", s / (s + h), 1, needs=Unequal),
    paid("a power with no limit at a corner", h**s, 1, needs=Some),
    paid("a jump", jumpy(s), 1, refuses="F may jump"),
    paid("a jump as the step shrinks", floor(-h), 1, refuses="F may jump"),
    paid("weight that escapes to infinity", h * exp(-h * s), oo, needs=AtLeast),
    paid("a bound from above only", -2 * exp(-s), oo, needs=AtLeast),
    paid("a bound from below only", 2 * exp(-s), oo, needs=AtLeast),
    paid("a bound that does not fall", exp(-s), oo, bound=(ONE, ZERO), needs=Greater(0)),
    paid("a senseless size", exp(-s), oo, bound=(1 + y**-2, ONE), needs=Ne(y, 0)),
    paid("a senseless rate", exp(-s), oo, bound=(ONE, 1 / (1 + y**-2)), needs=Ne(y, 0)),
    Case("another value", PLAIN, tends(instalments(f(s)), 0, n >= 0), needs=Eq(YEARS, 0)),
    Case("another curve", PLAIN, tends(instalments(g(s)), YEARS, n >= 0), needs=Equal),
    Case(
        "another term", PLAIN, tends(instalments(f(s), 2 * n), YEARS, n >= 0), needs=Equal(2 * n * w, n * w)
    ),
    Case("a senseless sum", PLAIN, tends(instalments(f(s) / y), YEARS, n >= 0), needs=Ne(y, 0)),
    Case("a later start", PLAIN, tends(instalments(f(s), first=m), YEARS), refuses="ranges do not match"),
    Case("a sum with no end", PLAIN, tends(instalments(f(s), oo), YEARS), refuses="ranges do not match"),
    *(
        Case(name, Riemann(other), tends(instalments(f(s)), YEARS), refuses="ranges do not match")
        for name, other in {
            "an integral from elsewhere": outline(f(s), start=1),
            "an integral with no end": outline(f(s), oo),
            "an end that moves with the step": outline(f(s), n + h),
        }.items()
    ),
    Case("a real m", PLAIN, tends(far(Sum(1 / x, (k, 0, n))), 0), refuses="not a sum and an integral"),
    Case("no sum", PLAIN, tends(far(1 / m, m), 0), refuses="not a sum and an integral"),
    Case("no integral", Riemann(limit(x)), tends(instalments(f(s)), 0), refuses="not a sum and an integral"),
]


def bounded(limit, *facts, below=True, relation=AtLeast):
    """The limit exists, and is to be at least a, or at most."""
    return goal(relation(limit, a) if below else relation(a, limit), HasLimit(limit), *facts)


ABOVE, AFTER = forall(f(t) > a, (t, 0, oo)), forall(f(t) >= a, (t, 0, 1))
ORDERED = [
    Case("at least", Ordered(ZERO), bounded(far(f(x)), ABOVE)),
    Case("at most", Ordered(ZERO), bounded(far(a - 1 / x), below=False)),
    Case("from one side", Ordered(ONE), bounded(limit(f(x), 0, "+"), AFTER)),
    Case("from both sides", Ordered(ONE), bounded(limit(f(x)), AFTER), needs=AtLeast(f(v), a)),
    Case("the other way", Ordered(ZERO), bounded(far(f(x)), ABOVE, below=False), needs=AtLeast(a, f(v))),
    Case("before the margin", Ordered(), bounded(far(f(x)), ABOVE), needs=AtLeast(f(v), a)),
    Case("no margin", Ordered(ZERO), bounded(limit(f(x))), needs=Greater(0)),
    Case("a senseless margin", Ordered(1 / y), bounded(far(a)), needs=Ne(y, 0)),
    Case("a senseless body", Ordered(), bounded(far(a + x**-2)), needs=Unequal(v)),
    Case("a variable in use", Ordered(), bounded(far(f(x)), AtLeast(f(v), a)), needs=AtLeast),
    Case("strictly", Ordered(ZERO), bounded(far(f(x)), ABOVE, relation=Greater), refuses="not a bound on"),
    Case(
        "it may not exist", Ordered(ZERO), goal(AtLeast(far(f(x)), a), ABOVE), refuses="a limit that exists"
    ),
]
CASES = [*EVALUATE, *KNOWN, *CONTINUOUS, *HOPITAL, *EVENTUALLY, *MOVE, *DECAY, *IMPROPER, *UNBOUNDED]
CASES += [*RIEMANN, *ORDERED]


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


@sampled(30)
def test_riemann_against_numbers(sample):
    rate, end = sample.pick(1, 2, a), sample.pick(1, 2, n, oo)
    curve = sample.pick(lambda: sample.smooth(s, h, depth=1), lambda: sample.continuous(s), floor(-h))
    curve = sample.pick(1, -1, h, 1 + h) * exp(-rate * s) if end == oo else curve
    near, whole = instalments(curve, end), term(Integral(curve.subs(h, sample.pick(0, 0, 0, 1)), (s, 0, end)))
    rule = Riemann(outline(curve, end), 2 * ONE, term(rate))
    if not all(map(plain_proof, rule.apply(goal(Tends(near, whole), *sample.pinned().facts)))):
        return False
    # The oracle cuts an infinite sum short, and cannot take m far. So the error in 1/m is extrapolated away.
    finite = instalments(curve, 20 if end == oo else end)
    coarse, fine = (value(finite.opened(m), {**sample.point, m: steps}) for steps in (100, 200))
    assert close(2 * fine - coarse, value(whole, sample.point), 1e-3)
    return True


@sampled(30)
def test_ordered_against_numbers(sample):
    body = Piecewise((sample.number() + x - a, x > a), (sample.number(), True))
    near = approach(sample, body, a)
    claim = sample.pick(AtLeast, AtLeast, Greater)(*[near, sample.number()][:: sample.pick(1, -1)])
    facts = sample.pinned().assume(*[HasLimit(near)] * holds(HasLimit(near), sample.point))
    return sample.proves_only_truth(Ordered(sample.pick(None, HALF, ZERO)), claim, facts)


@sampled(20)
def test_decay_against_bases_of_either_sign(sample):
    base = sample.pick(a / 2, b / 2, -HALF, -ONE)
    body = base ** (sample.pick(1, 2, -1, m) * k) * sample.pick(1, k, exp(k / 2), exp(-k / 2))
    if not all(map(plain_proof, Decay(ZERO).apply(tends(far(body, k), 0, *sample.pinned().facts)))):
        return False
    assert close(value(term(body), {**sample.point, k: 200}), 0)
    return True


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
