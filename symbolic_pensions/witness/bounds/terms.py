"""Terms: sympy's sums, products and small whole powers, sines and cosines, and the nodes below.

sympy knows nothing of the nodes, so it can neither misjudge their signs nor work out a huge power.
"""

from collections.abc import Callable, Iterator
from functools import lru_cache

from sympy import Add, Basic, Expr, Mul, Pow, Rational, S, Symbol, cos, expand_mul, sin

MOST_BITS = 4000  # of an exact power; a larger one stays an exponential


class Unknown(ArithmeticError):
    """A term has no value, or none that can be shown."""


class Node(Expr):
    is_commutative = True
    is_number = False


class Undefined(Node):
    """No value."""


class Exp(Node):
    pass


class Log(Node):
    pass


class Floor(Node):
    pass


class Factorial(Node):
    pass


class Flat(Node):
    """exp(-1/b)/b^n where b > 0, and 0 elsewhere. It is smooth, even at 0. args: b, and a whole n ≥ 0."""


class BySign(Node):
    """A choice by the sign of a gap. args: the gap, and the values where it is below, at and above 0."""


class Binder(Node):
    """A node with a bound variable. args: a body, the variable, and terms outside its scope."""


class Total(Binder):
    """An integral, sum or product. args: body, variable, lower, upper."""


class IntegralNode(Total):
    pass


class SumNode(Total):
    pass


class ProductNode(Total):
    pass


class DerivativeNode(Binder):
    """args: body, variable, point, and what it is at a break: 1 for the right derivative, 0 for no value."""


class LimitNode(Binder):
    """args: body, variable, point, and the side that it comes from: 1, -1, or 0 for both."""


UNDEFINED = Undefined()


@lru_cache(maxsize=1 << 14)
def free(term: Basic) -> frozenset[Symbol]:
    if isinstance(term, Symbol):
        return frozenset([term])
    if isinstance(term, Binder):
        body, variable, *outside = term.args
        return (free(body) - {variable}).union(*map(free, outside))
    return frozenset().union(*map(free, term.args))


@lru_cache(maxsize=1 << 14)
def contains(term: Basic, kind: type | tuple[type, ...]) -> bool:
    return isinstance(term, kind) or any(contains(arg, kind) for arg in term.args)


@lru_cache(maxsize=1 << 14)
def put(term: Expr, variable: Symbol, value: Expr) -> Expr:
    """Substitute. Bound variables are named by their depth, so none can capture the value."""
    if variable not in free(term):
        return term
    if term == variable:
        return value
    kept = 2 if isinstance(term, Binder) and term.args[1] == variable else 0
    return term.func(*term.args[:kept], *(put(arg, variable, value) for arg in term.args[kept:]))


def is_infinite(term: Expr) -> bool:
    return term is S.Infinity or term is S.NegativeInfinity


def bits(term: Expr) -> int:
    return sum(max(abs(number.p), number.q).bit_length() for number in term.atoms(Rational))


@lru_cache(maxsize=1 << 12)
def exponential(argument: Expr) -> Expr:
    """e^argument, with the whole powers of numbers taken out of it."""
    factor, rest = S.One, []
    for part in Add.make_args(expand_mul(argument)):
        multiple, other = part.as_coeff_Mul()
        if isinstance(other, Log) and multiple.is_Rational:
            (base,), whole = other.args, multiple.p // multiple.q
            if (base.is_Rational or multiple.is_Integer) and abs(whole) * (bits(base) + 1) < MOST_BITS:
                factor, part = factor * base**whole, (multiple - whole) * other
        rest.append(part)
    return factor * Exp(Add(*rest)) if any(part != 0 for part in rest) else factor


def logarithm(argument: Expr) -> Expr:
    if argument.is_Rational and argument <= 0:
        raise Unknown("a logarithm has a bad argument")
    factors = Mul.make_args(argument)
    rest = Mul(*(factor for factor in factors if not isinstance(factor, Exp)))
    exponents = (factor.args[0] for factor in factors if isinstance(factor, Exp))
    return Add(*exponents) + (Log(rest) if rest != 1 else 0)


