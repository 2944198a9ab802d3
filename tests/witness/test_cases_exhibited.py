"""A case is exhibited only if it is shown: far out, between samples, and with functions of the right kind.

Each row is a typed claim and its facts. The labels are model-labelled.
"""

from math import inf

import pytest
from sympy import Rational

from symbolic_pensions.parser import parse_problem
from symbolic_pensions.witness.counterexample import find_counterexample, find_example

TABLE = ("life_table(l)", "l(x) > 0")
UDD = (*TABLE, "uniform_deaths(l)", "integer(x)")
LEVEL_FORCE = (*TABLE, "constant_force(l)", "integer(x)")
DUE = "sum((1 + i)^-k*l(x + k), k, 0, oo)/l(x)"
NEXT_DUE = "sum((1 + i)^-k*l(x + 1 + k), k, 0, oo)/l(x + 1)"
INSURANCE = "sum((1 + i)^-(k + 1)*(l(x + k) - l(x + k + 1)), k, 0, oo)/l(x)"
AT_DEATH = "integral(-(1 + i)^-t*l'(x + t), t, 0, oo)/l(x)"
COMPLETE, CURTATE = "integral(l(x + t), t, 0, oo)/l(x)", "sum(l(x + k), k, 1, oo)/l(x)"
DE_MOIVRE = ("forall(l(x) = 100 - x, x, 0, 100)", "forall(l(x) = 0, x, 100, oo)")
STEP = "forall(b(x) = if(x >= 65, 1, 0), x)"


def refute(claim, *given, quick=False):
    problem = parse_problem(claim, given, {})
    return find_counterexample(problem.claim, problem.given, inf, quick=quick)


def example(*facts):
    problem = parse_problem(facts[0], facts[1:], {})
    return find_example([problem.claim, *problem.given], inf, quick=True)


def rows(*cases):
    return pytest.mark.parametrize("case", cases, ids=" | ".join)


@rows(
    ("c >= 36", "integer(k)", "forall(c >= k*0.99^k, k, 0, oo)"),
    ("c >= 65", "forall(c >= x*exp(-x/180), x, 0, oo)"),
    ("c >= 1", "forall(c >= 1/(1 + (x - 5000)^8), x, 0, oo)"),
    ("c >= 1", "forall(c >= x/(x + 10^30), x, 0, oo)"),
    ("c >= 1", "forall(c >= 1/(1 + 10^20*(x - 0.123456)^2), x, 0, 1)"),
    ("c >= 7", "integer(k)", "forall(c >= if(k = 123457, 7, 0), k, 0, oo)"),
    ("c <= 0", "forall(c*log(log(x)) < 1000, x, 3, oo)"),
    ("c >= 1", "forall(forall(c >= exp(-(x - 700)^2 - (y - 600)^2), y, 0, oo), x, 0, oo)"),
    ("limit(log(x)^3/x^0.02, x, oo) = 0",),
    ("limit(x^0.001/log(x)^5, x, oo) = oo",),
    ("limit(if(x < 10^30, 1, 2), x, oo) = 2",),
    ("limit(x/(x + 10^-30), x, 0, right) = 0",),
    ("limit(x^50*exp(-x/10^6), x, oo) = 0",),
    ("c = 0", "limit(c*x/(x + 10^20), x, oo) = 0"),
    ("sum(2^-k + floor(k/1000)*0.999^k, k, 0, oo) > 100",),
    ("sum(2^-k + if(k > 10^5, 1/k^1.01, 0), k, 1, oo) > 50",),
    ("integral(exp(-x) + 1/(1 + (x - 3000)^40), x, 0, oo) > 2",),
    ("integral(exp(-x) + 10^-9/(1 + x)^(1 + 10^-10), x, 0, oo) > 5",),
    ("c = 0", "converges(integral(exp(-x) + c/(x + 10^15), x, 0, oo))"),
    ("c = 0", "converges(sum(2^-k + c*1.000001^k/10^99, k, 0, oo))"),
    ("n < 130", "n > 0", "converges(integral(exp(-x)/(x - 130)^2, x, 0, n))"),
)
def test_a_true_claim_is_not_refuted_by_what_samples_miss(case):
    assert refute(*case) is None


