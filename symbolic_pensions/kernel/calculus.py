"""Derivatives, and terms held as they were written until their conditions are known."""

from functools import lru_cache
from typing import Any

from sympy import Add, Basic, Expr, Mul, Pow, S, exp, log
from sympy.core.symbol import Str

from symbolic_pensions.kernel.deadline import seconds_left
from symbolic_pensions.kernel.terms import (
    Area,
    Binder,
    Branch,
    Greater,
    Prod,
    Total,
    free,
    fresh,
    mentions,
    rebuilt,
)
from symbolic_pensions.kernel.values import (
    CACHE,
    Abs,
    Applied,
    Floor,
    Rejected,
    Term,
    Variable,
    derived,
    lineage,
    operate,
    real,
)

OPERATIONS = {operation.__name__: operation for operation in (Add, Mul, Pow, exp, log, Abs)}
LARGEST_EXPONENT = 10_000


class Written(Term):
    """args: (name of an operation, *operands). Held back, as sympy would turn x/x into 1."""


class Slope(Binder, Term):
    """The derivative of the body at ends[0], not yet taken."""


def held(operation: Any, *operands: Expr) -> Expr:
    return Written(Str(operation.__name__), *operands)


def shape(term: Basic) -> tuple[Any, tuple[Basic, ...]]:
    """The operation and operands of a term, whether it is held back or not."""
    return (
        (OPERATIONS[term.args[0].name], term.args[1:])
        if isinstance(term, Written)
        else (term.func, term.args)
    )


@lru_cache(CACHE)
def evaluated(term: Basic) -> Basic:
    """Carry out the operations and derivatives that were held back."""
    if not mentions(term, (Written, Slope)):
        return term
    if isinstance(term, Written):
        operation, written = shape(term)
        operands = [evaluated(operand) for operand in written]
        if operation is Pow and operands[1].is_Rational and abs(operands[1]) > LARGEST_EXPONENT:
            raise Rejected(f"the exponent {operands[1]} is too large to expand")
        return operate(operation, *operands)
    result = rebuilt(term, evaluated)
    return slope(result).at(*result.ends) if isinstance(term, Slope) else result


def slope(function: Binder) -> Binder:
    """The same binder around the derivative of its body."""
    x = fresh(function.slot, function)
    return function.of(derivative(function.opened(x), x), x, *function.ends)


@lru_cache(CACHE)
def derivative(term: Expr, x: Variable) -> Expr:
    """The derivative, wherever `conditions` says that the term is smooth in x."""
    seconds_left()
    if x not in free(term) or isinstance(term, Floor):
        return S.Zero
    if term == x:
        return S.One
    if isinstance(term, Add):
        return Add(*(derivative(part, x) for part in term.args))
    if isinstance(term, Mul):
        parts = term.args
        return Add(*(Mul(derivative(part, x), *parts[:n], *parts[n + 1 :]) for n, part in enumerate(parts)))
    if isinstance(term, exp):
        return term * derivative(term.args[0], x)
    if isinstance(term, log):
        return derivative(term.args[0], x) / term.args[0]
    if isinstance(term, Pow):
        base, power = term.args
        by_base = power * base ** (power - 1) * derivative(base, x) if x in free(base) else 0
        return by_base + (real(log(base)) * term * derivative(power, x) if x in free(power) else 0)
    if isinstance(term, Abs):
        return Branch(Greater(term.args[0]), S.One, S.NegativeOne) * derivative(term.args[0], x)
    if isinstance(term, Branch):
        return Branch(term.args[0], derivative(term.args[1], x), derivative(term.args[2], x))
    if isinstance(term, Applied):
        function, orders = lineage(term)
        raised = [(*orders[:n], order + 1, *orders[n + 1 :]) for n, order in enumerate(orders)]
        chain = zip(raised, term.args, strict=True)
        return Add(*(derived(function, more)(*term.args) * derivative(arg, x) for more, arg in chain))
    if isinstance(term, Area | Total | Prod):
        return _leibniz(term, x)
    raise Rejected("a limit that depends on the variable cannot be differentiated")


def _leibniz(term: Binder, x: Variable) -> Expr:
    variable = fresh(term.slot, term, x)
    body = term.opened(variable)
    inside = derivative(body, x)
    if isinstance(term, Prod):
        return term * Total.of(inside / body, variable, *term.ends)
    lower, upper = (term.at(end) * derivative(end, x) if x in free(end) else 0 for end in term.ends)
    return (term.of(inside, variable, *term.ends) if inside != 0 else S.Zero) + upper - lower
