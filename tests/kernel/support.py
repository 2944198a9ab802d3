"""Symbols, goals and a very small prover, so that the kernel is tested apart from the search."""

from dataclasses import dataclass

import pytest
from sympy import Eq, Function, Symbol, symbols, sympify

from symbolic_pensions.kernel.calculus import evaluated
from symbolic_pensions.kernel.context import Context
from symbolic_pensions.kernel.convergence import Converge
from symbolic_pensions.kernel.limits import Continuous, Decay, Evaluate
from symbolic_pensions.kernel.reading import read_formula, read_term
from symbolic_pensions.kernel.rules import Arithmetic, Collect, Goal, Introduce, Rule
from symbolic_pensions.kernel.terms import (
    All,
    Convergent,
    Equal,
    Every,
    Formula,
    Given,
    HasLimit,
    Lim,
    Local,
    Near,
    Rejected,
    Tends,
)
from symbolic_pensions.kernel.theorem import Problem, Proof, certify

a, b, h, s, t, x, y = symbols("a b h s t x y", real=True)
j, k, m, n = symbols("j k m n", integer=True)
p = Symbol("p", positive=True)
f, g = Function("f", real=True), Function("g", real=True)
ZERO, ONE = sympify(0), sympify(1)

# The names that the kernel gives to the first variable it opens.
v, w = Local("v0", real=True), Local("v0", integer=True)


def equal(lhs, rhs):
    return Eq(lhs, rhs, evaluate=False)


def term(source):
    return evaluated(read_term(sympify(source), {}))


def formula(source):
    return source if isinstance(source, Formula) else evaluated(read_formula(source, {}))


def context(*facts):
    return Context().assume(*map(formula, facts))


def goal(claim, *facts):
    return Goal(context(*facts), formula(claim))


def _plain_rules(claim):
    yield Arithmetic()
    if isinstance(claim, All | Given | Every):
        yield Introduce()
    elif isinstance(claim, Convergent | Near):
        yield Converge()
    elif isinstance(claim, Tends):
        yield from (Continuous(), Decay(ONE))
    elif isinstance(claim, HasLimit):
        yield Evaluate(claim.args[0], ZERO)
    elif isinstance(claim, Equal) and isinstance(claim.args[0], Lim):
        yield Evaluate(*claim.args)
    else:
        yield from (Collect(), Arithmetic(1)) if isinstance(claim, Equal) else (Arithmetic(1),)


def plain_proof(target):
    """A proof by the rules that need no idea, or None."""
    for rule in _plain_rules(target.formula):
        try:
            goals = rule.apply(target)
        except Rejected:
            continue
        proofs = []
        while len(proofs) < len(goals) and (proof := plain_proof(goals[len(proofs)])):
            proofs.append(proof)
        if len(proofs) == len(goals):
            return Proof(rule, tuple(proofs))
    return None


def left_open(goals):
    """The innermost formulas of these goals that have no plain proof."""
    for target in goals:
        if plain_proof(target):
            continue
        if isinstance(target.formula, All | Given | Every):
            yield from left_open(Introduce().apply(target))
        else:
            yield target.formula


def certificate(target, *steps):
    """Each step is a rule, which passes on its last goal, or a list of steps for its side goal.

    A goal with no steps gets a plain proof, or else a bluff that the kernel ought to see through.
    """
    bluff = Proof(Arithmetic())
    if not steps:
        return plain_proof(target) or bluff
    rule, *rest = steps
    try:
        goals = rule.apply(target)
    except Rejected:
        return Proof(rule)
    premises = []
    for side in goals[:-1]:
        proof = plain_proof(side)
        if proof is None and rest and isinstance(rest[0], list):
            proof = certificate(side, *rest.pop(0))
        premises.append(proof or bluff)
    return Proof(rule, (*premises, *(certificate(last, *rest) for last in goals[-1:])))


def certified(claim, given=(), steps=()):
    """The theorem, with the steps applied once the hypotheses are taken in. Raises Rejected."""
    problem = Problem(claim, tuple(given))
    opening = [Introduce()] * (len(problem.parts) - 1)
    return certify(problem, certificate(problem.goal(Context()), *opening, *steps))


@dataclass(frozen=True)
class Case:
    """A rule on a goal. It `refuses` in these words, `needs` a formula that is not known, or else applies.

    Where it applies, it `leaves` just these formulas to be shown by other means.
    """

    name: str
    rule: Rule
    goal: Goal
    refuses: str | None = None
    needs: object = None
    leaves: tuple = ()

    @property
    def applies(self):
        return self.refuses is None and self.needs is None

    def __str__(self):
        return f"{type(self.rule).__name__}: {self.name}"

    def check(self):
        if self.refuses is not None:
            with pytest.raises(Rejected, match=self.refuses):
                self.rule.apply(self.goal)
            return
        left = list(left_open(self.rule.apply(self.goal)))
        if self.applies:
            assert left == list(map(formula, self.leaves))
        elif isinstance(self.needs, type):
            assert self.needs in map(type, left)
        else:
            assert formula(self.needs) in left
