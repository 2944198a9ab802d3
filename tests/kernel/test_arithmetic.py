"""What z3 is told about exponentials, logarithms, roots and whole numbers."""

import pytest
import z3
from sympy import Abs, And, Eq, Max, Ne, Or, Piecewise, Rational, exp, floor, log, sqrt

from symbolic_pensions.kernel import arithmetic
from symbolic_pensions.kernel.solver import with_z3
from symbolic_pensions.kernel.terms import Given, Greater, Unequal
from symbolic_pensions.kernel.values import arbitrary, derived
from tests.kernel.oracle import holds
from tests.kernel.samples import HALF, sampled
from tests.kernel.support import ZERO, a, b, bent, context, dl, f, formula, l, m, n, p, x, y
from tests.kernel.test_solver import pigeonholes

OTHER = arbitrary("other", signs=l.signs, regularity=l.regularity)


def follows(claim, *facts):
    return any(context(*facts).entails(formula(claim), effort) for effort in range(3))


@pytest.mark.parametrize(
    ("claim", "near_miss", "facts"),
    [
        (1 / x < 1 / y, 1 / x < 1 / (2 * y), [x > y, y > 0]),
        (x * y > 0, x > 0, [x / y > 0]),
        (exp(x) > exp(y), exp(x) > 2 * exp(y), [x > y]),
        (exp(x) >= 1 + x, exp(x) > 1 + x, []),
        (log(x) <= x - 1, log(x) < x - 1, [x > 0]),
        (log(x) > log(y), log(x) > 0, [x > y, y > 0]),
        (sqrt(x) <= 2, sqrt(x) < 2, [x >= 0, x <= 4]),
        (Abs(x + y) <= Abs(x) + Abs(y), Abs(x + y) >= Abs(x), []),
        (floor(x) > x - 1, floor(x) < x, []),
        (Max(m, n) >= m, Max(m, n) > m, []),
        (m >= n + 1, m >= n + 2, [m > n]),
        (n >= 1, x >= 1, [n > 0, x > 0]),
        (Eq(f(x), f(y)), Eq(f(x), f(-y)), [x <= y, y <= x]),
        (Ne(x**n, 0), x**n > 0, [Ne(x, 0)]),
        (x * exp(1) > Rational(2718, 1000), x * exp(1) > Rational(2719, 1000), [Eq(x, 1)]),
        (x * log(2) < Rational(694, 1000), x * log(2) < Rational(693, 1000), [Eq(x, 1)]),
        (l(x) >= 0, l(x) > 0, []),
        (l(x) >= l(y), l(x) > l(y), [x < y]),
        (l(x) >= l(x + p), l(x) >= l(x + y), []),
        (x < y, x < y - 1, [l(x) > l(y)]),
        (Eq(l(y), 0), Eq(l(y - 1), 0), [Eq(l(x), 0), y >= x]),
        (l(y) > 0, l(y + 1) > 0, [l(x) > 0, y <= x]),
        (dl(x) <= 0, dl(x) < 0, []),
        (dl(x) <= 0, derived(l, (2,))(x) <= 0, []),
        (Eq(dl(y), 0), Eq(dl(y - 1), 0), [Eq(l(x), 0), y >= x]),
        (l(y) > 0, l(y + 1) > 0, [dl(y) < 0]),
        (l(x) >= l(x + 1), bent(x) >= bent(x + 1), []),
        (l(x) >= l(x + 1), l(x) >= OTHER(x + 1), []),
        (Eq(l(x + 1), 0), Eq(derived(OTHER, (1,))(x + 1), 0), [Eq(l(x), 0)]),
        (Eq(floor(x), n), Eq(floor(x + HALF), n), [x >= n, x < n + 1]),
        (Or(x > 0, y > 0), And(x > 0, y > 0), [x + y > 0]),
    ],
    ids=str,
)
def test_a_claim_follows_and_its_near_miss_does_not(claim, near_miss, facts):
    assert follows(claim, *facts)
    assert not follows(near_miss, *facts)


@pytest.mark.parametrize(
    ("guard", "part"),
    [(Unequal(x), Abs(1 / x)), (Unequal(x), exp(1 / x)), (Greater(x), log(x)), (Greater(x), sqrt(x))],
    ids=str,
)
def test_a_guarded_term_says_nothing_of_its_guard(guard, part):
    assert not follows(guard, Given(guard, Greater(part, y)), x > y)
    assert not follows(guard, Piecewise((part, x > 0), (0, True)) >= y)


@sampled(50)
def test_lemmas_against_numbers(sample):
    """Whatever is true at a point cannot be refuted there."""
    lhs, rhs = sample.defined(sample.partial(a, b, p)), sample.defined(sample.partial(a, p, depth=1))
    facts = sample.pinned().assume(sample.truth(lhs, rhs), sample.truth(Abs(lhs - 1, evaluate=False), rhs))
    claim = sample.relation(lhs, sample.number())
    entailed = facts.entails(claim, sample.pick(0, 1, 2))
    assert not entailed or holds(claim, sample.point)
    return entailed


def test_an_age_that_may_make_no_sense_says_nothing_of_its_guard():
    assert not follows(Unequal(x), Given(Unequal(x), Greater(l(1 / x))), l(y) > l(y + 1))


@sampled(60)
def test_life_table_lemmas_against_numbers(sample):
    def measure():
        return sample.pick(l, l, dl)(sample.end() + sample.pick(0, 1, 3))

    first, second, third = measure(), measure(), measure()
    facts = sample.pinned().assume(sample.truth(first, sample.pick(ZERO, second)))
    claim = sample.relation(third, sample.pick(ZERO, first))
    entailed = facts.entails(claim, sample.pick(0, 1))
    assert not entailed or holds(claim, sample.point)
    return entailed


def test_a_hard_question_is_ended_by_steps_and_not_by_the_clock(monkeypatch):
    limits, setter = [], z3.Solver.set
    monkeypatch.setattr(z3.Solver, "set", lambda self, **given: (limits.append(given), setter(self, **given)))
    assert not arithmetic._unsatisfiable.__wrapped__(pigeonholes(20), 1)
    assert limits and all(given["rlimit"] in arithmetic.STEPS and "timeout" not in given for given in limits)


@pytest.mark.parametrize("tactic", arithmetic._TACTICS)
def test_each_tactic_finds_a_contradiction_and_invents_none(tactic):
    def refutes(*lines):
        script = arithmetic._script(2, lines)
        return with_z3(lambda z: arithmetic._answer(script, tactic, arithmetic.STEPS[0], z)) == "unsat"

    assert refutes("(> u0 u1)", "(> u1 1.0)", "(< u0 1.0)")
    assert not refutes("(= (* u0 u0) 2.0)", "(< 0.0 u1 u0)")
