"""Theorems are made by `prove` alone, from just what they list."""

import sys

import pytest
from sympy import Eq, Gt, Integral, Lambda, Subs, Symbol, exp

from symbolic_pensions import Derivation, chain, forall, function, part, prove, quantity, step, symbol
from tests.verdicts import verdict_in_time

x, y, a, r = map(symbol, "xyar")
f = function("f")
SQUARE = Eq((x + 1) ** 2, x**2 + 2 * x + 1)


@pytest.fixture
def paper():
    return Derivation("memo", "A memo", assumptions={"It is positive.": x > 0})


@pytest.fixture
def calls(monkeypatch):
    """What `prove` is asked, as (claim, given, using)."""
    asked = []

    def spy(claim, given, timeout, using, head_start, narrated):
        asked.append((claim, given, using))
        return prove(claim, given=given, timeout=timeout, using=using)

    monkeypatch.setattr("symbolic_pensions.document.theorem.decide", spy)
    return asked


def test_a_theorem_is_proved_when_first_needed_and_once(paper, calls):
    theorem = paper.theorem("1", "Square", SQUARE)
    assert not calls
    assert theorem.result and theorem.result and theorem.citations()
    assert len(calls) == 1


def test_a_standing_assumption_holds_only_where_it_is_listed(paper):
    assert paper.theorem("1", "Listed", x + 1 > 1, given=[[x > 0]]).result
    assert paper.theorem("2", "Not listed", x + 1 > 1).result.verdict == "refuted"


def test_each_link_and_then_the_statement_go_to_the_prover(paper, calls):
    proof = chain((x + 1) ** 2).equals(x**2 + 2 * x + 1).at_least(2 * x + 1).greater_than(2 * x)
    assert paper.theorem("1", "Bound", (x + 1) ** 2 > 2 * x, proof=proof).result
    assert [str(claim) for claim, _, _ in calls] == [
        "Eq((x + 1)**2, x**2 + 2*x + 1)",
        "x**2 + 2*x + 1 >= 2*x + 1",
        "2*x + 1 > 2*x",
        "(x + 1)**2 > 2*x",
    ]
    assert [citation.result.claim for citation in calls[3][2]] == [claim for claim, _, _ in calls[:3]]


def test_true_links_do_not_prove_a_statement_that_they_do_not_reach(paper):
    proof = chain((x + 1) ** 2).equals(x**2 + 2 * x + 1)
    assert paper.theorem("1", "Other", Eq((x + 1) ** 2, x**2 + 1), proof=proof).result.verdict == "refuted"


def test_a_wrong_link_fails_a_true_statement_at_its_own_line(paper):
    proof = (
        chain((x + 1) ** 2)
        .equals((x + 1) * x + x + 1)
        .equals(x**2 + 2 * x)
        .equals(x**2 + 2 * x + 1)
    )  # fmt: skip
    wrong = sys._getframe().f_lineno - 3
    theorem = paper.theorem("1", "Square", SQUARE, proof=proof)
    assert verdict_in_time(theorem.result) == "undecided"
    assert f"test_theorem.py:{wrong} " in theorem.result.reason
    with pytest.raises(ValueError, match="cannot be cited"):
        theorem.citations()


def test_a_conditional_link_is_not_enough(paper):
    proof = chain((x**2 - 1) / (x - 1)).equals(x + 1)
    result = paper.theorem("1", "Cancel", Eq((x**2 - 1) / (x - 1), x + 1), proof=proof).result
    assert verdict_in_time(result) == "undecided" and "conditional" in result.reason


def test_a_theorem_that_cites_an_unproved_one_is_not_proved(paper):
    false = paper.theorem("1", "False", x > 1)
    result = paper.theorem("2", "Square", SQUARE, using=[false]).result
    assert result.verdict == "undecided" and "cites (1)" in result.reason


