"""Showing that a function has no break at a point."""

from symbolic_pensions.kernel.breaks import graded
from symbolic_pensions.kernel.rules import Goal
from symbolic_pensions.prover.methods.within_year import piece_at
from symbolic_pensions.prover.search import Outcome, Search


def by_smooth_piece(goal: Goal, search: Search) -> Outcome:
    """A fact gives the function by one smooth formula on both sides of the point.

    Example: smooth_at(l, x + 1/2)
    Given: uniform_deaths(l); integer(x)
    """
    value = goal.formula.args[0]
    piece = piece_at(graded(value), value.args[0], goal.context, inside=True)
    return None if piece is None else piece.proof(goal, search, order=1)
