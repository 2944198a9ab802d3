"""The order in which an actuary writes terms and factors. Both printers follow it.

sympy sorts the arguments of a sum or product. Where they are not sorted, the author built it with
evaluate=False, and that order stands.
"""

import re
from collections.abc import Sequence
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from sympy import (
    Add,
    And,
    Basic,
    Derivative,
    Expr,
    Float,
    Ge,
    Gt,
    Integral,
    Le,
    Limit,
    Lt,
    Mul,
    Pow,
    Product,
    S,
    Subs,
    Sum,
    Symbol,
    exp,
)
from sympy.core.function import Application

from symbolic_pensions.render.escape import GREEK
from symbolic_pensions.render.notated import NotatedQuantity
from symbolic_pensions.render.scope import primed

OPERATORS = (Integral, Sum, Product, Limit)
_LEADING = ("x", "y", "z", "t", "a", "r")  # x + t, t + r - x, a + r
_RATES = {"i", "j", "d", "f", "g", "I", "P", *GREEK, *GREEK.values()} - {"omega", "ω"}  # 1 + i, but x + 1

_ANNUITY = re.compile(r"\\angl|\\(bar|ddot)\{[as]\}|\\[as]x")


class Ratio(NamedTuple):
    """A run of factors in a product. With no `below`, it is no fraction."""

    above: list[Expr]
    below: list[Expr]


def is_negative(term: Expr) -> bool:
    """Whether the term is written with a minus sign in front."""
    return is_negative(term.args[0]) if term.is_Mul else bool(term.is_Number and term.is_extended_negative)


def without_sign(term: Expr) -> Expr:
    if not is_negative(term):
        return term
    if term.is_Number:
        return -term
    first, *rest = term.args
    return _product(rest if first is S.NegativeOne else [without_sign(first), *rest])


def terms(total: Add) -> list[Expr]:
    """Positive terms first, simple before elaborate."""
    if _as_written(total):
        return list(total.args)
    one_variable = len(total.free_symbols) == 1
    ordered = sorted(
        (term for term in total.args if not term.is_Number),
        key=lambda term: (is_negative(term), _term_rank(term, one_variable)),
    )
    for constant in (term for term in total.args if term.is_Number):
        positive = [term for term in ordered if not is_negative(term)]
        leads = not positive or (constant == 1 and not any(map(_counts_years, positive)))
        ordered.insert(0 if leads and not is_negative(constant) else len(ordered), constant)
    return ordered


def over_one_bar(total: Add) -> Ratio | None:
    """(a + r)/2, which sympy holds as a/2 + r/2."""
    numbers, rests = zip(*(term.as_coeff_Mul() for term in total.args), strict=True)
    below = {number.q if number.is_Rational and not decimal(number) else 1 for number in numbers}
    tall = any(_is_tall(f) or _is_divisor(f) for rest in rests for f in Mul.make_args(rest))
    if len(below) > 1 or below == {1} or tall or _as_written(total):
        return None
    (divisor,) = below
    return Ratio([Add(*(divisor * term for term in total.args))], [S(divisor)])


def ratios(product: Expr, stacked: bool) -> list[Ratio]:
    """The factors of an unsigned product or power: coefficients, discount factors, functions, operators.

    Where fractions are `stacked`, l(r)/l(x) stands as a fraction of its own, and integrals stand outside.
    """
    factors = list(Mul.make_args(product))
    if product.is_Mul and _as_written(product):
        runs = [Ratio([], [])]
        for factor in factors:
            if runs[-1].below and not _is_divisor(factor):
                runs.append(Ratio([], []))
            _place(factor, runs[-1], split_number=False)
        return runs
    whole = Ratio([], [])
    for factor in sorted(factors, key=_factor_rank):
        _place(factor, whole, split_number=True)
    return _set_apart(whole) if stacked and whole.below else [whole]


