"""The verdicts of `prove`, what comes with each, citing, and the time limit."""

from concurrent.futures import ThreadPoolExecutor
from functools import partial
from time import monotonic

import pytest
from sympy import (
    Derivative,
    Implies,
    Integral,
    Lambda,
    Ne,
    Not,
    Sum,
    besselj,
    exp,
    false,
    gamma,
    log,
    oo,
    prod,
    sin,
    symbols,
)

from symbolic_pensions import converges, forall, prove, quantity
from symbolic_pensions.kernel.deadline import OutOfTime
from symbolic_pensions.prover.clock import until
from tests.claims.vocabulary import Eq, a, delta, f, g, k, l, m, n, r, t, u, x, y
from tests.verdicts import verdict_in_time

PATIENT = 120
CERTAIN = Integral(exp(-delta * t), (t, 0, n))


def test_only_a_proved_result_is_true():
    closed = Eq(CERTAIN, (1 - exp(-delta * n)) / delta)
    results = [prove(closed, [delta > 0]), prove(closed), prove(Eq(CERTAIN, n)), prove(sin(x) <= 1 + x**2)]
    assert [result.verdict for result in results] == ["proved", "conditional", "refuted", "undecided"]
    assert [bool(result) for result in results] == [True, False, False, False]


@pytest.mark.parametrize(
    ("claim", "conditions"),
    [
        (Eq(CERTAIN, (1 - exp(-delta * n)) / delta), [Ne(delta, 0)]),
        (Eq(log(x**2), 2 * log(x)), [Ne(x**2, 0), x > 0]),
        (Eq(Integral(exp(-delta * t), (t, 0, oo)), 1 / delta), [delta > 0]),
    ],
)
def test_the_conditions_of_a_conditional_claim_make_it_proved(claim, conditions):
    result = prove(claim, timeout=PATIENT)
    assert result.verdict == "conditional"
    assert result.conditions[-1] == conditions[-1]
    assert prove(claim, result.conditions, timeout=PATIENT)


def test_a_condition_that_only_the_proof_needs_is_split_on():
    result = prove(Eq(Integral(t * exp(-delta * t), (t, 0, n)) * delta, CERTAIN - n * exp(-delta * n)))
    assert result.verdict == "proved"
    assert not result.conditions


def test_conditions_that_cannot_be_met_leave_the_claim_undecided():
    result = prove(Eq(log(-x) + log(x), log(-(x**2))))
    assert result.verdict == "undecided"
    assert "makes sense only if" in result.reason


@pytest.mark.parametrize(
    "given",
    [
        [a < r, r < a],
        [a < r, forall(f(x) > 0, (x, a, r)), f(a) < 0],
        [a < r, Eq(Integral(m(x), (x, a, r)), -1)],
        [false],
    ],
)
def test_contradictory_hypotheses_prove_nothing(given):
    result = prove(Eq(y, y + 1), given, timeout=PATIENT)
    assert (result.verdict, result.reason) == ("undecided", "the hypotheses contradict each other")


def test_an_undecided_result_shows_what_is_left():
    arctangents = Integral(1 / (1 + t**2), (t, 0, n)) + Integral(1 / (1 + t**2), (t, 0, 1 / n))
    result = prove(Eq(arctangents, Integral(2 / (1 + t**2), (t, 0, 1))), timeout=PATIENT)
    assert verdict_in_time(result) == "undecided"
    assert result.leftover.has(Integral)
    assert "left to show" in str(result)


def test_a_hypothesis_does_not_make_the_base_of_a_power_positive():
    result = prove(x >= 0, [Eq(x**y, 4), Eq(y, 2)], timeout=PATIENT)  # x = -2 meets both
    assert verdict_in_time(result) == "conditional"


def test_floats_are_the_decimals_they_show():
    assert prove(Eq(0.1 * x + 0.2 * y, (x + 2 * y) / 10))
    assert prove(Eq(0.333333333333 * n, n / 3)).verdict == "refuted"


@pytest.mark.parametrize(
    "claim",
    [
        Eq(gamma(n + 1), n * gamma(n)),
        Eq(besselj(0, x), besselj(0, -x)),
        Eq(Integral(f(x), x), Integral(f(x), x)),
        Not(forall(f(x) ** 2 < 0, (x, 0, 1))),
        Implies(forall(f(x) > 0, (x, 0, 1)), f(0) > 0),
        Eq(Sum(1, (k, 1, n)), n),
    ],
)
def test_what_is_not_supported_is_undecided_with_a_reason(claim):
    result = prove(claim)
    assert verdict_in_time(result) == "undecided"
    assert result.reason


