"""Taking apart a total whose body has cases: at a break, or year by year."""

from collections.abc import Callable, Collection, Iterable
from typing import Any

from sympy import (
    Add,
    Basic,
    Dummy,
    Expr,
    Ge,
    Gt,
    Integral,
    Le,
    Lt,
    Mul,
    Product,
    S,
    Sum,
    Symbol,
    ceiling,
    floor,
    oo,
)

from symbolic_pensions.deriver.atoms import cancelled
from symbolic_pensions.deriver.terms import Arbitrary, Opaque, total_of
from symbolic_pensions.deriver.typical import Typical
from symbolic_pensions.kernel.syntax import substitute

_YEAR = Dummy("j", integer=True)
_WITHIN = {Integral: Dummy("s", real=True), Sum: Dummy("h", integer=True)}


class NotWhole(ValueError):
    """There is a formula only where these symbols are whole numbers, as for the solution of a recurrence."""

    def __init__(self, symbols: Iterable[Symbol]) -> None:
        self.names = ", ".join(sorted(set(map(str, symbols))))
        super().__init__(f"there is a formula only for whole numbers: declare {self.names} integer")


def is_whole(number: Expr) -> bool:
    """Raises NotWhole if it would be, with its symbols declared so."""
    real = {symbol: Dummy(integer=True) for symbol in number.free_symbols if not symbol.is_integer}
    if real and number.xreplace(real).is_integer:
        raise NotWhole(real)
    return bool(number.is_integer)


def at_a_break(
    kind: Any, body: Expr, limits: tuple[Symbol, Expr, Expr], holds: Callable[[Basic], bool]
) -> Expr | None:
    """The total without one of the cases in its body, as where de Moivre's law reaches omega."""
    y, lower, upper = limits
    step = int(kind is not Integral)
    for relation in sorted(body.atoms(Lt, Le, Gt, Ge), key=str):
        gap = (relation.gts - relation.lts).expand()
        slope = S.Zero if gap.has(Opaque) else gap.diff(y)
        if slope == 0 or slope.has(y):
            continue
        point, rises = cancelled(y - gap / slope), holds(Gt(slope, 0, evaluate=False))
        if step:  # it is to be the first index after the break
            is_next = isinstance(relation, Lt | Gt) == rises
            point = (
                (floor(point) + 1 if is_next else ceiling(point))
                if not is_whole(point)
                else point + int(is_next)
            )
        before, after = (body.xreplace({relation: S(truth)}) for truth in (not rises, rises))
        if point == lower or not holds(Le(lower, point, evaluate=False)):
            return total_of(kind, after, *limits)
        if upper != oo and (point == upper + step or holds(Le(upper + step, point, evaluate=False))):
            return total_of(kind, before, *limits)
        parts = total_of(kind, before, y, lower, point - step), total_of(kind, after, y, point, upper)
        return Mul(*parts) if kind is Product else Add(*parts)
    return None


def year_by_year(
    kind: Any, body: Expr, limits: tuple[Symbol, Expr, Expr], tables: Collection[Any], typical: Typical
) -> Expr | None:
    """A sum over the years of a total within each, where floor(y/m) and the `tables` have formulas."""
    y, lower, upper = limits
    if kind is Product or y in (_YEAR, _WITHIN[kind]):
        return None
    uses = (use for use in body.atoms(Arbitrary) if use.source in tables)
    parts = [part for part in (*body.atoms(floor, ceiling), *uses) if part.has(y)]
    lengths = {cancelled(1 / part.args[0].diff(y)) for part in parts}
    step, within = int(kind is Sum), _WITHIN[kind]
    if len(lengths) != 1 or (length := lengths.pop()).has(y) or (step and length == 1):
        return None
    known = {}
    for part in (part for part in parts if not isinstance(part, Arbitrary)):
        is_ceiling = int(isinstance(part, ceiling))  # in a sum, it steps up one term after floor does
        if not (start := cancelled(part.args[0].xreplace({y: lower - step * is_ceiling}))).is_integer:
            return None
        known[part] = start + _YEAR + is_ceiling
    years = oo if upper == oo else cancelled((upper + step - lower) / length)
    if years != oo and not is_whole(years):
        return None
    typical.learn(within, S.Zero if step else length / 2)
    term = substitute(body.xreplace(known), {y: lower + _YEAR * length + within})
    return total_of(Sum, total_of(kind, term, within, S.Zero, length - step), _YEAR, S.Zero, years - 1)