def exponent(power: Expr) -> Expr:
    """An exponent as a discount is written: -delta (r - x) for delta x - delta r or for delta (x - r)."""
    if not (power.is_Add or power.is_Mul) or _as_written(power) or (power.is_Mul and is_negative(power)):
        return power
    factors = list(power.args)
    if power.is_Add:
        shared = set.intersection(*(set(Mul.make_args(term)) for term in power.args))
        common = [factor for factor in Mul.make_args(power.args[0]) if factor in shared and factor.is_Symbol]
        if not common:
            return power
        factors = [*common, Add(*(term / Mul(*common) for term in power.args))]
    backwards = [_is_backwards(factor) for factor in factors]
    if power.is_Mul and not any(backwards):
        return power
    turned = [-factor if turn else factor for factor, turn in zip(factors, backwards, strict=True)]
    return _product([S.NegativeOne] * (sum(backwards) % 2) + sorted(turned, key=_factor_rank))


def _is_backwards(factor: Expr) -> bool:
    """Whether a sum takes away what usually comes first, as x - r and tau - delta do."""
    if not factor.is_Add or _as_written(factor):
        return False
    taken = [without_sign(term) for term in factor.args if is_negative(term)]
    return len(taken) == len(factor.args) or any(t.is_Symbol and t.name in ("r", "delta", "δ") for t in taken)


def ascending(statement: Basic) -> list[Basic]:
    """Inequalities joined by "and", in the order a < x <= r, if they link up so. Otherwise nothing."""
    links = statement.args
    if not isinstance(statement, And) or not all(isinstance(link, Lt | Le | Gt | Ge) for link in links):
        return []
    following = {link.lts: link for link in links}
    run = [link for link in links if link.lts not in {other.gts for other in links}][:1]
    while run and len(run) < len(links) and run[-1].gts in following:
        run.append(following[run[-1].gts])
    return run if set(run) == set(links) else []


