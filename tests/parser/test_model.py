import pytest
from sympy import Eq, Integral, Lambda, Rational, exp

from symbolic_pensions import forall, function, quantity, symbol, unfold
from symbolic_pensions.parser import ParseError, parse, parse_problem
from symbolic_pensions.parser.model import Model
from symbolic_pensions.parser.remarks import spelling_notes

a, t, w, x = map(symbol, "atwx")
r, delta, i = symbol("r", meaning="retirement age"), symbol("delta"), symbol("i", positive=True)
m = function("m", meaning="accrual")
v = quantity("v", (), 1 / (1 + i))
aV = quantity("aV", t, Integral(exp(-delta * (r - x)) * m(x) * t, (x, a, r)))
FUNDED = Eq(Integral(m(x), (x, a, r)), 1)
SIGNED = forall(m(x) >= 0, (x, a, r))
MODEL = Model({"aV": aV, "v": v, "delta": delta, "t": t}, [a < r, FUNDED, SIGNED, r < w, i < 1])


def test_names_that_the_model_only_rests_on_are_its_own():
    assert parse("aV(t) + r + m(w) + v", MODEL.names).args == (aV(t), r, m(w), v)


def test_a_quantity_takes_other_parameters():
    changed = parse("aV(1)[delta = 0, a = 30, r = 65, m(y) = 1/35]", MODEL.names)
    assert unfold(changed).doit() == 1
    assert changed.changed[m] == Lambda(symbol("y"), Rational(1, 35))


def test_a_declaration_reaches_inside_quantities_and_assumptions():
    problem = parse_problem("aV(t) > r", ["integer(r)", "positive(m)"], MODEL.names)
    whole = problem.claim.rhs
    assert whole.is_integer and whole.meaning == "retirement age"
    for formula in (unfold(problem.claim), problem.scope.adopt(FUNDED)):
        assert formula.has(whole) and not formula.has(r)
        assert not formula.has(m) and formula.has(problem.scope._retyped[m])


def test_a_typed_argument_of_a_quantity_keeps_its_division():
    problem = parse_problem("aV(r/r) > 0", ["integer(r)"], MODEL.names)
    assert problem.claim.lhs.shown[0].is_Mul


def test_a_model_takes_a_built_in_name_only_where_that_is_harmless():
    limit, floor = symbol("limit"), function("floor")
    names = {"limit": limit, "floor": floor, "exp": function("exp")}
    assert parse("limit + floor(x) + exp(x)", names).args == (limit, floor(x), exp(x))
    assert parse("limit(x, x, 0)", names).doit() == 0


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ("aV", "needs arguments"),
        ("aV(t, x)", "takes 1 argument"),
        ("v(1 + i)", "not a function"),
        ("integral(1, v, 0, 1)", "v has a meaning already"),
        ("sum(v^i, i, 0, 3)", "v depends on i; choose another index"),
        ("aV(t)[i = 1]", "not on i"),
        ("aV(t)[m = 1]", r"write m\(x\) ="),
    ],
)
def test_a_misused_name_is_refused(typed, message):
    with pytest.raises(ParseError, match=message):
        parse(typed, MODEL.names)


@pytest.mark.parametrize(
    ("typed", "assumed"),
    [
        ("v", [i < 1]),
        ("aV(t)", [a < r, FUNDED, SIGNED, r < w]),
        ("w", [a < r, FUNDED, SIGNED, r < w]),
        ("x", []),
        ("1", []),
    ],
)
def test_only_connected_assumptions_bear_on_a_formula(typed, assumed):
    assert MODEL.bearing_on([parse(typed, MODEL.names)]) == assumed


@pytest.mark.parametrize(
    ("typed", "note"),
    [
        ("av(t)", "Did you mean aV?"),
        ("Va(t)", "Did you mean aV?"),
        ("detla", "Did you mean delta?"),
        ("delt", "Did you mean delta?"),
        ("intgral(x, x, 0, 1)", "Did you mean integral?"),
        ("e*x", "write exp(x)."),
    ],
)
def test_a_likely_misspelling_is_pointed_out(typed, note):
    (found,) = spelling_notes(parse_problem(f"{typed} > 0", names=MODEL.names).scope)
    assert found.endswith(note)


def test_plain_new_names_get_no_note():
    assert spelling_notes(parse_problem("f(y) + ax(n) + aV(t) > theta", names=MODEL.names).scope) == []