@rows(
    ("c >= 37", "integer(k)", "forall(c >= k*0.99^k, k, 0, oo)", "c = 36.9"),
    ("c >= 67", "forall(c >= x*exp(-x/180), x, 0, oo)", "c = 66.3"),
    ("c > 1", "forall(c >= x/(x + 1000), x, 0, oo)"),
    ("c > 1", "forall(exp(x) >= c + x, x)"),
    ("limit(log(x)/x, x, oo) = 1",),
    ("limit(n*((1 + i)^(1/n) - 1), n, oo) = i", "i > 0"),
    ("limit(integral(1/(1 + x^2), x, 0, t), t, oo) = 1.5",),
    ("limit(sum(1/k^2, k, 1, n), n, oo) = 1.6",),
    ("limit(integral(exp(-t*x)/(1 + x), x, 0, 1), t, 0) = 0.7",),
    ("limit(exp(t^2), t, oo) = 0",),
    ("sum(1/k^2, k, 1, oo) = 1.64",),
    ("sum(1/(k*(k + 1)), k, 1, oo) < 0.999",),
    ("sum(c^k/factorial(k), k, 0, oo) = exp(c) - 1", "0 < c < 3"),
    ("sum(binomial(n, k), k, 0, n) = 2^(n - 1)",),
    ("integral(1/(1 + x^2), x, 0, oo) = 1.57",),
    ("integral(exp(-x^2), x, 0, oo) = 0.886",),
    ("integral(1/sqrt(x), x, 0, 1) = 1",),
    ("integral(log(x), x, 0, 1) = 1",),
    ("exp(integral(1/(1 + t), t, 0, n)) < 1 + n", "n > 0"),
    ("integral(exp(-0.0003*(1.1^(40 + t) - 1.1^40)/log(1.1)), t, 0, oo) > 30",),
    ("integral(integral(1/(1 + x^2 + y^2), y, 0, x), x, 0, 1) = 0.33",),
    ("integral(floor(t)*exp(-t), t, 0, oo) = 1",),
    ("diff(integral(exp(-t*x)/(1 + x), x, 0, oo), t) > 0", "t = 1"),
    ("integral(mu(x), x, 0, n) = n/w", "0 < n < w", "forall(mu(x) = 1/(w - x), x, 0, n)"),
    ("(1 + i/m)^m > exp(i)", "i = 5%", "m = 1000000"),
)
def test_a_false_claim_is_refuted_with_bounds(case):
    assert refute(*case)


@rows(
    ("integral(1/(x - 130)^2, x, 0, oo) < 0",),
    ("integral(exp(-x)/(x - 10^6), x, 0, oo) < 1",),
    ("integral(1/x, x, 0, 1) - integral(1/x, x, 0, 1) = 0",),
    ("sum(1/((k - 100)*(k - 99)), k, 0, oo) < 1",),
    ("sum(2^-k/(k - 123456), k, 0, oo) < 1",),
    ("converges(sum(1/(k*log(k)), k, 2, oo))",),
    ("converges(integral(t^3*exp(-t^2*x), x, 0, oo), t, 0)",),
    ("converges(integral(t^2*exp(-t^2*x), x, 0, oo), t, 0)",),
    ("w > 0", "forall(mu(x) = 1/(w - x), x, 0, oo)"),
    ("limit(log(-x) - log(-x) + 1/x, x, oo) = 0",),
    ("limit(abs(x)/x, x, 0) = 1",),
    ("forall(f(x) = 1/x, x, 0.5, 2)", "limit(x*f(x), x, 0, right) = 1"),
    ("forall(l(x) = 1/(1 + x), x, 0, oo)", "life_table(l)"),
    ("l(1) > l(0)", "life_table(l)"),
    ("l(x) < 0", "life_table(l)"),
    ("forall(h(x) = if(x < 65, 0, 1), x)", "continuous(h)"),
    ("forall(m(x) = if(x > 0, 1/x, 0), x)", "piecewise(m)"),
    ("smooth_at(m, 65)", "forall(m(x) = if(x < 65, 0, 1), x)", "piecewise(m)"),
    ("forall(F'(x) = if(x < 65, 0, 1), x)",),
    ("forall(F'(x) = if(x <= 65, 0, 1), x)", "continuous(F)"),
    ("forall(f(x) = limit(1/(1 + exp(n*x)), n, oo), x)",),
    ("l(x + 1/2) < l(x + 1)/2 + l(x)/2", *UDD),
)
def test_facts_that_nothing_meets_have_no_example(case):
    assert example(*case) is None


