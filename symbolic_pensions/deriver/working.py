"""From a user's expression to its value in the working form."""

from sympy import (
    Abs,
    Add,
    Basic,
    Derivative,
    Expr,
    Float,
    Ge,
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
    exp,
    expand,
    factor,
    floor,
    log,
    product,
    sift,
)
from sympy.core.function import AppliedUndef
from sympy.core.relational import Relational

from symbolic_pensions.deriver.atoms import Atoms, cancelled
from symbolic_pensions.deriver.facts import Facts
from symbolic_pensions.deriver.pieces import at_a_break, year_by_year
from symbolic_pensions.deriver.terms import (
    Arbitrary,
    Opaque,
    Tail,
    arbitrary,
    for_sympy,
    from_sympy,
    logarithm,
    power,
    terms_in,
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
        self.interpolations = 0  # how often a table's formula between whole ages has been used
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
        if isinstance(expr, Arbitrary) and expr.source in self.facts.within_years:
            return self._between_whole_ages(expr.func(*args))
        return (
            logarithm(*args) if isinstance(expr, log) else power(*args) if expr.is_Pow else expr.func(*args)
        )

    def _between_whole_ages(self, use: Arbitrary) -> Expr:
        """By the table's formula within a year, if the age is a whole number and a fraction."""
        wholes, others = sift(Add.make_args(use.args[0]), lambda term: bool(term.is_integer), binary=True)
        age, time = Add(*wholes), Add(*others)
        if time.is_number:
            age, time = age + floor(time), time - floor(time)
        if time == 0 or not 0 <= self.typical.value(time) <= 1:
            return use
        self.interpolations += 1
        self.assumed += [Ge(time, 0, evaluate=False), Le(time, 1, evaluate=False)]
        (k, s), formula = self.facts.within_years[use.source].args
        value = self._closed(_carried_out(formula), False).diff(s, use.orders[0])
        return value.xreplace({k: age, s: time})

    def _decided(self, condition: Basic) -> bool:
        if not isinstance(condition, Relational):
            return bool(condition.func(*map(self._decided, condition.args)) if condition.args else condition)
        gap = self._closed(condition.lhs - condition.rhs, False)
        holds = bool(condition.func(S(self.typical.value(gap)), 0))
        if not gap.has(Opaque):
            self.assumed.append((condition if holds else condition.negated).func(gap, 0, evaluate=False))
        return holds

    def _total(self, total: Expr, keep: bool) -> Expr:
        *inner, limits = total.args
        body, (y, lower, upper) = inner[0] if len(inner) == 1 else rebuild(total, inner), limits
        if (pieces := at_a_break(type(total), body, limits, self._decided)) is not None:
            return self._closed(pieces, keep)
        if (
            years := year_by_year(type(total), body, limits, self.facts.within_years, self.typical)
        ) is not None:
            value = self._closed(years, False)
            if not keep or not value.has(Tail):
                return value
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