def test_citing_does_not_bring_the_hypotheses_along(paper):
    positive = paper.theorem("1", "Positive", x**3 > 0, given=[x > 0])
    assert paper.theorem("2", "Always", x**3 > 0, using=[positive]).result.verdict == "refuted"
    assert prove(y**3 > 0, using=[positive.at({x: y})]).verdict == "refuted"


def test_a_part_has_its_own_hypotheses_and_can_be_cited(paper, calls):
    above = part(x * y > 0, given=[y > 0])
    below = part(x * y < 0, given=[y < 0], using=[above.at({y: -y})])
    theorem = paper.theorem("5", "Signs", [above, below, x * y >= 0], given=[x > 0])
    assert [each.result.verdict for each in theorem.parts] == ["proved", "proved", "refuted"]
    assert calls[1][1] == (x > 0, y < 0)
    assert [(cited.name, cited.values) for cited in calls[1][2]] == [("(5a)", {y: -y})]


def test_a_general_theorem_applies_to_a_special_case(paper):
    total = quantity("total", (), Integral(f(x), (x, a, r)))
    general = paper.theorem("gain", "Positive", total > 0, given=[a < r, forall(f(x) > 0, (x, a, r))])
    special = general.at({f: Lambda(x, exp(-(x**2)))})
    assert [citation.name for citation in special.citations()] == ["memo (S1)"]
    assert prove(Integral(exp(-(x**2)), (x, a, r)) > 0, given=[a < r], using=[special])


def test_later_chains_may_use_earlier_lines(paper, calls):
    given = [a < r, forall(f(x) > 1, (x, a, r))]
    proof = [chain(f(x), (x, a, r)).greater_than(0), step(Integral(f(x), (x, a, r)) > 0, "integrate")]
    assert paper.theorem("1", "Positive", Integral(f(x), (x, a, r)) > 0, given=given, proof=proof).result
    assert calls[0][0] == forall(f(x) > 0, (x, a, r))
    assert [len(using) for _, _, using in calls] == [0, 1]  # the last step is the statement itself


@pytest.mark.parametrize(
    ("write", "words"),
    [
        (lambda p: p.theorem("1", "T", x == y), r"Eq\(lhs, rhs\)"),
        (lambda p: p.theorem("1", "T", Eq(x, x)), "evaluate=False"),
        (lambda p: p.theorem("1", "T", x + 1), "expected a claim"),
        (lambda p: p.theorem("1", "T", []), "from 1 to 26"),
        (lambda p: p.theorem("1", "T", SQUARE, given=[x == 1]), r"Eq\(lhs, rhs\)"),
        (lambda p: p.theorem("1", "T", SQUARE, given={x > 0, y > 0}), "no order"),
        (lambda p: p.theorem("1", "T", SQUARE, using=[x > 0]), "goes in `given`"),
        (lambda p: p.theorem("1", "T", SQUARE, using=[p.difference("2", "D", x > 0)]), "takes theorems"),
        (lambda p: p.theorem("1", "T", SQUARE, proof=chain(x)), "at least one link"),
        (lambda p: p.theorem("1", "T", [SQUARE, x > 0], proof=chain(x).equals(x)), "its own proof"),
        (lambda p: p.theorem("1", "T", SQUARE, says=("{} and {}", x)), "which is 2, not 1"),
        (lambda p: p.theorem("../1", "T", SQUARE), "cannot be a label"),
        (lambda p: chain(x).equals("x + 1"), "joins expressions"),
        (lambda p: part(SQUARE).citations(), "not a statement of any theorem"),
    ],
)
def test_a_slip_in_writing_is_named(paper, write, words):
    with pytest.raises((TypeError, ValueError), match=words):
        write(paper)


def test_a_last_step_that_sympy_confuses_with_the_statement_does_not_prove_it(paper):
    points = Symbol("p", positive=True), Symbol("p", real=True)
    true, false = (Gt(Subs(x, x, point), 0, evaluate=False) for point in points)
    assert true == false
    assert paper.theorem("1", "Sign", false, proof=step(true, "as declared")).result.verdict == "refuted"