@rows(
    ("i > 0", *UDD),
    ("i > 0", *LEVEL_FORCE),
    ("l(w) = 0", *UDD),
    ("l(w) = 0", "integer(w)", *LEVEL_FORCE),
    ("l(60) = 1000", "l(61) = 990", "life_table(l)", "uniform_deaths(l)"),
    ("forall(l(y) > 0, y, 0, oo)", "life_table(l)"),
    ("forall(l(y) = 0, y, w, oo)", "forall(l'(y) <= 0, y)", *TABLE),
    ("smooth_at(l, x)", *TABLE),
    (f"converges({COMPLETE[:-5]}, x)", *TABLE),
    ("integral(m(x), x, a, r) = 1", "a < r", "piecewise(m)", "nonnegative(m)"),
    (STEP,),
    DE_MOIVRE,
    (*DE_MOIVRE, "life_table(l)"),
    ("forall(l(x) = exp(-B*c^x), x)", "B > 0", "c > 1", "converges(integral(l(x), x, 0, oo))"),
    ("converges(sum(1/(k*log(k)^2), k, 2, oo))",),
    ("converges(integral(exp(-t*x)/(1 + x^2), x, 0, oo), t)", "t > 0"),
)
def test_ordinary_facts_have_an_example_at_a_quick_look(case):
    assert example(*case)


@rows(
    ("l(x + n) > 0", *TABLE, "n > 0"),
    ("l(x + 1) > 0", *UDD),
    ("l(x + 1) > 0", *LEVEL_FORCE),
    ("l(x + 1) < l(x)", *TABLE),
    ("l(x + 1/2) = l(x)/2", *LEVEL_FORCE, "l(x + 1) = 0"),
    ("l(x + 2)/l(x) = 0.98", *UDD, "l(x + 1)/l(x) = 0.99"),
    ("l(x) - l(x + 1) = l(x + 1) - l(x + 2)", *UDD),
    ("l(x + 1)^2 = l(x)*l(x + 2)", *LEVEL_FORCE),
    ("l(x + 1/2) = (l(x) + l(x + 1))/2", *LEVEL_FORCE),
    ("l(x + 1/2)^2 = l(x)*l(x + 1)", *UDD),
    ("l(x + 1/2)^2 = l(x)*l(x + 1)", *LEVEL_FORCE),  # not in the last year
    ("l(x + 1/2) = (l(x) + l(x + 1))/2", *TABLE, "uniform_deaths(l)"),  # not from a fractional age
    (f"{INSURANCE} = 1 - i*{DUE}", *TABLE, "i > 0"),
    (f"{DUE} = 1 + l(x + 2)/l(x + 1)/(1 + i)*{NEXT_DUE}", *TABLE, "i > 0"),
    (f"{DUE} > 1", *TABLE, "i > 0"),
    (f"{COMPLETE} = {CURTATE} + 1/2", *TABLE, "integer(x)"),
    (f"{COMPLETE} = {CURTATE} + 1", *UDD),
    (f"{AT_DEATH} = i/(1 + i)/log(1 + i)*{INSURANCE}", *UDD, "i > 0"),
    ("sum(l(k), k, x, oo) = sum(l(k), k, x, w - 2)", *TABLE, "l(w) = 0"),
    ("limit((l(x + h) + l(x - h) - 2*l(x))/h, h, 0, right) = 0", *TABLE),
    ("integral(l''(x), x, a, r) = l'(r) - l'(a)", "life_table(l)", "a < r"),
    ("integral(m'(x), x, a, r) = m(r) - m(a)", "piecewise(m)", "a < r"),
    ("limit(m(y), y, x, left) = m(x)", "piecewise(m)"),
    ("limit(m(y), y, x, right) = m(x)", "piecewise(m)"),
    ("m(a) <= m(r)", "piecewise(m)", "a < r", "forall(m'(x) >= 0, x, a, r)"),
    ("integral(h''(x), x, a, r) = h'(r) - h'(a)", "continuous(h)", "a < r"),
    ("integral(integral(-l'(x + t), t, 0, oo), x, 0, oo) = l(0)", "life_table(l)"),
    (
        "integral(diff(l(x + t), x), t, 0, oo) = l(x)",
        "life_table(l)",
        "forall(l(y) = 0, y, 100, oo)",
        "x < 90",
    ),
    ("F(70) = F(0)", "forall(F'(x) = if(x < 65, 0, 1), x)", "continuous(F)"),
    ("integral(b(x), x, 60, 65) > 0", STEP),
    ("integral(l(x), x, 0, oo) = 100", *DE_MOIVRE),
    ("l(50) = 40", "life_table(l)", DE_MOIVRE[0]),
)
def test_a_slip_about_a_table_a_kink_or_a_step_is_refuted(case):
    assert refute(*case)


