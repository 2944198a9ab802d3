"""Bound variables, substitution and negation."""

import pytest
from sympy import Integral, Sum, Symbol, oo, sqrt

from symbolic_pensions.kernel.terms import (
    All,
    Area,
    AtLeast,
    Branch,
    Convergent,
    Every,
    Greater,
    Some,
    between,
    covered,
    free,
    fresh,
    negation,
    put,
)
from symbolic_pensions.kernel.values import Local, Rejected, arbitrary, derived, lineage, signs
from tests.kernel.oracle import close, holds, value
from tests.kernel.samples import sampled
from tests.kernel.support import ONE, ZERO, a, b, f, g, j, k, n, s, t, term, v, w, x, y


def test_terms_that_differ_in_bound_names_alone_are_equal():
    assert term(Sum(f(k), (k, 1, n))) == term(Sum(f(j), (j, 1, n)))
    assert term(Integral(s * f(t), (s, 0, t), (t, 0, 1))) == term(Integral(t * f(s), (t, 0, s), (s, 0, 1)))


def test_an_inner_and_an_outer_variable_stay_apart():
    assert term(Integral(s, (s, 0, t), (t, 0, 1))) != term(Integral(t, (s, 0, t), (t, 0, 1)))


def test_a_variable_is_bound_in_the_body_and_free_in_the_ends():
    assert free(Area.of(f(t + x), t, ZERO, ONE)) == {x}
    assert put(Area.of(f(t), t, ZERO, t), {t: y}) == Area.of(f(t), t, ZERO, y)


@pytest.mark.parametrize("incoming", [t, v, Area.of(g(t), t, ZERO, v)], ids=str)
def test_nothing_that_is_put_in_is_captured(incoming):
    assert put(Area.of(f(t + x), t, ZERO, ONE), {x: incoming}) == Area.of(f(s + incoming), s, ZERO, ONE)


def test_values_are_put_in_all_at_once():
    assert put(x - y, {x: y, y: x}) == y - x


@pytest.mark.parametrize(("source", "number"), [(1 / x, ZERO), (sqrt(x), -ONE), (f(1 / x), ZERO)], ids=str)
def test_a_value_that_leaves_no_real_number_is_rejected(source, number):
    with pytest.raises(Rejected, match="divides by zero, or is not real"):
        put(source, {x: number})


def test_a_piece_that_is_not_taken_may_be_undefined():
    assert put(Branch(Greater(x), 1 / x, y), {x: ZERO}) == y


def test_convergence_is_about_an_integral_and_not_its_value():
    whole = Area.of(f(t), t, ZERO, oo)
    assert put(Convergent(whole), {whole: x}) == Convergent(whole)


def test_a_fresh_variable_avoids_names_of_either_kind():
    assert fresh(x, f(w)) == Local("v1")
    assert fresh(k, x) == w


def test_ranges_are_closed_and_an_integral_may_run_backwards():
    assert between(x, a, oo) == All(AtLeast(x, a))
    assert holds(covered(Area.of(t, t, ONE, ZERO), x), {x: 0.5})
    assert not holds(covered(term(Sum(k, (k, 1, 0))), j), {j: 0})


def test_declared_signs():
    assert [signs(term(Symbol("q", **{word: True}))) for word in ("positive", "nonzero", "real")] == [
        {1},
        {-1, 1},
        {-1, 0, 1},
    ]


def test_a_derivative_remembers_its_function_but_not_its_sign():
    positive = arbitrary("positive", signs=frozenset({1}))
    applied = derived(positive, (2,))(x)
    assert lineage(applied) == (positive, (2,))
    assert signs(applied) == {-1, 0, 1}


def test_a_forall_has_no_negation():
    with pytest.raises(Rejected):
        negation(Every.of(Greater(t), t, a, b))


@sampled(40)
def test_negation_against_numbers(sample):
    first, second, third = (sample.relation(sample.linear(a, b), sample.end()) for _ in range(3))
    formula = sample.pick(first, All(first, Some(second, third)), Some(first, All(second, third)))
    assert holds(negation(formula), sample.point) != holds(formula, sample.point)
    return True


@sampled(20)
def test_substitution_against_numbers(sample):
    whole, point = sample.defined(sample.whole()), {**sample.point, t: 0.5, v: -1}
    moved = put(whole, {a: b + t, b: v})
    assert close(value(moved, point), value(whole, {**point, a: point[b] + 0.5, b: -1}))
    return moved != whole
