"""The kernel reads a declaration once, and never asks sympy about anything that has assumptions."""

from contextlib import contextmanager

import pytest
from sympy import (
    Abs,
    Basic,
    Derivative,
    Dummy,
    Eq,
    Function,
    Gt,
    Integral,
    Limit,
    Max,
    Min,
    Mod,
    Piecewise,
    Product,
    Subs,
    Sum,
    Symbol,
    ceiling,
    exp,
    factorial,
    floor,
    log,
    oo,
    sqrt,
    symbols,
)
from sympy.core.assumptions import _assume_defined
from sympy.core.cache import clear_cache
from sympy.core.function import AppliedUndef

from symbolic_pensions import converges, forall, function, quantity, smooth_at, uniform_deaths
from symbolic_pensions.kernel import reading
from symbolic_pensions.kernel.analysis import Congruent, Differentiate, Fundamental, Regroup, Split, Termwise
from symbolic_pensions.kernel.context import Context
from symbolic_pensions.kernel.declarations import declared_variable
from symbolic_pensions.kernel.limits import Evaluate, Hopital
from symbolic_pensions.kernel.replacement import Define
from symbolic_pensions.kernel.rules import Cases, Induction, Instance, Introduce, Replace
from symbolic_pensions.kernel.terms import Curve
from symbolic_pensions.kernel.theorem import Cite, Problem, certify
from tests.kernel.support import ONE, ZERO, certificate, certified, equal, formula, term

# No other test has these names, so nothing about them is remembered.
age, time, gap = symbols("age time gap", real=True)
rate, debt = Symbol("rate", positive=True), Symbol("debt", negative=True)
year, count = Symbol("year", integer=True), Symbol("count", integer=True, positive=True)
pairs = Symbol("pairs", even=True, nonnegative=True)
pay, cost = Function("pay", positive=True), Function("cost", real=True)
heads = Function("heads", integer=True, nonnegative=True)
alive = function("alive", kind="life_table")
grown = quantity("grown", time, pay(time) * (1 + rate) ** time)

QUESTIONS = frozenset(f"is_{fact}" for fact in _assume_defined - {"commutative"})


def declared_atoms(expr):
    """The symbols and function values in it that sympy knows something about."""
    facts = {symbol: symbol.assumptions0 for symbol in expr.atoms(Symbol)}
    facts |= {applied: applied.func.default_assumptions for applied in expr.atoms(AppliedUndef)}
    return {atom for atom, known in facts.items() if known.keys() - {"commutative"}}


@contextmanager
def spying():
    """Collects each question about what holds a declared atom, even if sympy remembers the answer."""
    asked, questions = [], []

    def look_up(self, name):
        if name in QUESTIONS:
            asked.append((self, name))
        return object.__getattribute__(self, name)

    clear_cache()
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Basic, "__getattribute__", look_up)
        yield questions
    questions += [(expr, name) for expr, name in dict.fromkeys(asked) if declared_atoms(expr)]


def goals_of(goal, proof):
    yield goal
    for subgoal, premise in zip(proof.rule.apply(goal), proof.premises, strict=True):
        yield from goals_of(subgoal, premise)


def examined(claim, given=(), *steps):
    """Prove the claim. Returns what sympy was asked, and the declared atoms of all the goals."""
    assert declared_atoms(claim), "sympy has decided the claim already"
    problem = Problem(claim, tuple(given))
    with spying() as questions:
        opening = [Introduce()] * (len(problem.parts) - 1)
        proof = certificate(problem.goal(Context()), *opening, *steps)
        certify(problem, proof)
    goals = goals_of(problem.goal(Context()), proof)
    formulas = {each for goal in goals for each in (goal.formula, *goal.context.facts)}
    return questions, set().union(*map(declared_atoms, formulas))


def area(body, lower=0, upper=rate):
    return Integral(body, (time, lower, upper))