@rows(
    ("l(x + n) <= l(x)", *TABLE, "n > 0"),
    (f"{INSURANCE} = 1 - i/(1 + i)*{DUE}", *TABLE, "i > 0"),
    (f"{COMPLETE} = {CURTATE} + 1/2", *UDD),
    (f"{AT_DEATH} = i/log(1 + i)*{INSURANCE}", *UDD, "i > 0"),
    ("l(x + 1/2)^2 = l(x)*l(x + 1)", *LEVEL_FORCE, "l(x + 1) > 0"),
    ("limit(l(x), x, oo) = 0", "life_table(l)"),
    ("integral(h'(x), x, a, r) = h(r) - h(a)", "continuous(h)"),
    ("limit((l(x + h) - l(x - h))/(2*h), h, 0) = l'(x)", *TABLE),
    ("diff(integral(m(y), y, 0, x), x) = limit(m(y), y, x, left)", "piecewise(m)"),
    ("l'(100) = 7", *DE_MOIVRE),
    ("integral(b'(x), x, 0, 100) = 0", STEP),
    ("integral(b'(min(x, 65)), x, 0, 100) = 1", STEP),
    ("integral(b'(65)*x, x, 0, 100) = 1", STEP),
    ("integral(f'(x), x, 0, 4) = f(4) - f(0)", "integer(k)", "forall(f(k) = floor(k/2), k)"),
    ("f(1/2) >= 0", "nonnegative(f)", "integer(k)", "forall(f(k) = k*(k - 1), k)"),
    ("integral(g'(x), x, a, r) = g(r) - g(a)", "piecewise(m)", "forall(g(x) = m(x) + 1, x)"),
    ("x >= 0", "sqrt(y) = x"),
    ("f(1) != 1/2", "integer(f, k)", "forall(f(k) = k/2, k, 0, 1)"),
    ("f(c) = c", "c != 0", "forall(f(c*x) = c*x, x, 0, 2)"),
    ("diff(sum(k, k, 1, n), n) = 5",),
    ("min(1, 12/(m*n)) < 1 or m*n <= 12", "integer(m, n)", "positive(m, n)"),
)
def test_a_claim_that_holds_for_its_kinds_or_has_no_value_is_not_refuted(case):
    assert refute(*case) is None


def test_a_table_that_ends_prints_plainly_and_gives_exact_sides():
    found = refute(f"{COMPLETE} = {CURTATE} + 1", *UDD)
    assert "x = 60, l(x) = max(0, 100 - x)" in str(found)
    assert (found.lhs, found.rhs) == (20, Rational(41, 2))


@rows(
    ("(1 + i/m)^m < exp(i)", "i = 5%", "m = 1000000"),
    ("sum(1.05^k, k, 100000000, 100000001) > 1",),
    ("1.05^n > 1", "n = 10^8"),
    ("1.05^(1/n) > 1", "n = 10^9 + 7"),
    ("factorial(n) > n", "integer(n)", "n = 10^8"),
    ("binomial(2*n, n) > 1", "integer(n)", "n = 10^8"),
    ("f(10^9) > 0", "forall(f(x) = 1.05^x, x)"),
    ("exp(n*log(3)) > 1", "n = 10^9"),
    ("x > 0", "x^n = 3", "x >= 0", "n = 10^9"),
)
def test_no_huge_number_is_worked_out(case):
    assert refute(*case) is None