def product(*factors: Expr) -> Expr:
    """The product, with its exponentials made one."""
    exponents, rest = [], []
    for factor in Mul.make_args(Mul(*factors)):
        base, power = factor.args if isinstance(factor, Pow) else (factor, S.One)
        if isinstance(base, Exp):
            exponents.append(power * base.args[0])
        else:
            rest.append(factor)
    return Mul(*rest, exponential(Add(*exponents)))


def flat_curve(flat: Expr) -> Expr:
    """The formula of a Flat where it is not 0."""
    gap, power = flat.args
    return product(Exp(-1 / gap), gap**-power)


def smaller(one: Expr, other: Expr) -> Expr:
    if is_infinite(one) or is_infinite(other):
        return other if one is S.Infinity or other is S.NegativeInfinity else one
    return BySign(one - other, one, other, other)


def larger(one: Expr, other: Expr) -> Expr:
    if is_infinite(one) or is_infinite(other):
        return one if one is S.Infinity or other is S.NegativeInfinity else other
    return BySign(one - other, other, one, one)


def is_whole(term: Expr, is_whole_leaf: Callable[[Expr], bool]) -> bool:
    """Whether the term is plainly a whole number."""
    if isinstance(term, Add | Mul) or (isinstance(term, Pow) and term.exp.is_Integer and term.exp > 0):
        return all(is_whole(arg, is_whole_leaf) for arg in term.args)
    return bool(term.is_Integer) or isinstance(term, Floor) or is_whole_leaf(term)


def switches(term: Expr, variable: Symbol, kinds: tuple[type, ...] = (BySign, Floor)) -> Iterator[Expr]:
    """The parts that may jump or bend as the variable moves, the innermost first."""
    if variable in free(term) and contains(term, kinds):
        is_hidden = isinstance(term, Binder) and term.args[1] == variable
        for arg in term.args[2 * is_hidden :]:
            yield from switches(arg, variable, kinds)
        if type(term) in kinds and variable in free(term.args[0]):
            yield term


def as_linear(term: Expr, variable: Symbol) -> tuple[Expr, Expr] | None:
    """The slope, and the value at 0, of a term that is linear in the variable."""
    if any(switches(term, variable)) or contains(term, Binder):
        return None
    try:
        slope = derivative(term, variable)
    except Unknown:
        return None
    return None if variable in free(slope) else (slope, put(term, variable, S.Zero))


@lru_cache(maxsize=1 << 13)
def derivative(term: Expr, x: Symbol) -> Expr:
    """Branch by branch, and under the sign of a total. The caller sees to it that this is allowed."""
    if x not in free(term) or isinstance(term, Floor):
        return term if term == UNDEFINED else S.Zero
    if term == x:
        return S.One
    args = term.args
    if isinstance(term, Add):
        return Add(*(derivative(arg, x) for arg in args))
    if isinstance(term, Mul):
        return Add(*(Mul(*args[:n], derivative(arg, x), *args[n + 1 :]) for n, arg in enumerate(args)))
    if isinstance(term, BySign):
        return BySign(args[0], *(derivative(branch, x) for branch in args[1:]))
    if isinstance(term, IntegralNode | SumNode):
        return _leibniz(term, x)
    if isinstance(term, Pow):
        outer = term.exp * term.base ** (term.exp - 1)
    elif isinstance(term, Exp | Log):
        outer = term if isinstance(term, Exp) else 1 / args[0]
    elif isinstance(term, sin | cos):
        outer = term.fdiff()
    elif isinstance(term, Flat):
        outer = Flat(args[0], args[1] + 2) - args[1] * Flat(args[0], args[1] + 1)
    else:
        raise Unknown(f"no derivative is known for {type(term).__name__}")
    return outer * derivative(args[0], x)


def _leibniz(total: Expr, x: Symbol) -> Expr:
    body, variable, lower, upper = total.args
    moving = [(end, side) for end, side in ((upper, 1), (lower, -1)) if x in free(end)]
    if any(switches(body, x)) or (moving and (isinstance(total, SumNode) or any(switches(body, variable)))):
        raise Unknown("a jump or kink may move inside an integral or sum")
    inner = S.Zero if variable == x else derivative(body, x)
    ends = (side * put(body, variable, end) * derivative(end, x) for end, side in moving)
    return Add(*ends) + (total.func(inner, variable, lower, upper) if inner != 0 else 0)
