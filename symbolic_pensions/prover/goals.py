"""The sorts of goal that strategy.py tells apart."""

from sympy import Pow, S, exp, log

from symbolic_pensions.kernel.breaks import graded
from symbolic_pensions.kernel.domain import obvious
from symbolic_pensions.kernel.rules import Goal
from symbolic_pensions.kernel.terms import (
    RANGES,
    All,
    Around,
    AtLeast,
    Binder,
    Branch,
    Convergent,
    Equal,
    Every,
    Given,
    HasLimit,
    Near,
    Relation,
    Some,
    Tends,
    Total,
    free,
    mentions,
    subterms,
)
from symbolic_pensions.kernel.values import Abs, Applied, Variable
from symbolic_pensions.prover.methods.simplifying import open_questions
from symbolic_pensions.prover.shapes import closed, equations, laws, unsettled


def is_known(goal: Goal) -> bool:
    return goal.formula in goal.context.facts or obvious(goal.formula)


def is_any(goal: Goal) -> bool:
    return True


def is_compound(goal: Goal) -> bool:
    return isinstance(goal.formula, All | Given | Every)


def is_whole_forall(goal: Goal) -> bool:
    return isinstance(goal.formula, Every) and goal.formula.slot.whole


def is_convergence(goal: Goal) -> bool:
    return isinstance(goal.formula, Convergent | Near)


def is_around(goal: Goal) -> bool:
    return isinstance(goal.formula, Around)


def is_limit(goal: Goal) -> bool:
    """That a limit exists."""
    return isinstance(goal.formula, HasLimit)


def is_limit_at_a_point(goal: Goal) -> bool:
    return is_limit(goal) and goal.formula.args[0].ends[0] != S.Infinity


def is_limit_at_infinity(goal: Goal) -> bool:
    return is_limit(goal) and goal.formula.args[0].ends[0] == S.Infinity


def tends_to_a_value(goal: Goal) -> bool:
    return isinstance(goal.formula, Tends) and goal.formula.args[1] != S.Infinity


def tends_to_infinity(goal: Goal) -> bool:
    return isinstance(goal.formula, Tends) and goal.formula.args[1] == S.Infinity


def is_relation(goal: Goal) -> bool:
    """An equation or an inequality."""
    return isinstance(goal.formula, Relation | Some)


def is_equation(goal: Goal) -> bool:
    return isinstance(goal.formula, Equal)


def has_squared_sums(goal: Goal) -> bool:
    """An equation with powers of sums inside a sum, as the variance of a loss has."""
    bodies = (whole.body for whole in closed(goal.formula, Total))
    nested = any(mentions(power.base, Total) for body in bodies for power in subterms(body, Pow))
    return is_equation(goal) and nested


def follows_a_recursion(goal: Goal) -> bool:
    """An equation between powers and integrals or sums that a `forall` over whole numbers ties together."""
    context, formula = goal
    recursions = [law for law in laws(context, Equal) if law.slot.whole and mentions(law, RANGES)]
    exponents = {n for power in subterms(formula, Pow) for n in free(power.exp) & free(formula) if n.whole}
    tied = (whole for law in recursions for n in exponents for whole in _carried(law, n))
    return is_equation(goal) and not set(tied).isdisjoint(closed(formula, RANGES))


def _carried(law: Every, n: Variable) -> set[Binder]:
    """What the step to n yields, and the step from n uses."""
    before, after, fixed = (set(closed(each, RANGES)) for each in (law.at(n - 1), law.at(n), law))
    return (before & after) - fixed


def is_inequality(goal: Goal) -> bool:
    """An "or" counts as one."""
    return is_relation(goal) and not is_equation(goal)


def is_alternatives(goal: Goal) -> bool:
    return isinstance(goal.formula, Some)


def is_about_numbers(goal: Goal) -> bool:
    return isinstance(goal.formula, Relation) and bool(goal.formula.gap.is_Rational)


def is_smoothness(goal: Goal) -> bool:
    """That a function has no break at a point."""
    return isinstance(goal.formula, AtLeast) and bool(graded(goal.formula.args[0]))


def is_exponential_inequality(goal: Goal) -> bool:
    return is_inequality(goal) and mentions(goal.formula, (exp, log, Pow))


def is_algebraic_inequality(goal: Goal) -> bool:
    """An order among symbols, none of which a fact equates with anything."""
    context, formula = goal
    if not is_inequality(goal) or mentions(formula, (Applied, Binder, exp, log, Abs, Branch)):
        return False
    tied = {side for fact in equations(context) for side in fact.args if side.is_Symbol}
    return all(power.exp.is_Integer for power in subterms(formula, Pow)) and not tied & free(formula)


def has_pieces(goal: Goal) -> bool:
    """It has an `if`, a maximum or the like, and the facts do not say which piece applies."""
    return is_relation(goal) and bool(unsettled(open_questions(goal.formula, goal.context), goal.context))


def has_ranges_and_pieces(goal: Goal) -> bool:
    return mentions(goal.formula, Binder) and has_pieces(goal)


def is_equation_in_pieces(goal: Goal) -> bool:
    return is_equation(goal) and has_ranges_and_pieces(goal)


def is_inequality_in_pieces(goal: Goal) -> bool:
    return is_inequality(goal) and has_ranges_and_pieces(goal)
