"""Claims that are false, or make no sense, only at a break or at the edge of a formula's domain."""

import subprocess
import sys
from contextlib import suppress

import pytest
from sympy import Derivative, Eq, Piecewise, log, symbols

from symbolic_pensions import prove, quantity
from symbolic_pensions.kernel.theorem import Problem
from symbolic_pensions.kernel.values import Rejected
from symbolic_pensions.parser import parse_problem
from symbolic_pensions.prover.attempt import Attempt
from tests.prover.test_real_tables import PATIENT
from tests.verdicts import verdict_in_time

KINKED = ("continuous(h)", "forall(h(x) = abs(x), x)")
DE_MOIVRE = ("life_table(l)", "forall(l(x) = max(0, 100 - x), x)")
AVERAGED = "integral(floor(s + x), s, 0, 1)"
SERIES = "sum(t^2*exp(-t^2*k), k, 0, oo)"  # 0 at t = 0, and above 1 near it
SLOW = "(exp(t^2*exp(-t^2*z)) - 1)"  # its integral is 0 at t = 0, and above 1 near it
PARTED = "at(diff(integral(integral(y*if(y > x, integral(u, u, 0, 2), 1), s, 0, 1), y, 0, 1), x), x, 1/4)"
EITHER = "if(x > 0 or log(-x) > 0, 1, 0)"
RATIO = "limit((exp(k*x) - exp(m*x))/(2*exp(k*x) - exp(m*x) - exp(j*x)), x, oo)"  # 0/0 at k = m = j
NO_PROOF = {
    "a slope at the kink of a formula": ("h'(0) = -1", *KINKED),
    "a slope where de Moivre's law ends": ("l'(100) = -1", *DE_MOIVRE),
    "no break where de Moivre's law ends": ("smooth_at(l, 100)", *DE_MOIVRE),
    "a pole where an exponent steps": ("integral(t^floor(t), t, -1, 0) <= 0",),
    "a pole where a range steps": ("integral(sum(1/(k - t), k, floor(t) + 1, 3), t, 0, 2) >= 0",),
    "a pole where a point steps": ("integral(at(diff(log(x - t), x), x, floor(t) + 1), t, 0, 1) >= 0",),
    "an average of steps is no step": (
        f"integral(1/(1 + floor(x) - {AVERAGED}), x, 0, 2) >= 0",
        f"forall({AVERAGED} < 1 + floor(x), x)",
    ),
    "an integral hides a stray value": (
        "limit(m(y), y, x) = m(x)",
        "piecewise(m)",
        "diff(integral(m(t), t, 0, x), x, 2) = 0",
    ),
    "an integral hides a kink": ("smooth_at(l, 1/4)", "life_table(l)", "integral(l'(t^2), t, 0, 1) = c"),
    "a rate that is not continuous": (f"converges(integral(exp((2*{SERIES} - 1)*z), z, 0, oo), t, 0)",),
    "a rate that is not continuous, under a guard": (
        f"converges(integral(exp((2*if(z >= 0, {SERIES}, 0) - 1)*z), z, 0, oo), t, 0)",
    ),
    "a multiple that vanishes near the point": (
        f"limit(integral({SLOW}, z, 0, oo), t, 0) = 0",
        f"converges(integral((1 - sum((1 - exp(-t^2))*exp(-t^2*k), k, 0, oo))*{SLOW}, z, 0, oo), t, 0)",
    ),
    "a second derivative across a step that moves": (
        "integral(h''(x), x, 0, 1) = 0",
        "continuous(h)",
        "forall(h(x) = integral(integral(floor(t + s), s, 0, 1), t, 0, x), x)",
    ),
    "a law about slopes leaves the kinks": (
        "l'(a*y) <= 0",
        "life_table(l)",
        "a > 0",
        "forall(l'(a*x) <= 0, x)",
    ),
    "a pole on one side": (
        "converges(integral(exp(-z)*integral(1/floor(s + t + 1), s, 0, 1), z, 0, oo), t, 0)",
    ),
    "a root that cancels": ("at(diff(integral(sqrt(t)*sqrt(t), t, 0, x), x), x, 0) = 0",),
    "a bound variable captured where a range is parted": (f"{PARTED} = 0",),
    "roots that crowd towards the point": ("at(diff(sum(exp(-k)*sqrt(1 + k*x)^2, k, 0, oo), x), x, 0) > 0",),
    "logarithms that crowd towards the point": (
        "converges(integral(exp(-z)*(log(2 + 2*z*t) - log(1 + z*t)), z, 0, oo), t, 0)",
    ),
    "a step that cancels": ("at(diff(integral(floor(t)/floor(t), t, 2, x), x), x, 1) = 1",),
    "a pole past a moving end": (
        "limit(integral(integral(1/floor(s + t + 1), s, 0, 1), t, 0, x), x, 0) = 0",
    ),
    "a root past an end that moves nearby": (
        "converges(integral(exp(-z)*integral(sqrt(s), s, 0, t), z, 0, oo), t, 0)",
    ),
    "poles that crowd towards a moving end": (
        "at(diff(integral(integral(exp(-z)*(1 + z*t)/(1 + z*t), z, 0, oo), t, 0, x), x), x, 0) = 1",
    ),
    "a piece that cancels on one side": (
        "converges(integral(exp(-z)*(1 + 0*if(t > 0, log(-t), 0)), z, 0, oo), t, 0)",
    ),
    "a limit whose logarithm is multiplied away": ("limit(a*log(-x), x, oo) = 0", "a = 0"),
    "a limit whose logarithm is defined away": ("limit(f(x)*log(-x), x, oo) = 0", "forall(f(x) = 0, x)"),
    "a limit of 0/0": ("limit((exp(a*x) - exp(b*x))/(exp(a*x) - exp(c*x)), x, oo) = 0", "a = b", "c = b"),
    "a limit by induction": ("forall(limit(k*log(-x), x, oo) = 0, k, 0, 0)", "integer(k)"),
    "a moving step that cancels": ("at(diff(integral(floor(s + x)/floor(s + x), s, 0, 1), x), x, 1) = 0",),
    "a logarithm behind a limit that is given": (
        "limit((-1)^(n*(n + 1)/2)/n + 0*log(-n), n, oo) = 0",
        "integer(n)",
        "limit((-1)^(n*(n + 1)/2)/n, n, oo) = 0",
    ),
    "a test behind a limit that is given": (
        f"limit({EITHER} + if(log(-x) > a or x > 7, 1, 0) - if(log(-x) > b or x > 7, 1, 0), x, oo) = 1",
        "a = b",
        f"limit({EITHER}, x, oo) = 1",
    ),
    "a senseless limit peeled off a sum": (
        f"sum({RATIO}, k, m + 1, n) = sum({RATIO}, k, j + 1, n) + 1",
        "m <= j <= m < n - 100000",
        f"sum({RATIO}, k, m + 1, n) = v",
        f"sum({RATIO}, k, j + 1, n) = z",
        "limit(0, x, oo) = 0",
        "limit(1, x, oo) = 1",
    ),
    "a limit whose divisor is replaced away": ("limit(b/(a*x), x, oo) = 0", "a = b"),
    "a divergent integral behind a limit that is given": (
        "limit(integral((x*y)^floor(y), y, 0, 1) + 0*integral((x*y)^(-floor(y) - 2), y, 0, 1), x, oo) = 1",
        "limit(integral((x*y)^floor(y), y, 0, 1), x, oo) = 1",
    ),
    "logarithms that cancel at a second look": (
        "limit(log(-x*sqrt(x*exp(x))*sqrt(x*exp(x))) - log(-x^2*exp(x)), x, oo) = 0",
    ),
    "logarithms that cancel under an outer binder": (
        "forall(limit(log(a*sqrt(a*exp(a))*sqrt(a*exp(a)) - x) - log(a^2*exp(a) - x), x, oo) = 0, a, 1, 2)",
    ),
    "a root on one side": ("converges(integral(sqrt(t)*exp(-y), y, 0, oo), t, 0)",),
    "a root within a range": ("at(diff(integral(integral(sqrt(s), s, 0, t), t, 0, x), x), x, 0) = 0",),
}


