"""Textbook claims on insurances, annuities, reserves and funds, each beside a false near miss.

The labels are model-labelled.
"""

from typing import NamedTuple

from sympy import (
    Abs,
    And,
    Derivative,
    Function,
    Integral,
    Limit,
    Max,
    Min,
    Ne,
    Or,
    Piecewise,
    Product,
    Sum,
    Symbol,
    exp,
    log,
    oo,
    symbols,
)
from sympy import Eq as Equality

from symbolic_pensions import converges, forall, quantity

a, r, w, t, x, y, u, delta, tau, theta, c, P, F0, xbar, v = symbols(
    "a r w t x y u delta tau theta c P F0 xbar v", real=True
)
n, i, h0, mu0 = symbols("n i h0 mu0", positive=True)
X, Y, R, W, j, k = symbols("X Y R W j k", integer=True)
N = Symbol("N", integer=True, positive=True)
l, h, m, mu, p, s, q = symbols("l h m mu p s q", cls=Function, positive=True)
F, V, C, f, g, force = symbols("F V C f g force", cls=Function, real=True)
age, active = symbols("age active", cls=Function, integer=True)


def Eq(lhs, rhs):
    return Equality(lhs, rhs, evaluate=False)


class Pair(NamedTuple):
    name: str
    true: object
    false: object
    given: tuple = ()


def equation(name, lhs, right, wrong, *given):
    return Pair(name, Eq(lhs, right), Eq(lhs, wrong), given)


discount, d = 1 / (1 + i), i / (1 + i)
annuity = quantity("annuity", x, Integral(exp(-delta * u) * l(x + u) / l(x), (u, 0, n)))
insurance = Integral(exp(-delta * u) * -Derivative(l(x + u), u) / l(x), (u, 0, n))
endowment = exp(-delta * n) * l(x + n) / l(x)
due = Sum(discount**k * l(X + k) / l(X), (k, 0, N - 1))
term = Sum(discount ** (k + 1) * (l(X + k) - l(X + k + 1)) / l(X), (k, 0, N - 1))
whole_life = Integral(exp(-delta * u) * l(x + u), (u, 0, oo))
density = (a < r, Eq(Integral(m(x), (x, a, r)), 1))
fund = forall(Eq(Derivative(F(t), t), delta * F(t) + c), (t, 0, oo))
roll = forall(Eq(F(k + 1), (F(k) + C(k)) * (1 + i)), (k, 0, N - 1))
thiele = forall(Eq(Derivative(V(t), t), (delta + mu(t)) * V(t) + P - mu(t)), (t, 0, n))
falling = forall(Derivative(l(y), y) <= 0, (y, x, x + n))

