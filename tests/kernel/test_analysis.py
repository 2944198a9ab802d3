"""The rules about integrals, sums, products and derivatives."""

import pytest
from sympy import (
    Abs,
    Eq,
    Integral,
    Limit,
    Ne,
    Piecewise,
    Product,
    Rational,
    Sum,
    exp,
    floor,
    log,
    oo,
    sqrt,
)

from symbolic_pensions import forall
from symbolic_pensions.kernel.analysis import (
    Congruent,
    Differentiate,
    Fundamental,
    Regroup,
    Split,
    Termwise,
    Unbroken,
)
from symbolic_pensions.kernel.breaks import SMOOTH
from symbolic_pensions.kernel.terms import (
    Area,
    AtLeast,
    Convergent,
    Equal,
    Every,
    Given,
    Greater,
    HasLimit,
    Prod,
    Total,
    Unequal,
)
from symbolic_pensions.kernel.values import Floor, derived, require
from tests.kernel.oracle import holds, value
from tests.kernel.samples import HALF, sampled
from tests.kernel.support import (
    ONE,
    ZERO,
    Case,
    a,
    b,
    bent,
    djumpy,
    dl,
    equal,
    f,
    formula,
    g,
    goal,
    graded_at_least,
    j,
    jumpy,
    k,
    l,
    m,
    n,
    p,
    s,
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
LINEAR = law(Eq(l(t), 2 - t), 0, 1)
FALLING = Every.of(Given(graded_at_least(SMOOTH, l, t), Equal(dl(t), -1)), t, -oo, oo)

FUNDAMENTAL = [
    Case("a product", Fundamental(area(t * f(t))), goal(Equal(area(f(t) + t * DF), b * f(b) - a * f(a)))),
    Case("a kink at an end", Fundamental(area(Abs(t), 0, 1)), ANY),
    Case(
        "a telescope",
        Fundamental(total(1 / k)),
        goal(Equal(total(1 / (k + 1) - 1 / k), 1 / (n + 1) - 1), n >= 0),
    ),
    Case("to infinity", Fundamental(area(exp(-t), 0, oo)), ANY),
    Case(
        "a kink inside",
        Fundamental(area(Abs(t), -1, 1)),
        goal(Equal(area(Piecewise((1, t > 0), (-1, True)), -1, 1))),
    ),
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
    Case("a life table", Fundamental(area(l(x + t))), goal(Equal(area(dl(x + t)), l(x + b) - l(x + a)))),
    Case("a life table to infinity", Fundamental(area(l(t), a, oo)), ANY),
    Case("a continuous function", Fundamental(area(t * bent(a - p * t))), ANY),
    Case("a sum of them", Fundamental(area(Sum(bent(t + k), (k, 1, n)))), goal(p > 0, n >= 0)),
    Case("the integral of what jumps", Fundamental(area(Integral(jumpy(x), (x, 0, t)))), ANY),
    Case("a telescope of what jumps", Fundamental(total(jumpy(k))), goal(p > 0, n >= 0)),
    Case("a function that may jump", Fundamental(area(jumpy(t))), ANY, refuses="G may jump"),
    Case("the slope of a life table", Fundamental(area(dl(t))), ANY, refuses="G may jump"),
    Case("a floor", Fundamental(area(t * floor(t))), ANY, refuses="G may jump"),
    Case("a floor in an argument", Fundamental(area(l(floor(t)))), ANY, refuses="G may jump"),
    Case(
        "an argument that may rest on a kink",
        Fundamental(area(bent(x * t))),
        ANY,
        needs=graded_at_least(1, bent, x * v),
    ),
    Case(
        "endless kinks of a function",
        Fundamental(area(bent(f(t)))),
        ANY,
        needs=graded_at_least(1, bent, f(v)),
    ),
    Case("endless kinks of an Abs", Fundamental(area(Abs(f(t)))), ANY, needs=Unequal(f(v))),
    Case("the log of a table that ends", Fundamental(area(log(l(t)))), ANY, needs=Greater(l(v))),
    Case("a pole at a kink", Fundamental(area(1 / Abs(t), -1, 1)), ANY, needs=Unequal),
    Case(
        "a jump that moves under an integral",
        Fundamental(area(Integral(floor(s + t), (s, 0, 1)))),
        ANY,
        needs=Greater,
    ),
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
    Case("a floor inside a year", Congruent(), goal(Equal(area(floor(t), 0, 1), area(0, 0, 1)))),
    Case("a floor past the year", Congruent(), goal(Equal(area(floor(t), 0, 2), area(0, 0, 2))), needs=Equal),
    Case("but for the breaks", Congruent(), goal(Equal(area(dl(t)), area(-1)), FALLING)),
    Case(
        "a sum counts the breaks",
        Congruent(),
        goal(Equal(total(dl(k)), total(-1)), FALLING),
        needs=Equal(dl(w), -1),
    ),
    Case(
        "an argument that may rest on a break",
        Congruent(),
        goal(Equal(area(dl(x * t)), area(-1)), FALLING),
        needs=Equal(dl(x * v), -1),
    ),
    Case(
        "a constant at a break", Congruent(), goal(Equal(area(dl(t) + dl(x)), area(-2)), FALLING), needs=Equal
    ),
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
    Case("deaths", Termwise(), goal(AtLeast(area(-dl(t))), a <= b)),
    Case("but for the breaks", Termwise(), goal(Greater(area(-dl(t))), FALLING, a < b)),
    Case("a witness on a kink", Termwise((a,)), goal(Greater(area(l(t))), a < b, l(a) > 0)),
    Case(
        "a witness in a sum of what jumps", Termwise((ONE,)), goal(Greater(total(-dl(k))), n > 0, dl(1) < 0)
    ),
    Case("a table that may have ended", Termwise(), goal(Greater(area(l(t))), a < b), needs=Greater(l(v))),
    Case("a spell with no deaths", Termwise(), goal(Greater(area(-dl(t))), a < b), needs=Greater(-dl(v))),
    Case(
        "a sum counts the breaks",
        Termwise(),
        goal(Greater(total(-dl(k))), FALLING, n > 0),
        needs=Greater(-dl(w)),
    ),
    Case(
        "a witness where a function jumps",
        Termwise((a,)),
        goal(Greater(area(jumpy(t) ** 2))),
        refuses="bad witness",
    ),
    Case("a witness where a slope jumps", Termwise((b,)), goal(Greater(area(-dl(t)))), refuses="bad witness"),
    Case(
        "a witness where a floor jumps",
        Termwise((ONE,)),
        goal(Greater(area(floor(t), 0, 1))),
        refuses="bad witness",
    ),
]
DIFFERENTIATE = [
    on(Differentiate, "on a range", SAME, law(Eq(DF, g(t).diff(t)), a, b), a < b),
    on(Differentiate, "at one point", SAME, p > 0, a <= b, needs=b > a),
    on(Differentiate, "at a kink", law(Eq(f(t), Abs(t)), 0, 1), needs=Unequal(v)),
    on(Differentiate, "an order", POSITIVE, refuses="not an equation in a real variable"),
    on(Differentiate, "whole numbers", law(Eq(f(k), k), variable=k), refuses="not an equation in a real"),
    Case("not given", Differentiate(SAME), ANY, refuses="not a forall fact"),
    on(Differentiate, "between breaks", LINEAR, Eq(dl(x), -1), x >= 0, x <= 1, graded_at_least(SMOOTH, l, x)),
    on(Differentiate, "at an end that may be a break", LINEAR, Eq(dl(1), -1), needs=Eq(dl(1), -1)),
    on(Differentiate, "where a floor jumps", law(Eq(f(t), floor(t)), 0, 1), needs=Greater(v, Floor(v))),
    on(
        Differentiate,
        "an argument that may rest on a break",
        law(Eq(l(x * t), f(t)), 0, 1),
        needs=graded_at_least(1, l, x * v),
    ),
    on(
        Differentiate,
        "slopes that may diverge",
        law(Eq(f(t), Integral(g(s + t), (s, 0, oo)))),
        needs=Convergent(Area.of(derived(g, (1,))(t + v), t, ZERO, oo)),
    ),
]
REGROUP = [
    Case(
        "an integral by years",
        Regroup(area(f(t), x, x + n), ONE, n),
        goal(Equal(area(f(t), x, x + n), total(Integral(f(x + k + t), (t, 0, 1)), 0, n - 1)), n >= 0),
    ),
    Case(
        "a sum by years",
        Regroup(total(f(k), 0, m * n - 1), m, n),
        goal(
            Equal(total(f(k), 0, m * n - 1), total(Sum(f(k * m + j), (j, 0, m - 1)), 0, n - 1)), m > 0, n >= 0
        ),
    ),
    Case(
        "for life",
        Regroup(area(l(t), x, oo), p),
        goal(Convergent(total(Integral(l(k * p + t), (t, x, x + p)), 0, oo))),
    ),
    Case("a series", Regroup(total(l(k), 1, oo), m), goal(p > 0, m > 0)),
    Case("a period of 0", Regroup(area(l(t), 0, oo), x), goal(p > 0, x >= 0), needs=Greater(x)),
    Case("a senseless period", Regroup(area(l(t), 0, oo), x**-2), ANY, needs=Ne(x, 0)),
    Case("a senseless count", Regroup(area(f(t), 0, 1), ONE, Floor(1 / x)), ANY, needs=Ne(x, 0)),
    Case("a negative count", Regroup(area(f(t), 0, n), ONE, n), ANY, needs=AtLeast(n)),
    Case("a part left over", Regroup(area(f(t), 0, x), ONE, n), goal(p > 0, n >= 0), needs=Equal(x, n)),
    Case("a term left over", Regroup(total(f(k), 0, 6), 2 * ONE, 3 * ONE), ANY, needs=Equal(7, 6)),
    Case("no convergence", Regroup(area(f(t), 0, oo), ONE), ANY, needs=Convergent(area(f(t), 0, oo))),
    Case("a pole", Regroup(area(1 / t, -1, 1), ONE, 2 * ONE), ANY, needs=Unequal(v)),
    Case("a product", Regroup(prod(f(k)), ONE, n), ANY, refuses="not an integral or a sum"),
    Case(
        "a sum by halves", Regroup(total(f(k)), HALF, 2 * n), ANY, refuses="the period is not a whole number"
    ),
    Case("half a period", Regroup(area(f(t), 0, 1), 2 * ONE, HALF), ANY, refuses="the count is not a whole"),
    Case("a finite range for ever", Regroup(area(f(t)), ONE), ANY, refuses="the count does not fit"),
    Case(
        "an infinite range cut short", Regroup(area(l(t), 0, oo), ONE, n), ANY, refuses="count does not fit"
    ),
]


def unbroken(name, fact, point=HALF, claim=p > 0, *facts, **expected):
    return Case(name, Unbroken(fact, point), goal(claim, fact, *facts), **expected)


YEAR = law(Eq(l(n + t), (1 - t) * l(n) + t * l(n + 1)), 0, 1)
UNBROKEN = [
    unbroken("inside a year", YEAR, x, graded_at_least(SMOOTH, l, n + x), x > 0, x < 1),
    unbroken("backwards", law(Eq(jumpy(1 - 2 * t), f(t)), 0, 1), HALF, graded_at_least(SMOOTH, jumpy, ZERO)),
    unbroken("at another age", YEAR, HALF, graded_at_least(1, l, HALF), needs=graded_at_least(1, l, HALF)),
    unbroken("at the start", YEAR, ZERO, needs=Greater(0, 0)),
    unbroken("at the end", YEAR, ONE, needs=Greater(1, 1)),
    unbroken("a senseless point", law(Eq(bent(t), t)), 1 / x, needs=Ne(x, 0)),
    unbroken("a formula with a kink", law(Eq(bent(t), Abs(t)), -1, 1), ZERO, needs=Unequal(v)),
    unbroken("a formula with a jump", law(Eq(jumpy(t), STEP)), refuses="not smooth"),
    unbroken("a formula with a floor", law(Eq(jumpy(t), floor(t))), refuses="not smooth"),
    unbroken("another function with breaks", law(Eq(bent(t), l(t))), refuses="not smooth"),
    unbroken("the integral of a kink", law(Eq(bent(t), Integral(Abs(x), (x, 0, t)))), refuses="not smooth"),
    unbroken("the integral of a table", law(Eq(bent(t), Integral(l(x), (x, 0, t)))), refuses="not smooth"),
    unbroken("an argument that turns", law(Eq(bent(t**2), t**2)), ZERO, refuses="of a linear argument"),
    unbroken("an argument that may rest", law(Eq(bent(x * t), 0)), refuses="of a linear argument"),
    unbroken("a derivative", law(Eq(djumpy(t), 0)), refuses="not a function of a linear"),
    unbroken("a multiple that may be 0", law(Eq(x * bent(t), 0)), refuses="not a function of a linear"),
    unbroken("whole ages", law(Eq(bent(k), k), variable=k), refuses="not an equation in a real"),
    unbroken("an order", law(bent(t) >= t), refuses="not an equation in a real"),
    Case("not given", Unbroken(YEAR, HALF), ANY, refuses="not a forall fact"),
    unbroken("a smooth function", law(Eq(f(t), t)), refuses="not a function of a linear"),
]
CASES = [*FUNDAMENTAL, *SPLIT, *CONGRUENT, *TERMWISE, *DIFFERENTIATE, *REGROUP, *UNBROKEN]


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
    return sample.adds_only_truth(Split(whole, sample.index() if variable.whole else sample.end()))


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
def test_fundamental_against_functions_with_breaks(sample):
    body = sample.pick(
        lambda: sample.continuous(t) * sample.continuous(t),
        lambda: sample.broken(t),
        lambda: Integral(sample.broken(s), (s, 0, t)),
    )
    return sample.adds_only_truth(Fundamental(area(body, *sample.span(t)[1:])))


@sampled(30)
def test_regroup_against_numbers(sample):
    kind, variable, start = sample.pick((Area, t, sample.end()), (Total, k, sample.index()))
    period, count = sample.pick(ONE, 2 * ONE, m, p), sample.pick(n, n, 2 * ONE, None)
    if count is None:
        body, end = l(variable + sample.pick(a, b)) * sample.pick(1, variable), oo
    else:
        body, end = (
            sample.broken(variable),
            start + count * period - sample.pick(*[int(variable.whole)] * 3, 2),
        )
    return sample.adds_only_truth(Regroup(kind.of(term(body), variable, start, end), period, count))


def piece_of(sample, function, lower):
    """The fact that the function is a straight line for half a year. Where it is not, there is no sample."""
    start, pace = (Rational(sample.point[function].derivative(n, value(lower, sample.point))) for n in (0, 1))
    fact = law(equal(function(t), start + pace * (t - lower)), lower, lower + HALF)
    require(holds(fact, sample.point), "it is not straight")
    return fact


@sampled(30)
def test_unbroken_against_numbers(sample):
    lower = sample.end()
    fact = piece_of(sample, l, lower)
    rule = Unbroken(fact, lower + sample.pick(ZERO, HALF / 2, HALF))
    return sample.adds_only_truth(rule, sample.pinned().assume(fact))


@sampled(20)
def test_differentiate_against_life_tables(sample):
    fact = piece_of(sample, l, sample.end())
    return sample.adds_only_truth(Differentiate(fact), sample.pinned().assume(fact))


def slope_between_breaks(sample, lower):
    """A fact that gives the slope of the table for half a year, but for the ends, and that slope."""
    result = Differentiate(piece_of(sample, l, lower)).result
    return sample.pinned().assume(result), result.body.args[1].args[1]


@sampled(30)
def test_congruent_against_life_tables(sample):
    start = sample.pick(m, n)
    facts, pace = slope_between_breaks(sample, start - HALF)
    kind, variable, *ends = sample.pick(
        (Area, t, start - HALF, start), (Area, t, start - 1, start), (Total, k, start, start)
    )
    sides = (kind.of(body, variable, *ends) for body in (dl(variable), pace))
    return sample.proves_only_truth(Congruent(), Equal(*sides), facts)


@sampled(40)
def test_termwise_against_life_tables(sample):
    start = sample.pick(m, n) - 1
    facts, _ = slope_between_breaks(sample, start - HALF)
    kind, variable, *ends = sample.pick(
        (Area, t, start - HALF, start), (Area, t, start, start + HALF), (Total, k, start, start)
    )
    whole = kind.of(sample.pick(l(variable), -dl(variable)), variable, *ends)
    facts = facts.assume(*(sample.truth(whole.at(end), ZERO) for end in ends))
    return sample.proves_only_truth(
        Termwise(sample.pick((), tuple(ends))), sample.pick(Greater, Greater, AtLeast)(whole), facts
    )