def decimal(number: Expr) -> str | None:
    """The digits of a float, or of a fraction that reads better as a decimal, such as 0.0007."""
    if number.is_Float:
        digits = Decimal(str(number))
        mantissa, _, power = format(digits, "f" if -7 < digits.adjusted() < 16 else "e").partition("e")
        mantissa = mantissa.rstrip("0").rstrip(".") if "." in mantissa else mantissa
        return f"{mantissa}e{int(power)}" if power else mantissa
    if number.is_Rational and number.q >= 100 and number.q % 5 == 0 and 10**9 % number.q == 0:
        whole, part = divmod(abs(number.p) * 10**9 // number.q, 10**9)
        return f"{'-' if number.p < 0 else ''}{whole}.{part:09}".rstrip("0")
    return None


def base(number: Expr) -> Expr:
    """The base of a power. A factor for interest reads better as 1.05 than as 21/20."""
    return (
        Float(number) if number.is_Rational and number.q in (10, 20, 25, 50) and 0.5 < number < 2 else number
    )


def _product(factors: Sequence[Expr]) -> Expr:
    return Mul(*factors, evaluate=False)


def _as_written(expr: Expr) -> bool:
    args = expr.args[1:] if expr.args and expr.args[0].is_Number else expr.args
    if any(arg.is_Number or type(arg) is type(expr) for arg in args):
        return True
    return any(Basic.compare(first, second) >= 0 for first, second in pairwise(args))


def _is_divisor(factor: Expr) -> bool:
    return bool(factor.is_Pow and factor.exp.is_Rational and factor.exp.is_negative)


def _place(factor: Expr, ratio: Ratio, split_number: bool) -> None:
    if _is_divisor(factor):
        ratio.below.append(factor.base if factor.exp == -1 else Pow(factor.base, -factor.exp, evaluate=False))
    elif split_number and factor.is_Rational and factor.q > 1 and not decimal(factor):
        ratio.above.extend([S(factor.p)] if factor.p != 1 else [])
        ratio.below.append(S(factor.q))
    else:
        ratio.above.append(factor)


def _set_apart(whole: Ratio) -> list[Ratio]:
    above, below = whole
    if any(factor.has(*OPERATORS) for factor in below):
        return [whole]
    tall = [factor for factor in above if _is_tall(factor)]
    above = [factor for factor in above if factor not in tall]
    partners = [f for f in above if _is_function(f) and f.func == below[0].func] if len(below) == 1 else []
    if not partners:
        return [Ratio(above, below), *([Ratio(tall, [])] if tall else [])]
    place = above.index(partners[0])
    runs = [Ratio(above[:place], []), Ratio(partners[:1], below), Ratio(above[place + 1 :] + tall, [])]
    return [run for run in runs if run.above]


def _is_tall(factor: Expr) -> bool:
    if factor.is_Add or factor.is_Mul:
        return any(_is_tall(part) or _is_divisor(part) for part in factor.args)
    if isinstance(factor, Derivative):
        # l(x) takes a prime, but l with a subscript takes d/dx.
        return not primed(factor) or "_" in (getattr(factor.expr, "notation", None) or "")
    return isinstance(factor, OPERATORS)


def _is_function(expr: Expr) -> bool:
    return bool(expr.shown) if isinstance(expr, NotatedQuantity) else isinstance(expr, Application)


def _name_rank(symbol: Symbol) -> tuple[int, str]:
    return (_LEADING.index(symbol.name) if symbol.name in _LEADING else len(_LEADING), symbol.name)


def _is_rate(symbol: Symbol) -> bool:
    shown = (getattr(symbol, "notation", None) or symbol.name).removeprefix("\\")
    return re.split(r"[_^'\d]", shown)[0] in _RATES and not symbol.is_integer


def _counts_years(term: Expr) -> bool:
    base = term.as_coeff_Mul()[1]
    base = base.base if base.is_Pow and base.exp.is_Integer and base.exp > 0 else base
    return bool(not _is_rate(base) if base.is_Symbol else _is_function(base) and base.is_integer)


def _factor_rank(factor: Expr) -> tuple[int, str]:
    if factor.is_Number:
        return 0, ""
    if isinstance(factor, exp) or (factor.is_Pow and not factor.exp.is_Number):
        return 5, ""
    if factor.is_Pow:
        return max(_factor_rank(factor.base), (1, ""))
    if factor.is_Symbol:
        return (1 if _is_rate(factor) else 2), factor.name
    if isinstance(factor, OPERATORS):
        return 10, ""
    if isinstance(factor, Derivative | Subs):
        return 9, ""
    if factor.is_Add or factor.is_Mul:
        highest = max(_factor_rank(part)[0] for part in factor.args)
        if highest == 1:
            return 1, "~"  # (delta - tau) t
        return (3 if highest <= 3 or _is_sum_of_forces(factor) else max(highest, 8)), ""
    if _is_function(factor):
        last = "~" * bool(_ANNUITY.search(getattr(factor, "notation", None) or ""))  # P(t) times an annuity
        return 7, last + type(factor).__name__.lower()
    return 4, type(factor).__name__


def _is_sum_of_forces(factor: Expr) -> bool:
    """Such as delta + mu_x, which goes ahead of the value that it acts on."""
    parts = [without_sign(term) for term in Add.make_args(factor)]
    rates = [part for part in parts if part.is_Symbol and _is_rate(part)]
    return bool(rates) and all(part in rates or _is_function(part) for part in parts)


def _term_rank(term: Expr, one_variable: bool) -> tuple[object, ...]:
    factors = [factor for factor in Mul.make_args(term) if not factor.is_Number] or [term]
    highest = max(_factor_rank(factor)[0] for factor in factors)
    base, power = factors[0].as_base_exp()
    if len(factors) == 1 and base.is_Symbol and power.is_Integer and power > 0:
        return 0, (-power if one_variable and not _is_rate(base) else power), _name_rank(base)
    return max(highest, 8), len(factors), (0, "")