PAIRS = [
    equation("endowment insurance", insurance + endowment, 1 - delta * annuity(x), 1 - annuity(x)),
    equation("discrete endowment", term + discount**N * l(X + N) / l(X), 1 - d * due, 1 - i * due),
    equation(
        "annuity slope",
        Derivative(annuity(x), x),
        (delta - Derivative(l(x), x) / l(x)) * annuity(x) - 1 + endowment,
        (delta - Derivative(l(x), x) / l(x)) * annuity(x) - 1,
    ),
    equation(
        "increasing annuity",
        Sum(k * discount**k, (k, 1, N)),
        ((1 - discount**N) / d - N * discount**N) / i,
        ((1 - discount**N) / i - N * discount**N) / i,
    ),
    equation(
        "constant force",
        Integral(exp(-(delta + mu0) * u) * mu0, (u, 0, oo)),
        mu0 / (mu0 + delta),
        delta / (mu0 + delta),
        delta > 0,
    ),
    equation("perpetuity due", Sum(discount**k, (k, 0, oo)), 1 / d, 1 / i),
    equation(
        "varying force",
        Integral(mu(y) * exp(-Integral(mu(u), (u, 0, y))), (y, 0, n)),
        1 - exp(-Integral(mu(u), (u, 0, n))),
        1 - exp(-n * mu(n)),
    ),
    equation(
        "force of mortality",
        l(x + n) / l(x),
        exp(-Integral(mu(y), (y, x, x + n))),
        exp(-Integral(mu(y), (y, 0, n))),
        forall(Eq(Derivative(l(y), y), -mu(y) * l(y)), (y, -oo, oo)),
    ),
    equation(
        "survival product",
        l(X + N) / l(X),
        Product(p(k), (k, X, X + N - 1)),
        Product(p(k), (k, X, X + N)),
        forall(Eq(l(k + 1), l(k) * p(k)), (k, X, X + N - 1)),
    ),
    equation(
        "fund",
        F(n),
        F0 * exp(delta * n) + c * (exp(delta * n) - 1) / delta,
        F0 * exp(delta * n) + c * n,
        fund,
        Eq(F(0), F0),
        Ne(delta, 0),
    ),
    equation("fund settles", Limit(F(t), t, oo), -c / delta, c / delta, fund, delta < 0),
    equation(
        "fund by years",
        F(N),
        Sum(C(k) * (1 + i) ** (N - k), (k, 0, N - 1)),
        Sum(C(k) * (1 + i) ** (N - k - 1), (k, 0, N - 1)),
        roll,
        Eq(F(0), 0),
    ),
    Pair(
        "recurrence used past its range",
        Eq(F(N), 2**N * F(0)),
        Eq(F(N + 1), 2 ** (N + 1) * F(0)),
        (forall(Eq(F(k + 1), 2 * F(k)), (k, 0, N - 1)),),
    ),
    equation(
        "Thiele",
        V(n) - V(0),
        Integral(delta * V(t) + P - mu(t) * (1 - V(t)), (t, 0, n)),
        Integral(delta * V(t) + P - mu(t), (t, 0, n)),
        thiele,
        Eq(V(0), 0),
    ),
    equation(
        "equivalence principle",
        P + delta,
        1 / annuity(x),
        annuity(x),
        Eq(P * annuity(x), insurance + endowment),
    ),
    equation(
        "growth",
        Derivative(h(t), t),
        tau * h(t),
        h(t),
        forall(Eq(h(t), h0 * exp(tau * t)), (t, -oo, oo)),
    ),
    equation("force and rate", exp(-delta * n), discount**n, (1 - i) ** 2, Eq(exp(delta), 1 + i)),
    Pair(
        "average age",
        And(a < xbar, xbar < r),
        xbar > (a + r) / 2,
        (*density, theta > 0, Eq(exp(theta * xbar), Integral(exp(theta * x) * m(x), (x, a, r)))),
    ),
    Pair(
        "two moments",
        Eq(Integral((x - c) * m(x), (x, a, r)), 0),
        Eq(Integral((x - c) ** 2 * m(x), (x, a, r)), 0),
        (*density, Eq(Integral(x * m(x), (x, a, r)), c)),
    ),
    equation(
        "whole life by parts",
        Integral(exp(-delta * u) * -Derivative(l(x + u), u), (u, 0, oo)),
        l(x) - delta * whole_life,
        l(x) + delta * whole_life,
        converges(whole_life),
        Eq(Limit(exp(-delta * u) * l(x + u), u, oo), 0),
    ),
    equation("annuity at no interest", Limit((1 - exp(-delta * n)) / delta, delta, 0), n, 0),
    equation("continuous compounding", Limit((1 + delta / y) ** y, y, oo), exp(delta), 1 + delta),
    Pair(
        "growth without bound",
        Eq(Limit(exp(tau * t), t, oo), oo),
        Eq(Limit(exp(tau * t), t, oo), 0),
        (tau > 0,),
    ),
    Pair("life annuity below certain", annuity(x) <= n, annuity(x) < n, (delta >= 0, falling)),
    Pair("insurance is a probability", insurance >= 0, insurance > 0, (falling,)),
    Pair("discount, force, rate", And(d < log(1 + i), log(1 + i) < i), And(d < log(1 + i), i < log(1 + i))),
    Pair("Bernoulli", (1 + i) ** N >= 1 + N * i, (1 + i) ** N > 1 + N * i),
    Pair("simple interest for short terms", (1 + i) ** n > 1, (1 + i) ** n >= 1 + n * i),
    Pair("negative forces", exp(delta) >= 1 + delta, (1 - exp(-delta * n)) / delta < n, (Ne(delta, 0),)),
    Pair(
        "reserve over a range",
        forall(exp(-delta * (n - t)) <= 1, (t, 0, n)),
        forall(exp(-delta * (n - t)) < 1, (t, 0, n)),
        (delta > 0,),
    ),
    Pair("either", Or(x <= y, x > y - 1), Or(x < y, x > y)),
    equation("put and call", Max(x - c, 0) - Max(c - x, 0), x - c, Abs(x - c)),
    equation(
        "limited payments",
        Integral(Min(u, c), (u, 0, n)),
        c * n - c**2 / 2,
        c * n,
        c > 0,
        c < n,
    ),
    Pair("one bad salary", (7 * x - 1234) ** 2 > -n + x - Abs(x), (7 * x - 1234) ** 2 > 0),
    Pair("one irrational point", x**4 + 4 >= 4 * x**2, (x**2 - 2) ** 2 > 0),
    Pair(
        "a narrow band",
        Piecewise((0, (3 * x > 1000) & (7 * x < 2334)), (1, True)) > -(x**2),
        Piecewise((0, (3 * x > 1000) & (7 * x < 2334)), (1, True)) > 0,
    ),
    Pair("a rounded constant", exp(-1) * n < 0.3678794412 * n, Eq(exp(-1) * n, 0.3678794412 * n)),
    Pair(
        "rates of death are fractions",
        Product(1 - q(k), (k, X, R - 1)) >= 1 - Sum(q(k), (k, X, R - 1)),
        Product(1 - q(k), (k, X, R - 1)) <= 1 - Sum(q(k), (k, X, R - 1)),
        (X < R, forall(q(k) < 1, (k, X, R - 1))),
    ),
    Pair(
        "salary rises",
        Sum(s(k), (k, Y, R - 1)) <= (R - Y) * s(R - 1),
        Sum(s(k), (k, Y, R - 1)) <= (R - Y) * s(R),
        (Y < R, forall(s(k) <= s(k + 1), (k, Y, R - 2))),
    ),
    Pair(
        "members",
        Sum(active(j) * (R - age(j)), (j, 1, N)) >= 0,
        Eq(Sum(active(j) * (R - age(j)), (j, 1, N)), Sum(R - age(j), (j, 1, N))),
        (forall(Eq(active(j) ** 2, active(j)), (j, 1, N)), forall(age(j) < R, (j, 1, N))),
    ),
    Pair("a fact about one point", f(x) + 1 > 1, Integral(f(y), (y, x, x + n)) > 0, (f(x) > 0,)),
    Pair("one value", Eq(2 * l(x), 2000), Eq(l(x + 1), 1000), (Eq(l(x), 1000),)),
    Pair(
        "a select table",
        Eq(Integral(Derivative(g(x, u), u), (u, 0, n)), g(x, n) - g(x, 0)),
        Eq(Integral(Derivative(g(x, u), x), (u, 0, n)), g(x, n) - g(x, 0)),
    ),
]