LAW = forall(Eq(cost(time), rate * time**2), (time, -oo, oo))
GROWTH = Limit((exp(rate * gap) - 1) / gap, gap, 0)
LEMMA = certified(pay(age) + rate > age, [age < 0])
CLAIMS = {
    "signs": (Gt(rate * pay(age) / count, debt, evaluate=False),),
    "powers": (equal((1 + rate) ** age * sqrt(rate), exp(age * log(1 + rate) + log(rate) / 2)),),
    "whole numbers": (heads(count) + pairs >= year, [year < 1]),
    "extremes": (Max(age, rate) + Abs(age) >= Min(year, count), [year <= 0]),
    "floors": (ceiling(age) + Mod(year, count) >= floor(age),),
    "pieces": (Piecewise((rate, age > 0), (1 - age, True)) > 0, [], Cases(formula(age > 0))),
    "factorials": (equal(factorial(count), Product(year, (year, 1, count))),),
    "a sum": (Gt(Sum(pay(year), (year, 1, count)), 0, evaluate=False), [], Termwise()),
    "a split": (
        equal(Sum(cost(year), (year, 0, count)), cost(0) + Sum(cost(year), (year, 1, count))),
        [],
        Split(term(Sum(cost(year), (year, 0, count))), ONE),
    ),
    "derivatives": (Eq(Derivative(area(pay(time), 0, age), age, 2), Derivative(pay(age), age)),),
    "a moving kink": (Eq(Derivative(area(Abs(time - age), 0, 1), age), 2 * age - 1), [age > 0, age < 1]),
    "a Subs": (equal(Subs(Derivative(pay(age) * age, age), age, 0), pay(0)),),
    "a quantity": (Eq(grown(age + 1) * pay(age), (1 + rate) * grown(age) * pay(age + 1)),),
    "an antiderivative": (
        Eq(area(alive(time).diff(time)), alive(rate) - alive(0)),
        [],
        Fundamental(term(area(alive(time)))),
    ),
    "a floor in an integral": (equal(area(floor(time), 0, 1), area(0, 0, 1)), [], Congruent()),
    "convergence": (converges(area(exp(-gap * time) * alive(time), 0, oo), near=(gap, rate)),),
    "years": (
        Eq(area(alive(time), 0, count), Sum(area(alive(year + time), 0, 1), (year, 0, count - 1))),
        [],
        Regroup(term(area(alive(time), 0, count)), ONE, term(count)),
    ),
    "named facts": (
        Eq(2 * alive(count + ONE / 2), alive(count) + alive(count + 1)),
        [uniform_deaths(alive), smooth_at(alive, age)],
        Instance(formula(uniform_deaths(alive)), term(count)),
    ),
    "a limit": (
        Eq(GROWTH, rate),
        [Eq(GROWTH, age)],
        Evaluate(term(GROWTH), term(rate)),
        [Hopital(term(Limit(gap, gap, 0)), 1)],
    ),
    "a definition": (Eq(cost(age).diff(age), 2 * rate * age), [LAW], Define(formula(LAW))),
    "a derivative of a fact": (Eq(cost(age).diff(age), 2 * rate * age), [LAW], Differentiate(formula(LAW))),
    "an equation": (cost(age) > 0, [Eq(age, debt), cost(debt) > 0], Replace(term(age), term(debt))),
    "induction": (forall(year * rate >= 0, (year, 0, count)), [], Induction()),
    "a theorem": (
        exp(debt) + count > debt + cost(debt),
        [cost(debt) <= 0],
        Cite(
            LEMMA,
            ((term(age), term(debt)), (term(rate), term(count))),
            ((term(pay(ZERO)), Curve.of(term(exp(time)), term(time))),),
        ),
    ),
}


@pytest.mark.parametrize("name", CLAIMS)
def test_sympy_is_not_asked_and_no_goal_holds_an_assumption(name):
    assert examined(*CLAIMS[name]) == ([], set())


@pytest.mark.parametrize("ask", [lambda u: u.is_positive, lambda u: (2 * u + 1).is_integer, Abs, log])
def test_a_question_to_sympy_would_be_noticed(ask, monkeypatch):
    watched = Dummy(positive=True)

    def curious(symbol):
        ask(symbol)
        return declared_variable(symbol)

    monkeypatch.setattr(reading, "declared_variable", curious)
    questions, atoms = examined(watched > 1, [watched > 2])
    assert (watched in dict(questions), atoms) == (True, set())


def test_an_assumption_in_a_goal_would_be_noticed(monkeypatch):
    leaked = Dummy(positive=True)
    monkeypatch.setattr(reading, "declared_variable", lambda symbol: symbol)
    assert examined(leaked > 1, [leaked > 1])[1] == {leaked}
