"""Hypotheses that give a function by a formula with a jump or a kink, which no smooth function could meet."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import permutations
from typing import Any

from sympy import Expr
from sympy.core.function import AppliedUndef

from symbolic_pensions.kernel.breaks import exposed, is_linear, may_break
from symbolic_pensions.kernel.calculus import evaluated
from symbolic_pensions.kernel.context import Context
from symbolic_pensions.kernel.syntax import Kind, kind_of
from symbolic_pensions.kernel.terms import (
    All,
    Area,
    AtLeast,
    Branch,
    Equal,
    Every,
    Formula,
    Relation,
    between,
    free,
    is_closed,
    put,
    subterms,
)
from symbolic_pensions.kernel.theorem import Problem
from symbolic_pensions.kernel.values import WHOLE, Abs, Applied, Floor, Local, Rejected, Variable, lineage
from symbolic_pensions.prover.shapes import root_in


def with_breaks_allowed(problem: Problem) -> Problem:
    """Such a hypothesis is a definition, so its function is read as continuous or piecewise."""
    functions = {a.name: a.func for fact in problem.given for a in fact.atoms(AppliedUndef)}
    with suppress(Rejected):
        for function, kind in _needed_kinds([evaluated(fact) for fact in problem.written[:-1]]):
            declared = functions[function.__name__]
            if function.regularity in (kind, Kind.PIECEWISE) or (
                kind_of(declared) is not Kind.SMOOTH and kind is Kind.CONTINUOUS
            ):
                continue
            if kind_of(declared) is not Kind.SMOOTH:
                raise ValueError(
                    f"a hypothesis gives {declared} by a formula that may jump, but it is declared not to: "
                    f'declare piecewise({declared}), or in Python function("{declared}", kind="piecewise")'
                )
            widened = {**dict(problem.widened), declared: kind}
            return with_breaks_allowed(replace(problem, widened=tuple(widened.items())))
    return problem


def _needed_kinds(hypotheses: list[Formula]) -> Iterator[tuple[Any, Kind]]:
    context = Context().assume(*(fact for fact in hypotheses if isinstance(fact, Relation)))
    ranges = []
    for fact in hypotheses:
        for value, formula, x, ends, inside in _formulas(fact, context):
            function, orders = lineage(value)
            ranges.append((function, *ends))
            breaks = list(_breaks(formula, x, inside))
            if not any(orders) and any(_may_jump(formula, part, x, inside) for part in breaks):
                yield function, Kind.PIECEWISE
            elif breaks or any(isinstance(v, Local) and v.whole for v in free(value)):
                yield function, Kind.CONTINUOUS
    for (function, _, end), (other, start, _) in permutations(ranges, 2):
        if function == other and end == start:
            yield function, Kind.CONTINUOUS


def _formulas(
    fact: Formula, context: Context
) -> Iterator[tuple[Applied, Expr, Variable, tuple[Expr, ...], Context]]:
    """Each f(x) = formula that holds throughout a range of a real x, with the facts in force there."""
    if isinstance(fact, All):
        yield from (found for part in fact.args for found in _formulas(part, context))
    elif isinstance(fact, Every):
        x = context.fresh(fact.slot, fact)
        body, inside = fact.opened(x), context.assume(between(x, *fact.ends))
        yield from _formulas(body, inside)
        for value, formula in permutations(body.args) if isinstance(body, Equal) and not x.whole else ():
            if isinstance(value, Applied) and len(value.args) == 1 and is_linear(value.args[0], x):
                yield value, formula, x, fact.ends, inside


def _breaks(formula: Expr, x: Variable, context: Context) -> Iterator[Expr]:
    """The parts that may give the formula a jump or kink in the range."""
    for part in subterms(formula, Expr):
        if isinstance(part, Abs | Branch) and x in free(part.args[0]):
            gap = part.args[0]
            tests = (
                (test for test, _ in part.cases) if isinstance(part, Branch) else map(AtLeast, (gap, -gap))
            )
            if is_closed(part) and not any(map(context.evident, tests)):
                yield part
        elif may_break(part) and x in free(part):
            yield part
        elif isinstance(part, Area):
            rough = (p for p in subterms(part.body, Expr) if may_break(p) or isinstance(p, Abs | Branch))
            ends = frozenset().union(*map(free, part.ends))
            if any(x in ends | free(inner) for inner in rough):
                yield part


def _may_jump(formula: Expr, part: Expr, x: Variable, context: Context) -> bool:
    """The formula is not seen to have one value on both sides of the part's breaks."""
    if part not in exposed(formula):
        return False
    gap, sides = None, tuple[Expr, ...]()
    if isinstance(part, Floor):
        k = context.fresh(WHOLE, formula, x)
        gap, sides = part.args[0] - k, (k - 1, k)
    elif isinstance(part, Branch) and isinstance(part.args[0], Relation):
        gap, sides = part.args[0].gap, part.args[1:]
    root = None if gap is None else root_in(gap, x)
    values = (put(put(formula, {part: side}), {x: root}) for side in sides)
    return root is None or not context.evident(Equal(*values))
