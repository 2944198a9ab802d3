"""Claims from other people's libraries, textbooks and papers, and more of their kinds."""

from random import Random

import pytest

from symbolic_pensions.parser import parse_problem
from symbolic_pensions.prover.prove import LONG_SEARCH, decide
from tests.claims.outside import OUT_OF_REACH, TRUE

PATIENT = 120  # seconds; how fast the claims are proved is the benchmark's business
IN_REACH = [name for name in TRUE if name not in OUT_OF_REACH]
SHUFFLED = Random(0).sample([name for name in IN_REACH if len(TRUE[name]) > 3], 20)
IDLE = [
    "idle1 > 0",
    "idle2 < idle1",
    "forall(idle3(y) > 0, y)",
    "idle3(idle1) = 2",
    "integral(idle3(y), y, 0, 1) = 1",
]


def verdict(claim, *given):
    problem = parse_problem(claim, given)
    return decide(problem.claim, problem.given, PATIENT, (), head_start=5 * LONG_SEARCH).verdict


@pytest.mark.parametrize("name", IN_REACH)
def test_a_true_claim_is_proved_with_no_hints(name):
    assert verdict(*TRUE[name]) == "proved"


@pytest.mark.parametrize("name", SHUFFLED)
def test_it_is_proved_in_any_order_of_its_hypotheses_and_beside_idle_ones(name):
    (claim, *given), random = TRUE[name], Random(name)
    given += random.sample(IDLE, 3)
    if any("l(" in fact for fact in given):
        given += [f"l(idle{n}) < 100" for n in range(4, 8)]
    random.shuffle(given)
    assert verdict(claim, *given) == "proved"
