"""Combining equations."""

from symbolic_pensions.kernel.rules import Goal
from symbolic_pensions.prover.methods.equations import MOST_GUESSES, prove_equation
from symbolic_pensions.prover.search import Outcome, Search

GUESSES = (0, 10, MOST_GUESSES)  # by effort


def by_combination(goal: Goal, search: Search) -> Outcome:
    """An equation is a sum of multiples of facts, and of guesses such as integration by parts.

    Example: integral(t*l'(t), t, 0, n) = n*l(n) - integral(l(t), t, 0, n)
    """
    return prove_equation(goal, search, guesses=GUESSES[search.effort])
