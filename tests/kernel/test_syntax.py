"""`forall`, `converges`, defined names, and substitution in sympy's own expressions."""

import pytest
from sympy import Derivative, Eq, Integral, Lambda, Limit, Piecewise, Subs, Sum, exp, oo

from symbolic_pensions.kernel.syntax import Defined, converges, forall, substitute, unfold
from tests.kernel.oracle import close, value
from tests.kernel.ordinary import a, as_declared, b, f, g, h, j, k, n, s, t, x, y
from tests.kernel.samples import sampled
from tests.kernel.support import formula, term

WHOLE = Integral(f(x * t), (t, 0, oo))


class Accrued(Defined):
    body = Integral(f(x + t), (t, 0, 1))
    parameters = (x, f)


def test_forall_binds_its_variables_outermost_first():
    fact = forall(f(s) > t, (t, a, b), (s, 0, t))
    assert fact.free_symbols == {a, b}
    assert fact == forall(forall(f(s) > t, (s, 0, t)), (t, a, b))


def test_sympys_subs_does_not_capture_in_a_forall():
    assert formula(forall(f(t) > x, (t, 0, 1)).subs(x, t)) == formula(forall(f(s) > t, (s, 0, 1)))


def test_near_binds_its_variable():
    assert converges(WHOLE, near=(x, a)).free_symbols == {a}
    assert formula(substitute(converges(WHOLE, near=x), {x: a})) == formula(converges(WHOLE, near=(x, a)))


@pytest.mark.parametrize(
    "misuse",
    [
        lambda: forall(f(t), (t, 0, 1)),
        lambda: forall(f(t) > 0),
        lambda: forall(f(t) > 0, (t, 0)),
        lambda: forall(f(t) > 0, (f(t), 0, 1)),
        lambda: converges(f(t)),
        lambda: converges(WHOLE, near=2 * x),
        lambda: substitute(f(x), {f: x}),
        lambda: substitute(f(x), {f(x): 1}),
        lambda: substitute(f(x), {f: Lambda((s, t), s)}),
    ],
)
def test_misuse_is_a_type_error(misuse):
    with pytest.raises(TypeError):
        misuse()


@pytest.mark.parametrize(
    ("source", "values", "expected"),
    [
        (x - y, {x: y, y: x}, y - x),
        (Integral(f(x + t), (t, 0, x)), {x: t}, Integral(f(t + s), (s, 0, t))),
        (Integral(f(t), (t, 0, t)), {t: 1}, Integral(f(t), (t, 0, 1))),
        (Integral(f(t), (t, 0, 1)), {f: Lambda(x, t * x)}, Integral(t * s, (s, 0, 1))),
        (Sum(f(k + n), (k, 1, 3)), {n: k}, Sum(f(j + k), (j, 1, 3))),
        (Limit(f(x + h), h, 0), {x: h}, Limit(f(h + s), s, 0)),
        (Subs(t * f(x), x, 1), {t: x}, x * f(1)),
        (Derivative(x * y, x), {y: x}, x),
        (Derivative(f(x), x), {f: Lambda(t, x * t**2)}, 2 * x**2),
        (Derivative(x**2 * y, x, y), {x: a, y: x}, 2 * a),
        (Derivative(exp(2 * x), x), {x: 0}, 2),
        (f(f(x)), {f: g}, g(g(x))),
    ],
    ids=str,
)
def test_substitution_never_captures(source, values, expected):
    assert term(substitute(source, values)) == term(expected)


def test_substitution_leaves_a_relation_undecided():
    assert substitute(Eq(x, y), {y: x}).args == (x, x)


def test_substitution_keeps_an_index_inside_its_sum():
    inner = Sum(f(k), (k, 0, j))
    result = substitute(Sum(2 * inner, (j, 0, n)), {f: Lambda(x, Piecewise((1, x < 2), (0, True)))})
    assert result.free_symbols == {n}
    assert value(result, {n: 2}) == 2 * (1 + 2 + 2)


def test_a_name_unfolds_without_capture():
    name = Accrued(t, Lambda(x, g(x) * t))
    assert term(unfold(name)) == term(name) == term(Integral(g(t + s) * t, (s, 0, 1)))


@sampled(15)
def test_substitution_against_numbers(sample):
    source, point = as_declared(sample.whole()), {**sample.point, t: 0.5, s: -1}
    sample.defined(source)
    moved = substitute(source, {a: b + t, b: s})
    assert close(value(moved, point), value(source, {**point, a: value(b, point) + 0.5, b: -1}))
    return moved != source
