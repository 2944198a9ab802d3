"""Slips in textbook formulas are refuted, in any order of the hypotheses and beside idle ones.

The labels are model-labelled.
"""

import json
from math import inf
from pathlib import Path
from random import Random

import pytest

from symbolic_pensions.parser import parse_problem
from symbolic_pensions.witness.counterexample import find_counterexample

LINES = (Path(__file__).parents[1] / "claims" / "outside.jsonl").read_text(encoding="utf8").splitlines()
OUTSIDE = {row["name"]: row for row in map(json.loads, LINES)}

# A true claim of that file, the last place in it to change, and what is put there.
CHANGES = [
    ("coq_lim_m_s", "/log(1+i)", "/i"),
    ("coq_l_u_pos", "l(u)", "l(u+1)"),
    ("coq_le_psi_omega", "<=", "<"),
    ("coq_e_p", "l(x+k+1)/l(x)), k", "l(x+k)/l(x)), k"),
    ("coq_q_RInt_p_mu", "s, f, f+t", "s, 0, t"),
    ("coq_Lim_ann_due_cont", "(1+i)^(-s)", "exp(-i*s)"),
    ("coq_lim_prem_whole_cont", "(1+i)^(-s)*l'", "(1+i)^(-s-1)*l'"),
    ("coq_res_endow_ann_due", "m*n-1)/m)", "m*n)/m)"),
    ("isa_q_1_equiv_nat", "x+t >= omega", "x+t > omega"),
    ("isa_e_LBINT_l", "/l(x)", "/l(x+1)"),
    ("isa_linear_mx_q", "(1-((", "(1+(("),
    ("isa_ap_whole_term_life_beyond", "s, 0, n)", "s, 0, n-1)"),
    ("curtate_second_moment", "(2*k-1)", "(2*k+1)"),
    ("balducci_q", "(1-t)*", "t*"),
    ("udd_alpha_beta", ") - ((i-", ") + ((i-"),
    ("constant_force_variance", "(mu+2*delta)", "(2*mu+delta)"),
    ("annuity_below_certain_jensen", "<=", ">="),
    ("whole_life_reserve_annuity_ratio", "(l(x+t+k)/l(x+t))", "(l(x+t+k)/l(x))"),
    ("thiele_from_reserve", "(r + mu(x+t))", "(r - mu(x+t))"),
    ("duration_falls_with_yield", "<=", ">="),
    ("ndc_discrete_turnover", "j, 1, n", "j, 2, n"),
    ("spread_variance_limit", "(1-a)", "(1-a^2)"),
    ("tontine_beta_gamma2", "(n-1)*p", "n*p"),
    ("lotka_sign_of_growth", ">", "<"),
]

ENDS = ("forall(y < w implies l(y) > 0, y)", "forall(y >= w implies l(y) = 0, y)", "forall(l'(y) <= 0, y)")
EXPECTATION = "integral(l(x + s), s, 0, oo)/l(x)"
DISABILITY = (
    "forall(p0'(s) = b*p1(s) - (a + mu)*p0(s), s, 0, oo)",
    "forall(p1'(s) = a*p0(s) - (b + nu)*p1(s), s, 0, oo)",
    "forall(p2'(s) = mu*p0(s) + nu*p1(s), s, 0, oo)",
    *("p0(0) = 1", "p1(0) = 0", "p2(0) = 0", "positive(a, b, mu, nu, t)"),
)
THIELE = (
    "forall(V0'(s) = r*V0(s) - a*(V1(s) - V0(s)), s, 0, n)",
    "forall(V1'(s) = r*V1(s) - B - b*(V0(s) - V1(s)), s, 0, n)",
    *("V0(n) = 0", "V1(n) = 0", "positive(a, b, r, B, n)"),
)
CHAIN = (
    "forall(p0(k + 1) = (1 - a)*p0(k) + b*p1(k), k, 0, oo)",
    "forall(p1(k + 1) = a*p0(k) + (1 - b)*p1(k), k, 0, oo)",
    *("p0(0) = 1", "p1(0) = 0", "integer(k, n)", "n >= 0", "0 < a < 1", "0 < b < 1"),
)
# A claim with a gap, what makes it true, what makes it false, and its hypotheses.
TWINS = [
    ("p0(t) + p1(t) {} = 1", "+ p2(t)", "", DISABILITY),
    ("V1(0) - V0(0) = B*(1 - exp(-({0})*n))/({0})", "r + a + b", "r + a", THIELE),
    ("p0(n) = (b + a*({})^n)/(a + b)", "1 - a - b", "1 - a", CHAIN),
    (f"diff({EXPECTATION}, x) = -l'(x)/l(x)*{EXPECTATION} {{}}", "- 1", "+ 1", (*ENDS, "x < w")),
    ("l({}) > 0", "x", "x + 1", (*ENDS, "x < w")),
    ("l(x)/l(0) = l(x)/{}", "1000", "100", (*ENDS, "l(0) = 1000", "0 <= x < w")),
    ("l(x) = 0 implies x {} w", ">=", ">", ENDS),
]
IDLE = ["idle1 > 0", "idle2 < idle1", "idle3 = 2*idle1 + 1", "forall(idle4(y) > idle2, y, 0, 1)"]


def refute(claim, given, quick=False):
    problem = parse_problem(claim, given, {})
    return find_counterexample(problem.claim, problem.given, inf, quick=quick)


def changed(name, old, new):
    before, found, after = OUTSIDE[name]["claim"].rpartition(old)
    assert found and OUTSIDE[name]["holds"]
    return before + new + after


@pytest.mark.parametrize("change", CHANGES, ids=lambda change: change[0])
def test_a_slip_is_refuted(change):
    assert refute(changed(*change), OUTSIDE[change[0]]["given"])


@pytest.mark.parametrize("twin", TWINS, ids=lambda twin: twin[0])
def test_a_claim_is_told_from_its_slip(twin):
    claim, right, wrong, given = twin
    assert refute(claim.format(wrong), given)
    assert refute(claim.format(right), given, quick=True) is None


@pytest.mark.parametrize("name", [name for name, row in OUTSIDE.items() if not row["holds"]])
def test_neither_the_order_of_hypotheses_nor_idle_ones_change_a_counterexample(name):
    claim, given, random = OUTSIDE[name]["claim"], OUTSIDE[name]["given"], Random(name)
    found = refute(claim, given)
    assert found
    for idle in ([], random.sample(IDLE, 3)):
        again = refute(claim, random.sample([*given, *idle], len(given) + len(idle)))
        assert (again.lhs, again.rhs) == (found.lhs, found.rhs)
        assert again.values.items() >= found.values.items()


@pytest.mark.parametrize(
    "case",
    [
        [OUTSIDE["slip_endowment_reserve_nonnegative"][part] for part in ("claim", "given")],
        ("sum(l(k), k, x + 1, w)/l(x + 1) <= sum(l(k), k, x, w)/l(x)", (*ENDS, "x + 1 < w")),
    ],
    ids=["reserve", "expectation"],
)
def test_a_quick_look_tries_mortality_that_falls(case):
    assert refute(*case, quick=True)


def test_a_counterexample_meets_the_idle_hypotheses_too():
    values = {str(symbol): value for symbol, value in refute("x^2 > x", ["x > 0", *IDLE]).values.items()}
    assert values["idle2"] < values["idle1"] > 0 and values["idle3"] == 2 * values["idle1"] + 1
    assert refute("x^2 > x", ["x > 0", "p < q", "q < p"]) is None


def test_a_hypothesis_that_only_looks_idle_is_met():
    assert refute("f(x) > 0", ["f(p) < -5", "p > 1"])
