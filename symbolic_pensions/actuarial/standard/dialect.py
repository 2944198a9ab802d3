"""The standard definitions in the terms of another vocabulary, so that each formula is written once."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from sympy import Basic, Expr, Integral, Sum, Symbol, oo

from symbolic_pensions.actuarial.standard.family import Standard
from symbolic_pensions.actuarial.standard.interest import v
from symbolic_pensions.actuarial.standard.status import l
from symbolic_pensions.kernel.syntax import rebuild, substitute

__all__: list[str] = []


@dataclass(frozen=True)
class Dialect:
    """A vocabulary's table, its discount over a time, and its own names for some families."""

    table: Any
    discount: Callable[[Expr], Expr] = lambda time: v**time
    names: Mapping[Any, Callable[..., Expr]] = field(default_factory=dict)

    def naming(self, family: Any, own: Callable[..., Expr]) -> "Dialect":
        return replace(self, names={**self.names, family: own})

    def __call__(self, quantity: Standard, over: Symbol | None = None) -> Expr:
        """The definition of a quantity. Its sum or integral may run `over` the age, or the time, reached."""
        body = quantity.definition
        if over is not None:
            life = quantity.keywords.get("life")
            body = _by_age(body, over, (life.age if life else 0) + quantity.keywords.get("deferral", 0))
        return substitute(self._restated(body), {l: self.table})

    def _restated(self, formula: Basic) -> Any:
        if isinstance(formula, Standard):
            own = self.names.get(formula.family)
            return own(*formula.shown) if own else self._restated(formula.definition)
        if formula.is_Pow and formula.base == v:
            return self.discount(formula.exp)
        return (
            rebuild(formula, list(map(self._restated, formula.args))) if formula.has(Standard, v) else formula
        )


def _by_age(total: Sum | Integral, age: Symbol, start: Expr) -> Expr:
    ((time, lower, upper),) = total.limits
    body = substitute(total.function, {time: age - start})
    return type(total)(body, (age, start + lower, oo if upper is oo else start + upper))
