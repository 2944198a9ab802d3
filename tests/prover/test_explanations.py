"""What an undecided reply says, and what the search counts."""

import time

from sympy import Eq, Piecewise, Product, oo, symbols

from symbolic_pensions import prove, quantity
from symbolic_pensions.kernel import deadline
from symbolic_pensions.kernel.theorem import Problem
from symbolic_pensions.parser import parse_problem
from symbolic_pensions.prover.attempt import Attempt
from symbolic_pensions.prover.tactics import normal_form
from tests.commands.derivation_files import run

ERROR_FUNCTION = "integral(exp(-t^2), t, 0, 1)"


def typed(claim, *given, **options):
    problem = parse_problem(claim, given)
    return prove(problem.claim, problem.given, **{"timeout": 120, **options})


def test_the_hypothesis_that_is_advised_gives_a_proof():
    claim = ("prove", "integral(exp(-t^2), t, 0, n) < 0.8863", "--given", "n > 0", "--timeout", "120")
    fact = run(*claim).stdout.split("it would help to have: the hypothesis ")[1].split(", with which")[0]
    assert run(*claim, "--given", fact).exit_code == 0


def test_with_nothing_better_the_advice_names_the_integral_to_bound():
    done = run("prove", f"{ERROR_FUNCTION} < 0.8", "--timeout", "120")
    assert f"a lemma with a formula or a bound for {ERROR_FUNCTION}" in done.stdout


def test_a_decided_claim_has_no_advice_and_no_trace_unless_asked():
    result = typed("x^2 + 1 > x")
    assert (result.verdict, tuple(result.advice), tuple(result.trace)) == ("proved", (), ())


def test_the_trace_shows_what_failed_before_what_worked():
    lines = str(typed("l(x + 1) <= l(x)", "forall(l'(y) <= 0, y)", trace=True).trace).splitlines()
    tried = [line.strip().split(",")[0] for line in lines]
    assert tried[0].startswith("goal: ")
    assert tried.index("by arithmetic (effort 1): failed") < tried.index("by signs: proved")
    assert "tried:" in run("prove", "x^2 + 1 > x", "--trace").stdout


def test_a_slower_machine_tries_the_same_things(monkeypatch):
    claim = ("sum(v^k*(l(k) - l(k + 1)), k, 0, oo) < l(0)/v", "life_table(l)", "0 < v < 1", "l(0) > 0")
    quick, clock = typed(*claim, trace=True), time.monotonic
    start = clock()
    monkeypatch.setattr(time, "monotonic", lambda: start + 1000 * (clock() - start))
    slow = typed(*claim, trace=True, timeout=120_000)
    assert quick.verdict == slow.verdict == "proved"
    assert (str(quick.trace), str(quick.steps)) == (str(slow.trace), str(slow.steps))


def test_out_of_time_is_said_only_once_the_time_is_up(monkeypatch):
    def endless(*arguments):
        while True:
            deadline.seconds_left()

    monkeypatch.setattr(normal_form, "attempt", endless)
    start = time.monotonic()
    result = typed("forall((x + 1)^2 = x^2 + 2*x + 1, x)", timeout=1)
    assert result.reason == "out of time after 1 seconds"
    assert time.monotonic() - start >= 1


def test_a_quantity_is_solved_from_its_cited_recursion():
    k, n = symbols("k n", integer=True, nonnegative=True)
    j, (K, u) = symbols("j", integer=True), symbols("K u", positive=True)
    U = quantity(
        "U", n, u * Product(Piecewise((K, j > 0), (1, True)), (j, 1, n)), "U_{#1}", "unfunded liability"
    )
    step = prove(Eq(U(k + 1), K * U(k)), timeout=120)
    assert prove(Eq(U(n), K**n * U(0)), using=[step.at({}, (k, 0, oo))], timeout=120).verdict == "proved"


def test_the_slope_of_an_annuity_in_interest_needs_only_uniform_convergence():
    annuity = "sum((1 + i)^(x - k)*l(k)/l(x), k, x, oo)"
    problem = parse_problem(f"diff({annuity}, i) < 0", ["i > -1", "positive(l)", f"converges({annuity})"])
    attempt = Attempt(Problem(problem.claim, problem.given), [], narrated=False)
    theorem, _ = attempt.certified(attempt.proof())
    assert {str(condition).partition("(")[0] for condition in theorem.conditions} == {"converges"}


def test_a_function_value_at_0_may_divide_an_exponent():
    assert typed("exp(1/l(0)) > 1", "l(0) > 0").verdict == "proved"
