"""What the given equations define, as v = 1/(1 + i) and forall(l(x) = exp(-mu*x), x) do."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from sympy import (
    And,
    Basic,
    Derivative,
    Dummy,
    Eq,
    Expr,
    Ge,
    Gt,
    Implies,
    Integral,
    Lambda,
    Le,
    Lt,
    Product,
    Subs,
    Sum,
    Symbol,
    oo,
    solve,
)
from sympy.core.function import AppliedUndef

from symbolic_pensions.deriver.totals import suggested
from symbolic_pensions.kernel.syntax import Defined, Forall, NamedFact, rebuild, substitute, unfold


class Law(NamedTuple):
    """An equation that holds for each value of a variable in a range."""

    equation: Eq
    variable: Symbol
    lower: Expr = -oo
    upper: Expr = oo


@dataclass
class Facts:
    values: dict[Symbol, Expr] = field(default_factory=dict)
    points: dict[Expr, Expr] = field(default_factory=dict)  # such as F(0) = 100
    functions: dict[Any, Lambda] = field(default_factory=dict)
    ranges: dict[Any, tuple[Expr, Expr]] = field(default_factory=dict)  # where each function's formula holds
    within_years: dict[Any, Lambda] = field(default_factory=dict)  # l(k + s), for whole k and s from 0 to 1
    laws: list[Law] = field(default_factory=list)  # the other equations with forall
    others: list[Eq] = field(default_factory=list)  # the equations that define nothing
    kept: Collection[Symbol] = ()  # symbols that are not to be defined

    @classmethod
    def read(cls, given: Iterable[Basic], kept: Collection[Symbol] = ()) -> "Facts":
        """No definition is circular. The symbols in `kept` are not defined."""
        facts = cls(kept=kept)
        for fact in (part for each in given for part in And.make_args(each)):
            if isinstance(fact, Eq):
                facts._read_equation(fact)
            elif isinstance(fact, Forall | NamedFact):
                facts._read_forall(fact.definition if isinstance(fact, NamedFact) else fact)
        return facts

    def names(self) -> list[Expr]:
        """What the facts name, for use in an answer. A name for a number is not worth having."""
        return [symbol for symbol, value in self.values.items() if not value.is_number]

    def with_functions(self, expr: Basic) -> Basic:
        """`expr` with the formulas of its functions and quantities put in."""
        if isinstance(expr, Defined):
            return self.with_functions(expr.definition)
        if isinstance(expr, AppliedUndef) and (formula := self.functions.get(expr.func)):
            return self.with_functions(
                substitute(formula.expr, dict(zip(formula.variables, expr.args, strict=True)))
            )
        if not expr.has(Defined, *self.functions):
            return expr
        return rebuild(expr, [self.with_functions(arg) for arg in expr.args])

    def with_values(self, expr: Basic) -> Basic:
        """As `with_functions`, and with the values of its symbols too."""
        expr = self.with_functions(expr)
        while expr.free_symbols & self.values.keys():
            expr = self.with_functions(substitute(expr, self.values))
        return expr

    def _read_equation(self, fact: Eq) -> None:
        for name, value in _either_way(fact):
            if name.is_Symbol and name not in (*self.values, *self.kept):
                if name not in self.with_values(value).free_symbols:
                    self.values[name] = value
                    return
            elif _is_point(name) and name not in self.points and not unfold(value).has(name):
                self.points[name] = value
                return
        difference = self.with_values(fact.lhs - fact.rhs)
        if not difference.has(AppliedUndef, Sum, Integral, Product):  # such as v*(1 + i) = 1
            for name in sorted(
                difference.free_symbols - set(self.kept), key=lambda name: (name.name == "i", name.name)
            ):
                if len(roots := solutions(difference, name)) == 1:
                    self.values[name] = roots[0]
                    return
        self.others.append(fact)

    def _read_forall(self, fact: Forall) -> None:
        body, ranges = fact, []
        while isinstance(body, Forall | Implies):
            ranges += [tuple(body.args[1])] if isinstance(body, Forall) else []
            if isinstance(body, Implies):
                ranges = [_narrowed(limits, body.args[0]) for limits in ranges]
            body = body.args[isinstance(body, Implies)]
        for equation in (part for part in And.make_args(body) if isinstance(part, Eq)):
            if not any(self._defines(*sides, ranges) for sides in _either_way(equation)) and len(ranges) == 1:
                self.laws.append(Law(equation, *ranges[0]))

    def _defines(self, name: Expr, value: Expr, ranges: Sequence[tuple[Any, ...]]) -> bool:
        if not isinstance(name, AppliedUndef) or name.func in self.functions:
            return False
        variables = [variable for variable, _, _ in ranges]
        if (
            len(ranges) == 2
            and name.args == (sum(variables),)
            and variables[0].is_integer
            and ranges[1][1:] == (0, 1)
        ):
            self.within_years[name.func] = Lambda(tuple(variables), value)
            return True
        if sorted(name.args, key=str) != sorted(variables, key=str) or self.with_values(value).has(name.func):
            return False
        self.functions[name.func] = Lambda(name.args, value)
        self.ranges[name.func] = ranges[0][1:] if len(ranges) == 1 else (-oo, oo)
        return True


def solutions(difference: Expr, unknown: Expr) -> list[Expr]:
    """What sympy finds for `unknown`. It is not told any signs, as it would drop roots by them."""
    plain = Dummy()
    return list(suggested(lambda: solve(difference.xreplace({unknown: plain}), plain, simplify=False)) or [])


def _narrowed(limits: tuple[Any, ...], guard: Basic) -> tuple[Any, ...]:
    """The range of forall(0 <= k < n implies ..., k)."""
    variable, lower, upper = limits
    for bound in (part for part in And.make_args(guard) if isinstance(part, Lt | Le | Gt | Ge)):
        step = int(bool(variable.is_integer) and isinstance(bound, Lt | Gt))
        if bound.gts == variable and not bound.lts.has(variable):
            lower = bound.lts + step
        elif bound.lts == variable and not bound.gts.has(variable):
            upper = bound.gts - step
    return variable, lower, upper


def _either_way(equation: Eq) -> Iterator[tuple[Expr, Expr]]:
    yield equation.lhs, equation.rhs
    yield equation.rhs, equation.lhs


def _is_point(expr: Expr) -> bool:
    inside = expr.expr if isinstance(expr, Subs) else expr
    return isinstance(inside.expr if isinstance(inside, Derivative) else inside, AppliedUndef)