@pytest.mark.parametrize(
    ("arguments", "error", "words"),
    [
        ({"claim": x + 1}, TypeError, "must be a sympy relation"),
        ({"claim": x > 0, "given": ["x > 1"]}, TypeError, "a hypothesis must be"),
        ({"claim": x**2 > 0, "given": [x != 0]}, ValueError, r"Ne\(lhs, rhs\)"),
        ({"claim": x**2 > 0, "given": x == 1}, ValueError, r"Eq\(lhs, rhs\)"),
        ({"claim": x > 0, "timeout": 0}, ValueError, "positive number of seconds"),
        ({"claim": x > 0, "using": [x > 1]}, TypeError, "takes results of prove"),
    ],
)
def test_bad_arguments_are_named(arguments, error, words):
    with pytest.raises(error, match=words):
        prove(**arguments)


def test_steps_are_in_an_actuarys_words():
    paid = quantity("paid", t, Integral(exp(-delta * (r - x)) * f(t + r - x), (x, a, r)))
    claim = Eq(Derivative(paid(t), t), delta * paid(t) - f(t) + exp(-delta * (r - a)) * f(t + r - a))
    lines = str(prove(claim, timeout=PATIENT).steps).splitlines()
    assert lines[:2] == ["unfold paid(t)", "differentiate under the integral"]
    assert lines[2].startswith("integrate by parts with G(x) = ")
    assert lines[3:] == ["collect terms"]


def test_smoothness_is_what_the_proof_used():
    deaths = Integral(-Derivative(l(x), x), (x, a, r))
    assert prove(Eq(deaths, l(a) - l(r))).smoothness == {"l": 1}
    assert prove(Integral(l(x), (x, 0, n)) > 0).smoothness == {"l": 0}


def test_a_result_is_cited_only_where_its_hypotheses_hold():
    positive = prove(Integral(f(x), (x, a, r)) > 0, [a < r, forall(f(x) > 0, (x, a, r))])
    bell = positive.at({f: Lambda(x, exp(-(x**2))), a: 0, r: y})
    claim = Integral(exp(-(x**2)), (x, 0, y)) > 0
    assert prove(claim, [y > 0], using=[bell])
    assert prove(claim, using=[bell]).verdict == "refuted"


def test_a_result_about_the_inside_of_a_range_is_cited_over_it():
    inside = prove((x - a) * (r - x) * m(x) > 0, [a < x, x < r])
    assert prove(Integral((x - a) * (r - x) * m(x), (x, a, r)) > 0, [a < r], using=[inside.at({}, (x, a, r))])
    everywhere = forall((x - a) * (r - x) * m(x) > 0, (x, a, r))
    assert prove(everywhere, [a < r], using=[inside.at({}, (x, a, r))]).verdict == "refuted"


def test_what_is_not_proved_cannot_be_cited():
    with pytest.raises(ValueError, match=r"cannot cite .* refuted"):
        prove(x > -1, using=[prove(x > 0)])


def test_shared_integrals_are_not_looked_into():
    tail = Integral(exp(-delta * u) * l(u) * g(u), (u, r, oo))
    result = prove(Eq(2 * tail, y), [converges(tail), Eq(tail, y / 2)])
    assert "integral(" in str(result.steps[0])


Z = symbols("z:12", real=True)
HALF = sum(Z) ** 500
# Both are true, so that no counterexample ends the search, and either would take hours.
ENDLESS = {
    "an expansion": Eq((HALF + 1) * (HALF - 1), HALF**2 - 1),
    "z3": sum(z**12 for z in Z) >= 12 * prod(Z),
}


@pytest.mark.parametrize("name", ENDLESS)
@pytest.mark.parametrize("in_thread", [False, True])
def test_the_search_gives_up(name, in_thread):
    work = partial(prove, ENDLESS[name], timeout=1)
    assert (ThreadPoolExecutor().submit(work).result() if in_thread else work()).verdict == "undecided"


def test_the_time_limit_stops_a_library_that_never_looks_at_the_clock():
    with pytest.raises(OutOfTime):
        ThreadPoolExecutor().submit(until, monotonic() + 0.2, HALF.expand).result()
