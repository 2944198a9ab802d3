"""sympy objects that stay as they were typed.

Left alone, sympy makes x/x into 1, decides 1 < 2 and folds a Piecewise out of its sum. The prover would then
never see the conditions under which the claim makes sense.
"""

from collections.abc import Sequence

from sympy import Basic, Expr, Implies, Mul, Piecewise, Pow, S, Subs, Symbol, Tuple
from sympy.functions.elementary.piecewise import ExprCondPair

from symbolic_pensions.kernel.syntax import rebuild


class At(Subs):
    """A Subs that is compared as it is written. sympy's own takes x*x/x and x at 0 to be the same thing."""

    def _hashable_content(self) -> tuple[Basic, ...]:
        return tuple(self.args)


def power(base: Expr, exponent: Expr) -> Expr:
    return Pow(base, exponent, evaluate=False)


def negative(expr: Expr) -> Expr:
    if expr.is_Number:
        return -expr
    first, *rest = Mul.make_args(expr)
    factors = [-first, *rest] if first.is_Rational and first > 0 else [S.NegativeOne, first, *rest]
    return Mul(*factors, evaluate=False)


def connective(kind: type[Basic], parts: Sequence[Basic]) -> Basic:
    """And or Or, which have no `evaluate` option."""
    distinct = dict.fromkeys(
        inner for part in parts for inner in (part.args if part.func is kind else [part])
    )
    if len(distinct) == 1:
        return next(iter(distinct))
    joined = Basic.__new__(kind, *distinct)
    joined._argset = frozenset(distinct)
    return joined


def implication(premise: Basic, conclusion: Basic) -> Basic:
    return Basic.__new__(Implies, premise, conclusion)


def total(kind: type[Expr], term: Expr, variable: Symbol, lower: Expr, upper: Expr) -> Expr:
    """An Integral, Sum or Product."""
    return rebuild(kind(variable, (variable, 0, 1)), [term, Tuple(variable, lower, upper)])


def piecewise(cases: Sequence[tuple[Expr, Basic]]) -> Expr:
    return Basic.__new__(Piecewise, *(Tuple.__new__(ExprCondPair, *case) for case in cases))
