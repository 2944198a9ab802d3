"""The commonest side condition."""

from sympy import Mul

from symbolic_pensions.kernel.rules import Goal
from symbolic_pensions.kernel.terms import RANGES, AtLeast, Greater, Relation
from symbolic_pensions.prover.methods.signs import add_own_sign
from symbolic_pensions.prover.script import Script, from_facts
from symbolic_pensions.prover.search import Outcome, Search


def by_own_signs(goal: Goal, search: Search) -> Outcome:
    """A product of integrals or sums of positive bodies is positive, and so is not 0.

    Example: integral(l(x + t), t, 0, n) != 0
    Given: positive(l); n > 0
    """
    formula, script = goal.formula, Script(goal)
    if not isinstance(formula, Relation) or formula.args[1] != 0:
        return None
    wholes = [factor for factor in Mul.make_args(formula.gap) if isinstance(factor, RANGES)]
    sign = AtLeast if isinstance(formula, AtLeast) else Greater
    if wholes and all(add_own_sign(script, whole, sign, search) for whole in wholes):
        return script.finish(lambda last: from_facts(last, 0))
    return None
