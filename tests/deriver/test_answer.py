"""`derive` and `solve` in Python."""

import pytest
from sympy import Eq, Implies, Sum, oo

from symbolic_pensions import Derivation, derive, forall, function, prove, solve, symbol
from symbolic_pensions.deriver import derive as deriving

i, x = symbol("i"), symbol("x")
k, n = symbol("k", integer=True), symbol("n", integer=True)
f = function("f")
annuity = Sum((1 + i) ** -k, (k, 1, n))


@pytest.fixture(scope="module")
def answer():
    return derive(annuity, [i > 0], timeout=120)


def test_an_answer_is_the_kernels_theorem(answer):
    assert answer.theorem.problem.claim == Eq(annuity, answer.value, evaluate=False)
    assert set(answer.theorem.problem.given) == set(answer.hypotheses) == {i > 0, n >= 0}


def test_an_answer_is_cited_at_other_values(answer):
    claim = Eq(annuity.subs(i, 2 * x), (1 - (1 + 2 * x) ** -n) / (2 * x))
    assert prove(claim, [x > 0, n >= 0], 120, using=[answer.at({i: 2 * x})])


def test_an_answer_is_a_theorem_of_a_derivation(answer):
    theorem = Derivation("memo", "A memo").theorem("1", "Annuity", answer)
    assert theorem.result and theorem[0].statement == answer.claim and theorem[0].given == (i > 0, n >= 0)


def test_an_answer_for_a_long_term_is_the_kernels_theorem_too():
    mortgage, loan = annuity.subs(n, 360), symbol("L")
    payment = solve(Eq(x * mortgage, loan), x, [i > 0], timeout=120)
    assert payment.value.subs({i: 0.005, loan: 100_000}) == pytest.approx(599.551, rel=1e-6)
    assert payment.theorem.problem.claim == Implies(Eq(x * mortgage, loan), payment.claim)


def test_no_answer_cannot_be_cited_or_stated():
    nothing = derive(Sum(f(k), (k, 0, n)))
    assert not nothing and nothing.value is None and nothing.verdict == "undecided"
    with pytest.raises(ValueError, match="cannot cite"):
        prove(x >= x - 1 + f(x) ** 2 - f(x), using=[nothing])
    with pytest.raises(ValueError, match="if it is undecided"):
        Derivation("memo", "A memo").theorem("1", "Nothing", nothing)


def test_a_wrong_guess_is_no_answer(monkeypatch):
    monkeypatch.setattr(deriving, "closed_forms", lambda task: [n / (1 + i)])
    wrong = derive(annuity, [i > 0], timeout=120)
    assert wrong.value is None and wrong.verdict == "undecided"


def test_facts_that_conflict_give_no_answer():
    answer = derive(annuity, [i > 1, i < 0], timeout=120)
    assert answer.verdict == "undecided" and answer.reason.endswith("contradict each other")


def test_one_value_is_not_taken_from_several():
    roots = solve(Eq(x**2, 4), x)
    assert roots.values == (-2, 2)
    with pytest.raises(ValueError, match="2 roots"):
        _ = roots.value


def test_a_recurrence_needs_a_whole_number():
    with pytest.raises(ValueError, match=r"declare .*x integer"):
        derive(f(x), [forall(Eq(f(k + 1), 2 * f(k)), (k, 0, oo))])


@pytest.mark.parametrize(
    "call",
    [
        lambda: derive("x + 1"),
        lambda: derive(x, ["x > 0"]),
        lambda: solve(x > 1, x),
        lambda: solve(Eq(x, 1), "x"),
    ],
)
def test_text_and_other_wrong_types_are_refused(call):
    with pytest.raises(TypeError, match=r"sympy|an equation|a symbol"):
        call()
