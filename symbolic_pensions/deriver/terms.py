"""The working form in which guesses are made.

Every power is an exponential, so v^n and exp(-delta*n) obey one rule. A derivative of an arbitrary function
is another arbitrary function, so sympy's Subs never appears.
"""

from collections import defaultdict
from functools import cache
from typing import Any, ClassVar

from sympy import (
    Add,
    Basic,
    Dummy,
    Expr,
    Function,
    Mul,
    Pow,
    S,
    Symbol,
    Tuple,
    exp,
    expand,
    log,
    sift,
    together,
)

from symbolic_pensions.kernel.syntax import rebuild
from symbolic_pensions.render.order import decimal

LARGEST_PLAIN_POWER = 4  # a higher power is never multiplied out, so (1 - v^30)/(1 - v) stays as it is


class Log(Function):
    """A logarithm that sympy leaves alone."""

    @classmethod
    def eval(cls, argument: Expr) -> Expr | None:
        expanded = expand(argument)
        return S.Zero if expanded == 1 else cls(expanded) if expanded != argument else None

    def fdiff(self, argindex: int = 1) -> Expr:
        return 1 / self.args[0]


class StandIn(Symbol):
    """A symbol that stands for a name, such as a_due(x), or for any other expression."""

    meaning: ClassVar[Expr]

    @staticmethod
    @cache
    def of(meaning: Expr) -> Symbol:
        return type("StandIn", (StandIn,), {"meaning": meaning})(str(meaning), real=True)


class Opaque(Function):
    """A function of which no formula is known."""

    @classmethod
    def eval(cls, *arguments: Expr) -> Expr | None:
        expanded = tuple(map(expand, arguments))
        return cls(*expanded) if expanded != arguments else None


class Arbitrary(Opaque):
    """The user's function `source`, differentiated `orders` times in each argument."""

    source: ClassVar[Any]
    orders: ClassVar[tuple[int, ...]]

    def fdiff(self, argindex: int = 1) -> Expr:
        orders = tuple(order + (n == argindex) for n, order in enumerate(self.orders, 1))
        return arbitrary(self.source, orders)(*self.args)

    def lowered(self) -> Expr:
        """With one derivative fewer in the first argument."""
        return arbitrary(self.source, (self.orders[0] - 1, *self.orders[1:]))(*self.args)


class Tail(Opaque):
    """The sum or integral of `body` from the first argument on. The others are the body's symbols."""

    body: ClassVar[Expr]
    parameters: ClassVar[tuple[Symbol, ...]]
    whole: ClassVar[bool]

    def term_at(self, point: Expr) -> Expr:
        return self.body.xreplace(dict(zip(self.parameters, (point, *self.args[1:]), strict=True)))

    def fdiff(self, argindex: int = 1) -> Expr:
        if self.whole or argindex > 1:
            raise NotImplementedError
        return -self.term_at(self.args[0])


@cache
def arbitrary(source: Any, orders: tuple[int, ...]) -> Any:
    return type(source.__name__ + "'" * sum(orders), (Arbitrary,), {"source": source, "orders": orders})


_RUNNING = Dummy("y", real=True)


def tail(body: Expr, variable: Symbol, whole: bool) -> Expr:
    """The Tail from `variable` on. Bodies that differ only in the name of the variable share one."""
    others = tuple(sorted(body.free_symbols - {variable}, key=str))
    return _tail_function(body.xreplace({variable: _RUNNING}), others, whole)(variable, *others)


@cache
def _tail_function(body: Expr, others: tuple[Symbol, ...], whole: bool) -> Any:
    attributes = {"body": body, "parameters": (_RUNNING, *others), "whole": whole}
    return type(f"{'sum' if whole else 'integral'}[{body}]", (Tail,), attributes)


def total_of(kind: Any, body: Expr, variable: Symbol, lower: Expr, upper: Expr) -> Expr:
    """A Sum, Integral or Product, with its body as it is."""
    return rebuild(kind(variable, (variable, 0, 1)), [body, Tuple(variable, lower, upper)])


