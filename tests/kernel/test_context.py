"""Facts, their instances, and what may be remembered from one context to the next."""

from sympy import Eq, Integral, oo

from symbolic_pensions import forall
from symbolic_pensions.kernel.context import Context
from symbolic_pensions.kernel.terms import FALSE, All, AtLeast, Given, Greater
from symbolic_pensions.kernel.values import Abs, Variable
from tests.kernel.oracle import close, value
from tests.kernel.samples import HALF, sampled
from tests.kernel.support import a, b, context, f, formula, k, n, p, s, t, term, v, x, y


def test_assuming_leaves_the_context_as_it_was():
    root = Context()
    child = root.assume(All(Greater(x), Greater(y)), Greater(x))
    assert (root.facts, child.facts) == ((), (Greater(x), Greater(y)))


def test_what_follows_in_one_context_does_not_leak_to_its_parent_sibling_or_a_stranger():
    unseen = Variable("unseen")
    root = Context()
    above, below = root.assume(Greater(unseen, 1)), root.assume(Greater(-1, unseen))
    assert above.normal(Abs(unseen) + 1).term == unseen + 1
    assert above.normal(2 * Abs(unseen)).term == 2 * unseen  # made of parts that are remembered
    assert above.entails(Greater(unseen), 0)
    assert below.normal(2 * Abs(unseen)).term == -2 * unseen
    for other in (root, Context()):
        assert other.normal(2 * Abs(unseen)).term == 2 * Abs(unseen)
        assert not other.entails(Greater(unseen), 0)


def test_what_was_unknown_is_asked_again_with_more_facts():
    root = Context()
    assert root.normal(Abs(x) + 1).term == Abs(x) + 1
    assert root.assume(Greater(x)).normal(Abs(x) + 1).term == x + 1


def test_a_guard_is_assumed_for_its_own_formula_only():
    assert context().entails(Given(Greater(x, 1), Greater(x)), 0)
    assert not context().entails(All(Given(Greater(x, 1), Greater(x)), Greater(x)), 1)


def test_a_fact_about_a_free_symbol_holds_at_that_point_only():
    assert not context(f(x) > 0).entails(Greater(f(y)), 1)
    assert not context(f(t) > 0).entails(AtLeast(term(Integral(f(t), (t, 0, 1)))), 1)


def test_a_forall_is_used_within_its_range_only():
    fact = forall(f(t + 1) > 0, (t, a, b))
    assert context(fact, a <= x, x <= b).entails(Greater(f(x + 1)), 0)
    assert not context(fact, a <= x, x <= b).entails(Greater(f(x)), 1)
    assert not context(fact).entails(Greater(f(a + 1)), 1)


def test_a_forall_over_whole_numbers_is_used_at_whole_numbers_only():
    facts = context(forall(f(k) > 0, (k, -oo, oo)))
    assert facts.entails(Greater(f(n)), 0)
    assert not any(facts.entails(Greater(f(point)), 1) for point in (x, n + HALF))


def test_a_nested_forall_is_used_in_each_of_its_ranges():
    fact = forall(f(s) <= f(t), (t, 0, 9), (s, 0, t))
    assert context(fact).entails(AtLeast(f(2), f(1)), 1)
    assert not context(fact).entails(AtLeast(f(1), f(2)), 1)


def test_a_forall_over_an_empty_range_contradicts_nothing():
    assert not context(forall(Eq(f(t), f(t) + t), (t, 2, 1)), f(1) > 0, f(2) > 0).entails(FALSE, 1)


def test_a_fresh_variable_is_in_no_fact():
    assert context(Greater(f(v))).fresh(x) != v


@sampled(30)
def test_shared_caches_against_numbers(sample):
    """The same term goes through a family of contexts, most of them false at the point."""
    source, true = sample.defined(sample.partial(a, b, p)), sample.context()
    for fact in (a > 1, a < -1, b > a, b < 0, n > 2):
        true.assume(formula(fact)).normal(source)
    assert close(value(true.normal(source).term, sample.point), value(source, sample.point))
    return True
