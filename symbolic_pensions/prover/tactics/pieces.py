"""Telling the pieces of a formula apart."""

from symbolic_pensions.kernel.rules import Cases, Goal
from symbolic_pensions.prover.methods.simplifying import open_questions
from symbolic_pensions.prover.script import attempt
from symbolic_pensions.prover.search import Outcome, Search
from symbolic_pensions.prover.shapes import unsettled


def by_pieces(goal: Goal, search: Search) -> Outcome:
    """Take both answers to the test of an `if`, or to whether a break lies inside a range.

    Example: integral(if(t < a, 1, 0), t, 0, 1) <= 1
    """
    tests = unsettled(open_questions(goal.formula, goal.context), goal.context)
    return attempt(Cases(tests[0]), goal, search)
