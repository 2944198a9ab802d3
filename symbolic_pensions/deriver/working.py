"""From a user's expression to its value in the working form."""

from sympy import (
    Abs,
    Add,
    Basic,
    Derivative,
    Dummy,
    Expr,
    Float,
    Ge,
    Gt,
    Integral,
    Le,
    Limit,
    Lt,
    Max,
    Min,
    Mul,
    Piecewise,
    Product,
    Rational,
    S,
    Subs,
    Sum,
    Symbol,
    Tuple,
    ceiling,
    exp,
    expand,
    factor,
    floor,
    log,
    oo,
    product,
    sift,
)
from sympy.core.function import AppliedUndef
from sympy.core.relational import Relational

from symbolic_pensions.deriver.atoms import Atoms, cancelled
from symbolic_pensions.deriver.facts import Facts
from symbolic_pensions.deriver.terms import (
    Opaque,
    Tail,
    arbitrary,
    for_sympy,
    from_sympy,
    logarithm,
    power,
    terms_in,
    total_of,
)
from symbolic_pensions.deriver.totals import Totals, is_readable, suggested
from symbolic_pensions.deriver.typical import Typical
from symbolic_pensions.kernel.syntax import rebuild, substitute

TOTALS = (Sum, Integral, Product)


class Working:
    """It takes the typical case where there are several, and lists in `assumed` what that needs.

    It raises NotImplementedError for what it cannot work out.
    """

    def __init__(self, facts: Facts, typical: Typical) -> None:
        self.facts, self.typical, self.totals = facts, typical, Totals(typical)
        self.assumed: list[Basic] = []
        self.points: dict[Expr, Expr] = {}
        self.points = {self.value(point): self.value(value) for point, value in facts.points.items()}

    def value(self, expr: Expr, keep: bool = False) -> Expr:
        """A total with no closed form becomes Tails, or with `keep` stays a total."""
        value = self._closed(self._opened(expr), keep)
        for _ in self.points:
            value = value.xreplace(self.points)
        return value

    def assumptions(self) -> list[Basic]:
        """What the values so far have needed."""
        return [*self.assumed, *(Lt(rate, 0, evaluate=False) for rate in self.totals.decaying)]

    def _opened(self, expr: Expr) -> Expr:
        """With definitions put in and derivatives carried out. A symbol's value goes in after that."""
        expr = _carried_out(self.facts.with_functions(expr))
        symbols = expr.free_symbols & self.facts.values.keys()
        return substitute(expr, {symbol: self._opened(self.facts.values[symbol]) for symbol in symbols})

    def _closed(self, expr: Basic, keep: bool) -> Expr:
        if not expr.args:
            return expr
        if isinstance(expr, TOTALS):
            return self._total(expr, keep)
        if isinstance(expr, Limit):
            body, variable, point, side = expr.args
            return self.totals.limit(
                self._closed(body, False), variable, self._closed(point, keep), str(side)
            )
        if isinstance(expr, Piecewise):
            return self._closed(next(value for value, when in expr.args if self._decided(when)), keep)
        args = [self._closed(arg, keep) for arg in expr.args]
        return (
            logarithm(*args) if isinstance(expr, log) else power(*args) if expr.is_Pow else expr.func(*args)
        )

    def _decided(self, condition: Basic) -> bool:
        if not isinstance(condition, Relational):
            return bool(condition.func(*map(self._decided, condition.args)) if condition.args else condition)
        gap = self._closed(condition.lhs - condition.rhs, False)
        holds = bool(condition.func(S(self.typical.value(gap)), 0))
        if not gap.has(Opaque):
            self.assumed.append((condition if holds else condition.negated).func(gap, 0, evaluate=False))
        return holds

    def _total(self, total: Expr, keep: bool) -> Expr:
        *inner, (y, lower, upper) = total.args
        body = inner[0] if len(inner) == 1 else rebuild(total, inner)
        if (pieces := self._split_at_a_break(total, body) or _year_by_year(total, body)) is not None:
            return self._closed(pieces, keep)
        term, lower, upper = self._closed(body, False), self._closed(lower, False), self._closed(upper, False)
        if isinstance(total, Product):
            value = self._product(term, y, lower, upper)
        else:
            is_sum = isinstance(total, Sum)
            value = self.totals.between(term, y, lower, upper + int(is_sum), is_sum)
        if value.has(Tail):
            value = cancelled(value) if not isinstance(total, Product) else value
        if not keep or not value.has(Tail):
            return value
        factors = Mul.make_args(self._closed(body, keep))
        stays, leaves = sift(factors, lambda factor: factor.has(y, Opaque), binary=True)
        if isinstance(total, Product):
            stays, leaves = factors, []
        is_linear = not isinstance(total, Product) and Mul(*stays).has(*self.facts.kept)
        parts = terms_in(Mul(*stays), y) if is_linear else {Mul(*stays): S.One}
        totals = (factor * rebuild(total, [part, Tuple(y, lower, upper)]) for part, factor in parts.items())
        return Mul(*leaves) * Add(*totals)

    def _product(self, term: Expr, y: Symbol, lower: Expr, upper: Expr) -> Expr:
        """The exponential of a sum. Tails that nearly cancel are a product that telescopes."""
        atoms = Atoms()
        exponent = self.totals.between(logarithm(factor(term)), y, lower, upper + 1, whole=True)
        value = exp(atoms.meaning(expand(atoms.ratio(exponent)))) if exponent.has(Tail) else exp(exponent)
        if value.has(Tail) and not term.has(Opaque):
            known = suggested(lambda: product(for_sympy(term), (y, lower, upper)).rewrite("factorial"))
            return (
                from_sympy(known)
                if known is not None and is_readable(known) and not known.has(Product)
                else value
            )
        return value

    def _split_at_a_break(self, total: Expr, body: Expr) -> Expr | None:
        """The total without one of the cases in its body, as where de Moivre's law reaches omega."""
        y, lower, upper = total.args[-1]
        for relation in sorted(body.atoms(Lt, Le, Gt, Ge), key=str):
            gap = (relation.gts - relation.lts).expand()
            slope = gap.diff(y) if not gap.has(Opaque) else S.Zero
            if slope == 0 or slope.has(y):
                continue
            point, rises = cancelled(y - gap / slope), self.typical.value(slope) > 0
            step = int(not isinstance(total, Integral))
            # For a sum, `point` is the first index after the break.
            point += step * (isinstance(relation, Lt | Gt) == rises)
            before, after = (body.xreplace({relation: S(holds)}) for holds in (not rises, rises))
            if not self._decided(Le(lower, point, evaluate=False)) or point == lower:
                return rebuild(total, [after, Tuple(y, lower, upper)])
            if upper != oo and self._decided(Le(upper + step, point, evaluate=False)):
                return rebuild(total, [before, Tuple(y, lower, upper)])
            parts = (
                rebuild(total, [before, Tuple(y, lower, point - step)]),
                rebuild(total, [after, Tuple(y, point, upper)]),
            )
            return Mul(*parts) if isinstance(total, Product) else Add(*parts)
        return None


