"""Whether a clause surely holds, once values and functions are put in for its names."""

from dataclasses import replace

from sympy import Abs, Basic, Integral, Sum, oo

from symbolic_pensions.kernel.syntax import rebuild
from symbolic_pensions.witness.bounds.cover import Comparison, Goal, is_shown
from symbolic_pensions.witness.bounds.intervals import Span
from symbolic_pensions.witness.bounds.terms import Unknown, larger, smaller
from symbolic_pensions.witness.bounds.translation import Scope
from symbolic_pensions.witness.clauses import Clause


def surely_holds(clause: Clause, scope: Scope) -> bool:
    """By exact algebra and interval arithmetic, if the clause is defined. False means only not shown."""
    try:
        return is_shown(_goal(clause, scope))
    except Unknown:
        return False


def _goal(clause: Clause, scope: Scope) -> Goal:
    ranges = []
    undivided = set()
    for span in clause.ranges:
        lower, upper, is_whole = scope(span.lower), scope(span.upper), bool(span.variable.is_integer)
        if span.of_integral:
            lower, upper = smaller(lower, upper), larger(lower, upper)
        from_right = not (is_whole or span.is_nearby or clause.forbids_breaks)
        x, scope = scope.binding(span.variable, from_right)
        ranges.append((x, Span(lower, upper, is_whole, span.of_integral and not is_whole)))
        undivided |= {x} if span.is_nearby else set()
    options = tuple(Comparison(scope(_without_abs(o)), o.rel_op, scope(o.rhs)) for o in clause.options)
    return Goal(options, tuple(ranges), frozenset(undivided))


def _without_abs(option: Basic) -> Basic:
    """The left side, without the Abs that `converges` adds: `bounds` shows only absolute convergence."""
    total = option.lhs
    if option.rhs is oo and isinstance(total, Integral | Sum) and isinstance(total.args[0], Abs):
        return rebuild(total, [total.args[0].args[0], *total.args[1:]])
    return total


def surely_holds_with(clause: Clause, option: Basic, scope: Scope) -> bool:
    """Whether the clause holds with another first option."""
    return surely_holds(replace(clause, options=(option, *clause.options[1:])), scope)
