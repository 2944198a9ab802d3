"""The claim sets: `prove` settles them with no hints."""

import pytest

from symbolic_pensions import latex, prove
from tests.claims import claims, contingencies, textbook
from tests.claims.vocabulary import hypotheses
from tests.verdicts import verdict_in_time

PATIENT = 120  # seconds; how fast the claims are proved is the benchmark's business
ALL = [*claims.CLAIMS, *textbook.CLAIMS, *contingencies.CLAIMS]

# False because a side has no value, so that there are no two sides to tell apart.
MEANINGLESS = {"antiderivative across a pole", "divergent perpetuity"}


def each(holds):
    chosen = [claim for claim in ALL if claim.holds == holds]
    return pytest.mark.parametrize("claim", chosen, ids=[claim.name for claim in chosen])


@each(holds=True)
def test_a_true_claim_is_proved_in_a_few_readable_steps(claim):
    result = prove(claim.statement, hypotheses(claim), timeout=PATIENT)
    assert result.verdict == "proved", result
    assert result.steps
    assert len(result.steps) <= 25
    shown = str(result.steps) + "".join(latex(formula) for step in result.steps for formula in step.formulas)
    assert not [name for name in ("Primitive", "Area", "Dummy", "Subs", "xi_", "term 0") if name in shown]


@each(holds=False)
def test_a_false_claim_is_refuted(claim):
    result = prove(claim.statement, hypotheses(claim), timeout=PATIENT)
    assert verdict_in_time(result) == ("undecided" if claim.name in MEANINGLESS else "refuted"), result


def test_the_first_set_is_whole():
    assert (len(claims.TRUE), len(claims.FALSE)) == (50, 23)