def _year_by_year(total: Expr, body: Expr) -> Expr | None:
    """A total with floor(y/m) in it, as a sum over the years of a total within each, where that is known."""
    y, lower, upper = total.args[-1]
    steps = [part for part in body.atoms(floor, ceiling) if part.has(y)]
    lengths = {cancelled(1 / part.args[0].diff(y)) for part in steps}
    if len(lengths) != 1 or (length := lengths.pop()).has(y) or isinstance(total, Product):
        return None
    year, step = Dummy("j", integer=True), int(isinstance(total, Sum))
    count = oo if upper == oo else cancelled((upper + step - lower) / length)
    known = {}
    for part in steps:
        # A year starts where floor is whole, or for a sum one term after ceiling is.
        before = step if isinstance(part, ceiling) else 0
        if not (start := cancelled(part.args[0].xreplace({y: lower - before}))).is_integer:
            return None
        known[part] = start + year + int(isinstance(part, ceiling))
    within = substitute(body.xreplace(known), {y: y + year * length})
    one_year = rebuild(total, [within, Tuple(y, lower, lower + length - step)])
    return total_of(Sum, one_year, year, S.Zero, count - 1)


def _carried_out(expr: Basic) -> Basic:
    """With exact numbers, no derivatives but those of arbitrary functions, and every choice a Piecewise."""
    if isinstance(expr, Float):
        return Rational(str(expr))
    if not expr.args:
        return expr
    if isinstance(expr, Subs):
        body = _carried_out(expr.expr)
        for variable, point in zip(expr.variables, expr.point, strict=True):
            body = substitute(body, {variable: _carried_out(point)})
        return body
    if isinstance(expr, Derivative):
        body = _carried_out(expr.expr)
        for variable in expr.variables:
            body = body.diff(variable)
        if body.has(Derivative):
            raise NotImplementedError
        return body
    args = [_carried_out(arg) for arg in expr.args]
    if isinstance(expr, AppliedUndef):
        return arbitrary(expr.func, (0,) * len(args))(*args)
    if expr.is_Pow and args[0].is_Rational:  # before sympy works out 1.05^360
        return power(*args)
    rebuilt = rebuild(expr, args)
    return rebuilt.rewrite(Piecewise, deep=False) if isinstance(rebuilt, Min | Max | Abs) else rebuilt