def logarithm(expr: Expr) -> Expr:
    """log(expr) as a sum of logarithms of factors."""
    if isinstance(expr, exp) or expr is S.Exp1:
        return expr.as_base_exp()[1]
    if expr.is_Rational:
        turned = 0 < expr < 1 and _is_decimal(1 / expr) and not _is_decimal(expr)  # 1/1.05
        return -Log(1 / expr) if turned else Log(expr)
    if expr.is_Pow:
        return expr.exp * logarithm(expr.base)
    if expr.is_Mul and not expr.could_extract_minus_sign():
        return Add(*map(logarithm, expr.args))
    if expr.is_Add and any(part.base.is_Add and part.exp.is_negative for part in expr.atoms(Pow)):
        above, below = together(expr).as_numer_denom()  # 1 - i/(1 + i)
        return logarithm(expand(above)) - logarithm(below) if below != 1 else Log(above)
    return Log(expr)


def _is_decimal(number: Expr) -> bool:
    return bool(10**9 % number.q == 0 or decimal(number))


def power(base: Expr, exponent: Expr) -> Expr:
    is_small = exponent.is_Integer and (abs(exponent) <= LARGEST_PLAIN_POWER or not base.is_number)
    if is_small or base == 0 or (base.is_Integer and exponent.is_Rational and not exponent.is_Integer):
        return base**exponent
    return exp(exponent * logarithm(base))


def terms_in(expr: Expr, variable: Symbol) -> dict[Expr, Expr]:
    """`expr` multiplied out only as far as `variable` needs: each moving term with its constant factor."""
    if variable not in expr.free_symbols:
        return {S.One: expr}
    found: dict[Expr, Expr] = defaultdict(lambda: S.Zero)
    if expr.is_Add:
        for part in expr.args:
            for moving, constant in terms_in(part, variable).items():
                found[moving] += constant
    elif expr.is_Mul or (expr.is_Pow and expr.exp.is_Integer and expr.exp > 1 and expr.base.is_Add):
        first, rest = expr.as_two_terms() if expr.is_Mul else (expr.base, expr.base ** (expr.exp - 1))
        later = terms_in(rest, variable)
        for moving, constant in terms_in(first, variable).items():
            for other, factor in later.items():
                found[_merged(moving * other)] += constant * factor
    elif isinstance(expr, exp):
        moves, stays = sift(Add.make_args(expand(expr.exp)), lambda term: term.has(variable), binary=True)
        return {exp(Add(*moves)): exp(Add(*stays))}
    else:
        return {expr: S.One}
    return {moving: constant for moving, constant in found.items() if constant != 0}


def exponent_and_rest(term: Expr) -> tuple[Expr, Expr]:
    """(h, f), where the term is exp(h)*f."""
    powers, others = sift(Mul.make_args(term), lambda factor: isinstance(factor, exp), binary=True)
    return Add(*(factor.exp for factor in powers)), Mul(*others)


def _merged(term: Expr) -> Expr:
    exponent, rest = exponent_and_rest(term)
    return exp(exponent) * rest


def at(expr: Expr, variable: Symbol, point: Expr) -> Expr:
    """`expr` at the point. A power of 0 is taken to be 0."""
    put = expr.xreplace({variable: point})
    return put.xreplace({part: S.Zero for part in put.atoms(exp) if part.has(Log(0))})


def for_sympy(expr: Basic) -> Basic:
    """With ordinary powers and logarithms, for sympy's own routines."""
    if isinstance(expr, exp):
        factors = []
        for term in Add.make_args(expand(expr.exp)):
            logs = [factor for factor in Mul.make_args(term) if isinstance(factor, Log)]
            base, exponent = (logs[0].args[0], term / logs[0]) if logs else (S.Exp1, term)
            factors.append(for_sympy(base) ** for_sympy(exponent))
        return Mul(*factors)
    args = [for_sympy(arg) for arg in expr.args]
    return log(*args) if isinstance(expr, Log) else expr.func(*args) if args else expr


def from_sympy(expr: Basic) -> Basic:
    """The working form of what sympy's routines return."""
    args = [from_sympy(arg) for arg in expr.args]
    if isinstance(expr, log):
        return logarithm(*args)
    return power(*args) if expr.is_Pow else expr.func(*args) if args else expr
