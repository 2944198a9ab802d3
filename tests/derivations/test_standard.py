"""The textbook: what it holds, and how a claim comes to cite it."""

import pytest
from symbolic_pensions.derivations.standard.chapter import typed

from symbolic_pensions import library, prove
from symbolic_pensions.actuarial.standard import assuming
from symbolic_pensions.actuarial.standard.matching import matches
from symbolic_pensions.document import textbook

PATIENT = 120


def test_it_holds_the_classical_results_for_every_life_table():
    theorems = [entry for entry in library("standard") if entry.kind == "theorem"]
    assert len(theorems) >= 120
    for label in ("thiele", "retrospective", "variance-annuity", "udd-insurance"):
        assert library("standard")[label].result.kinds == {"l": "life_table"}


@pytest.mark.parametrize(
    "slip",
    [
        "V(x, t) = P(x)*s_due(x, t) - A_term(x, t)",
        "Var(v^(K(x) + 1)) = A_moment(x, 2) - A(x)",
        "a_bar(x) >= a_due(x)",
        "A(65) = 1 - d*a_due(66)",
        "P(x) = 1/a_due(x) - i",
    ],
)
def test_a_near_miss_is_refuted(slip):
    assert textbook.prove_with_textbook(*assuming(typed(slip)), PATIENT).verdict == "refuted"


def test_a_claim_about_numeric_ages_is_proved_for_any_age():
    claim = typed("A(65) = v*q(65) + v*p(65)*(1 - d*a_due(66))")
    result = textbook.prove_with_textbook(*assuming(claim), PATIENT)
    assert result.verdict == "proved" and str(result.steps[-1]) == "take age = 65"


def test_a_claim_about_one_age_alone_is_still_proved():
    special = assuming(typed("p(x, 20 - x) = l(20)/l(x)"))
    assert textbook.prove_with_textbook(*special, PATIENT)


def test_a_result_is_matched_at_the_claims_own_ages():
    result, claim = typed("A(x) = v*q(x) + v*p(x)*A(x + 1)"), typed("A(y + 6) - A(y + 5) > -q(y + 5)")
    ((values, shared, missing),) = matches(result, [claim])
    assert (str(values[typed("x")]), shared, missing) == ("y + 5", 3, 1)


def test_a_claim_cites_only_the_results_that_bear_on_it():
    claim, given = assuming(typed("2*a_bar(y + 5) <= 2*a_due(y + 5) + 1"))
    cited = list(textbook._citations(claim, given))
    assert library("standard")["continuous-below-due"].result in [citation.result for citation in cited]
    assert len(cited) <= textbook.MOST_CITED and prove(claim, given, PATIENT, cited)


def test_a_result_is_not_cited_without_its_assumption():
    claim = typed("q_cause_2(x) = q_single_2(x)*(1 - q_single_1(x)/2)")
    needs = library("standard")["udd-single"].parts[0]
    for assume, bears in ((["decrements=2"], False), (["decrements=2", "udd-single"], True)):
        stated, given = assuming(claim, assume=assume)
        (match,) = matches(needs.statement, [stated], ["1", "2"])
        assert textbook._bears(needs, match, stated, given) == bears
