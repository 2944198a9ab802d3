"""Continuous, discrete and standard quantities in one claim."""

import pytest
from sympy import Eq, Sum, exp, log, oo

from symbolic_pensions import lambdify, latex, prove, read_table, symbol
from symbolic_pensions.actuarial import standard
from symbolic_pensions.actuarial.continuous import growth, life, plan
from symbolic_pensions.actuarial.discrete import annuities, interest
from symbolic_pensions.actuarial.discrete.ages import k, n, r, x
from symbolic_pensions.actuarial.discrete.survival import npm

PATIENT = 120
i = standard.i
ENDOWMENT = Eq(life.D(x + n) / life.D(x), annuities.endowment(x, n))


@pytest.mark.parametrize("given", [[], [Eq(plan.delta, log(1 + i))], [Eq(exp(plan.delta), 1 + i)]], ids=str)
def test_a_continuous_and_a_discrete_quantity_share_their_table_and_interest(given):
    result = prove(ENDOWMENT, given, PATIENT)
    assert result.verdict == "proved" and len(result.given) == 1


def test_a_force_of_interest_that_is_given_stands():
    assert prove(ENDOWMENT, [Eq(plan.delta, 2 * log(1 + i))], PATIENT).verdict == "refuted"


@pytest.mark.parametrize(
    "claim",
    [
        Eq(annuities.a_due(x), standard.annuity(x)),
        Eq(life.insurance(x), 1 - standard.delta * standard.annuity(x, timing="continuous")),
        Eq(life.temporary_annuity(x), standard.annuity(x, r - x, timing="continuous")),
        Eq(life.D(x) * annuities.a_due(x), standard.commutation("N", x)),
    ],
    ids=str,
)
def test_a_released_quantity_is_the_standard_one(claim):
    result = prove(*standard.assuming(claim), PATIENT)
    assert (result.verdict, result.kinds) == ("proved", {"l": "life_table"})


def test_a_slip_between_vocabularies_is_refuted():
    assert prove(
        Eq(annuities.a_due(x), standard.annuity(x, timing="immediate")), [i > 0], PATIENT
    ).counterexample


def test_a_users_own_symbol_is_not_taken_for_a_shared_one():
    with pytest.raises(ValueError, match="named x"):
        prove(Eq(npm(x, n), npm(symbol("x"), n)))


@pytest.mark.parametrize("key", ["l", standard.l, plan.l])
def test_one_table_serves_them_all_in_numbers(key):
    gap = annuities.a_due(x) - standard.annuity(x) + Sum(life.D(k), (k, x, oo)) / life.D(x)
    value = lambdify([x, i, plan.delta], gap, {key: read_table("sult").l})(65, 0.05, float(log(1.05)))
    assert value == pytest.approx(13.5498, abs=5e-5)


def test_different_things_print_differently():
    claim = Eq(growth.v, interest.v)
    assert latex(claim) == "v = v_{2}" and str(prove(claim, timeout=PATIENT)).startswith("refuted: v = v_2")
    assert latex(Eq(standard.delta, plan.delta)) == r"\delta_{2} = \delta"
    assert latex(annuities.a_due(x) / standard.annuity(x)).count(r"\rangle_{2}") == 1
    assert latex(Eq(interest.v, standard.v, evaluate=False)) == "v = v"
