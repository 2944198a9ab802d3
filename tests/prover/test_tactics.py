"""Each tactic proves the example in its docstring, and gives up on a near miss of it."""

import re
from contextlib import suppress
from inspect import getdoc
from pathlib import Path

import pytest

from symbolic_pensions.kernel.theorem import Problem
from symbolic_pensions.kernel.values import Rejected
from symbolic_pensions.parser import parse_problem
from symbolic_pensions.prover import tactics
from symbolic_pensions.prover.attempt import Attempt
from symbolic_pensions.prover.search import OutOfSteps
from symbolic_pensions.prover.strategy import OPENING, TACTICS

ALL = {tactic.__name__: tactic for tactic in (*OPENING, *(row.tactic for row in TACTICS))}

NEAR_MISS_STEPS = 400
# A change to the docstring's example that makes it false: (old text, new text).
NEAR_MISSES = {
    "by_alternative": ("> 0", "> 1"),
    "by_arithmetic": ("i > 0", "i >= 0"),
    "by_average": ("<= 1\n", "<= 1/2\n"),
    "by_binomial": ("(1 + i)^n", "1 + n*i"),
    "by_bound": ("exp(-t)", "1/(1 + t)"),
    "by_cases": (">= 0", "> 0"),
    "by_combination": ("n*l(n)", "l(n)"),
    "by_constant": ("2*V(s)", "V(s)"),
    "by_constant_laws": ("n >= 1", "n >= 0"),
    "by_continuity": ("= 1", "= n"),
    "by_coupled_equations": ("-2*t", "-t"),
    "by_deaths": ("t*l'(t)", "t^2*l'(t)"),
    "by_decay": ("delta > 0", "delta >= 0"),
    "by_differentiation": ("2*g(t)", "g(t)"),
    "by_divergence": ("exp(t) - t", "exp(-t)"),
    "by_each_term": ("sum(k^2*(l", "sum(k^3*(l"),
    "by_equal_body": ("= exp(delta)", "= 1"),
    "by_exhaustion": ("1/k - ", "2/k - "),
    "by_falling_table": (">= 0", "> 0"),
    "by_folding": ("= 4", "= 2"),
    "by_forall_induction": ("f(0) >= g(0)", "f(1) >= g(1)"),
    "by_given_limit": ("x + t", "x - t"),
    "by_growing_range": ("l(t), t, 0, oo", "l(t), t, 1, oo"),
    "by_hopital": ("= n", "= 1"),
    "by_induction": (">= 1 -", "> 1 -"),
    "by_instalments": ("= integral", "= -integral"),
    "by_integrating_factor": ("exp(-integral", "exp(integral"),
    "by_introduction": ("0, 1", "0, 2"),
    "by_known_terms": ("t*exp(-t)", "t*exp(t)"),
    "by_limit_value": ("a = b", "a >= b"),
    "by_limits_of_parts": ("= 2", "= 3"),
    "by_margin": ("a > 0", "a > -1"),
    "by_mean_lifetime": ("<=", ">="),
    "by_merging": ("<=", ">="),
    "by_normal_form": ("x, x + n", "x, n"),
    "by_opposite_signs": ("c <= 0", "c <= 1"),
    "by_own_signs": ("n > 0", "n >= 0"),
    "by_parts": ("< l(0)", "< l(n)"),
    "by_pieces": ("<= 1", "< 1"),
    "by_pointwise": ("f(t) <= g(t)", "f(t) <= g(t) + 1"),
    "by_reciprocal": ("= log(1 + i)", "= i"),
    "by_regrouping": ("life_table(l)", "positive(l)"),
    "by_rewriting": ("exp(mu - ", "exp(-"),
    "by_riemann": ("l(x + s), s", "l(s), s"),
    "by_root": ("exp(-b*t)*c(t), t, 0, 1", "exp(-b*t)*c(t), t, 0, 2"),
    "by_several_comparisons": ("p(t) <= q(t)", "p(t) >= q(t)"),
    "by_shifted_power": ("a > 0", "a >= 0"),
    "by_signs": ("<= l(x)", "< l(x)"),
    "by_slope": ("x^2/2", "x^2"),
    "by_smooth_piece": ("x + 1/2", "x + 1"),
    "by_solution": ("+ 1, k", "- 1, k"),
    "by_splitting": ("0 < m < n", "0 < n < m"),
    "by_squeeze": ("p(t) <= 1", "p(t) <= exp(t)"),
    "by_substitution": ("= n^2", "= n"),
    "by_table_end": ("l(w) = 0", "l(w + 1) = 0"),
    "by_tangent": (">=", "<="),
    "by_uniform_bound": ("<= 0\nGiven", ">= 0\nGiven"),
    "by_unknown_limit": ("oo) > 0\nGiven", "oo) > 1\nGiven"),
    "by_vanishing": ("t*l(t)", "t^2*l(t)"),
    "by_variance": ("^2 <=", "^2 <"),
    "by_years": ("n - 1", "n"),
}


def example(tactic):
    return getdoc(tactic).partition("Example: ")[2] + "\n"


def searched(text, steps=10_000):
    """Whether the claim was proved outright, and every tactic that was tried on the way."""
    claim, _, given = text.partition("\nGiven: ")
    typed = parse_problem(claim.strip(), [fact for fact in given.strip().split("; ") if fact])
    attempt, proved = Attempt(Problem(typed.claim, typed.given), [], narrated=True), False
    attempt.search.notes.stop_after(steps)
    with suppress(Rejected, OutOfSteps):
        proof = attempt.proof()
        proved = proof is not None and not attempt.certified(proof)[0].conditions
    return proved, attempt.search.notes.tries


def everywhere(tries):
    return (found for each in tries for found in (each, *everywhere(each.inner)))


@pytest.mark.parametrize("name", ALL)
def test_a_tactic_takes_part_in_the_proof_of_its_example(name):
    proved, tries = searched(example(ALL[name]))
    assert proved
    assert {each.result for each in everywhere(tries) if each.tactic is ALL[name]} & {"proved", "rewritten"}


@pytest.mark.parametrize("name", ALL)
def test_a_tactic_is_tried_on_a_near_miss_and_no_proof_comes_of_it(name):
    old, new = NEAR_MISSES[name]
    assert old in example(ALL[name])
    proved, tries = searched(example(ALL[name]).replace(old, new, 1), NEAR_MISS_STEPS)
    assert not proved
    assert any(each.tactic is ALL[name] and each.result for each in everywhere(tries))


def test_each_file_holds_one_tactic_of_its_name_and_the_table_lists_it():
    files = [path for path in Path(tactics.__file__).parent.glob("*.py") if path.stem != "__init__"]
    found = {
        path.stem: re.findall(
            r"^def (by_\w+)\(goal: Goal, search: Search\) -> Outcome", path.read_text("utf8"), re.M
        )
        for path in files
    }
    assert found == {name.removeprefix("by_"): [name] for name in ALL}
