"""Symbols, goals and a very small prover, so that the kernel is tested apart from the search.

These are the kernel's own variables and functions, which read as themselves. A user's are in ordinary.py.
"""

from dataclasses import dataclass

import pytest
from sympy import Eq, sympify

from symbolic_pensions.kernel.breaks import grade
from symbolic_pensions.kernel.calculus import evaluated
from symbolic_pensions.kernel.context import Context
from symbolic_pensions.kernel.convergence import Converge
from symbolic_pensions.kernel.limits import Continuous, Decay, Evaluate
from symbolic_pensions.kernel.reading import Scope, read_formula, read_term
from symbolic_pensions.kernel.rules import Arithmetic, Collect, Goal, Introduce, Rule
from symbolic_pensions.kernel.syntax import Kind
from symbolic_pensions.kernel.terms import (
    All,
    AtLeast,
    Convergent,
    Equal,
    Every,
    Formula,
    Given,
    HasLimit,
    Lim,
    Near,
    Tends,
)
from symbolic_pensions.kernel.theorem import Problem, Proof, certify
from symbolic_pensions.kernel.values import Local, Rejected, Variable, arbitrary, derived

a, b, h, s, t, x, y = map(Variable, "abhstxy")
j, k, m, n = (Variable(name, whole=True) for name in "jkmn")
p = Variable("p", signs=frozenset({1}))
f, g = arbitrary("f"), arbitrary("g")
l = arbitrary("l", signs=frozenset({0, 1}), regularity=Kind.LIFE_TABLE)
bent, jumpy = arbitrary("bent", regularity=Kind.CONTINUOUS), arbitrary("jumpy", regularity=Kind.PIECEWISE)
dl, dbent, djumpy = (derived(function, (1,)) for function in (l, bent, jumpy))
ZERO, ONE = sympify(0), sympify(1)

# The names that the kernel gives to the first variable it opens.
v, w = Local("v0"), Local("v0", whole=True)


def equal(lhs, rhs):
    return Eq(lhs, rhs, evaluate=False)


def graded_at_least(order, function, point):
    return AtLeast(grade(function)(point), order)


def written(source):
    return read_term(sympify(source), Scope())


def term(source):
    return evaluated(written(source))


def formula(source):
    return source if isinstance(source, Formula) else evaluated(read_formula(source, Scope()))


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


def certified(claim, given=(), steps=(), widened=()):
    """The theorem, with the steps applied once the hypotheses are taken in. Raises Rejected."""
    problem = Problem(claim, tuple(given), widened=widened)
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