@pytest.mark.parametrize("name", NO_PROOF)
def test_it_has_no_proof_without_a_further_condition(name):
    claim, *given = NO_PROOF[name]
    problem = parse_problem(claim, given)
    attempt = Attempt(Problem(problem.claim, problem.given), [], narrated=False)
    with suppress(Rejected):
        assert attempt.proof() is None or attempt.problem.conditions


def test_conditions_over_an_infinite_range_are_shown_around_the_point():
    total = "integral(exp(-t)*(x + t)/(x + t)*x, t, 0, oo)"
    problem = parse_problem(f"diff({total}, x) = 1", ["x > 0"])
    assert prove(problem.claim, problem.given, timeout=PATIENT)


def test_a_range_is_parted_without_capture():
    assert prove(parse_problem(f"{PARTED} = -1/4").claim, timeout=PATIENT)


def test_a_derivative_under_an_integral_is_not_assumed_to_exist_everywhere():
    problem = parse_problem("c = c", ["piecewise(m)", "a > 0", "integral(m'(a*t), t, 0, 1) = c"])
    assert "grade" not in str(Problem(problem.claim, problem.given).hypotheses)


def test_a_test_with_equal_sides_must_still_make_sense():
    a, b, c, x = symbols("a b c x", real=True)
    chosen = quantity("chosen", (x, a, b), Piecewise((x, log(a) >= log(b)), (0, True)))
    claim = Eq(Derivative(chosen(x, c, c), x), 1)
    assert prove(claim, [c > 0])
    assert verdict_in_time(prove(claim, [c < 0], timeout=PATIENT)) == "undecided"


HUGE = """
from sympy import *
from symbolic_pensions import prove

x, y, k = *symbols("x y", real=True), Symbol("k", integer=True)
long = Add(Pow(Rational(21, 20), 9000, evaluate=False), 2, evaluate=False)
for term in [
    log(long, evaluate=False),
    Pow(long, S.Half, evaluate=False),
    log(Integer(10**4000 + 7), evaluate=False),
    Product(-3, (k, 1, 10**8)),
    exp(x * (10**8 * log(3) + y), evaluate=False),
    Float(10) ** 10**8,
]:
    print(prove(Ge(term, x**2 / (1 + x**2), evaluate=False), timeout=1).verdict, flush=True)
"""


def test_no_huge_number_outlasts_the_time_limit():
    run = subprocess.run([sys.executable, "-c", HUGE], capture_output=True, timeout=PATIENT, check=True)
    assert len(run.stdout.split()) == 6
