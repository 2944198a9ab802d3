import random

import pytest
import sympy as sp
from sympy import Add, Eq, Integral, Lambda, Limit, Mul, Piecewise, Pow, Rational, Subs, exp, oo

from symbolic_pensions import converges, forall, substitute
from symbolic_pensions.prover.result import Result
from symbolic_pensions.render.text import entry_text, text
from symbolic_pensions.witness.result import Counterexample
from tests.render.samples import P, a, aV, delta, entries, f, h, k, m, n, r, t, v, x, y


@pytest.mark.parametrize(
    ("expr", "expected"),
    [
        (P(t).definition, "integral(exp(-delta*(r - x))*h(t + r - x)*m(x), x, a, r)"),
        (Eq(aV(t).diff(t), v**n), "diff(aV(t), t) = v^n"),
        (f(x).diff(x, 2), "diff(f(x), x, 2)"),
        (h(t - x).diff(t), "h'(t - x)"),
        (Subs(f(x) + x, x, 0), "at(x + f(x), x, 0)"),
        (sp.Sum(f(k), (k, 0, n - 1)) / (x * y), "sum(f(k), k, 0, n - 1)/(x*y)"),
        (Limit(f(x), x, 0), "limit(f(x), x, 0, right)"),
        (Limit(f(x), x, oo), "limit(f(x), x, oo)"),
        (Piecewise((1, x < 1), (0, True)), "if(x < 1, 1, 0)"),
        (forall(f(x) >= 0, (x, a, r)), "forall(f(x) >= 0, x, a, r)"),
        (converges(Integral(f(x), (x, 0, oo)), near=t), "converges(integral(f(x), x, 0, oo), t)"),
        (substitute(P(t), {delta: 0, m: Lambda(x, 1 / r)}), "P(t)[delta = 0, m(u) = 1/r]"),
        (Mul(x, Pow(x, -1), evaluate=False), "x/x"),
        (sp.E * sp.Abs(x), "exp(1)*abs(x)"),
        (sp.Dummy("t") - t, "u - t"),
    ],
)
def test_form(expr, expected):
    assert text(expr) == expected


def random_tree(rng, depth, evaluate):
    if depth == 0:
        return rng.choice(
            [x, r, delta, x, r, *map(Rational, ("1", "-1", "2", "-3", "2/3", "-1/2", "7/1000"))]
        )
    parts = [random_tree(rng, rng.randrange(depth), evaluate) for _ in range(rng.randint(2, 3))]
    kind = rng.choice([Add, Add, Mul, Mul, Mul, Pow])
    if kind is Pow:
        parts = [parts[0], sp.S(rng.choice([-2, -1, -1, 2, n, -n]))]
    return kind(*parts, evaluate=evaluate)


@pytest.mark.parametrize("evaluate", [True, False])
def test_what_is_printed_has_the_same_value(evaluate):
    rng = random.Random(1)
    point = {x: Rational(13, 7), r: Rational(29, 11), delta: Rational(5, 17), n: sp.S(3)}
    for _ in range(400):
        tree = random_tree(rng, 4, evaluate)
        value = tree.xreplace(point).doit()
        if value.is_Rational:
            read = sp.sympify(text(tree), {s.name: number for s, number in point.items()}, rational=True)
            assert read == value, text(tree)


def test_a_counterexample_shows_values_functions_and_sides():
    found = Counterexample({x: Rational(1, 2), a: sp.S(0)}, {f: Lambda(sp.Dummy(), 1)}, exp(1), sp.S(2))
    expected = "With a = 0, x = 1/2, f(x) = 1, the left side is exp(1) and the right side is 2."
    assert str(found) == expected


def test_close_sides_get_enough_digits_to_differ():
    shown = str(Counterexample({}, {}, 1 + Rational(1, 10**20), sp.S(1)))
    assert shown == "The left side is 1.00000000000000000001 and the right side is 1."


def test_an_undecided_result_says_what_is_left():
    result = Result(f(x) > 0, (a < r,), reason="no rule applies", leftover=f(a) > 0)
    assert (
        repr(result)
        == "undecided: f(x) > 0\n  given: a < r\n  reason: no rule applies\n  left to show: f(a) > 0"
    )


def test_an_entry_shows_its_parts_and_proofs():
    chained, in_parts = map(entry_text, entries()[2:4])
    assert "    = TP(t) + diff(aV(t), t) - delta*aV(t)    [differentiate under the integral]" in chained
    assert "(a) P(t) < TP(t)\n    if delta > tau" in in_parts
