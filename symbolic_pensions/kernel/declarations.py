"""What the kernel takes from a sympy declaration: a name, wholeness, the signs allowed, and a kind."""

from collections.abc import Mapping
from typing import Any

from sympy import Symbol

from symbolic_pensions.kernel.breaks import is_genuine
from symbolic_pensions.kernel.syntax import Kind, kind_of
from symbolic_pensions.kernel.values import Applied, Rejected, Signs, Variable, arbitrary, require


class NameClash(ValueError):
    def __init__(self, name: str) -> None:
        super().__init__(
            f"two different symbols or functions are named {name}: their assumptions or notations "
            "differ. Define it once, or import it, and use that one everywhere"
        )


def declared_variable(symbol: Symbol) -> Variable:
    if isinstance(symbol, Variable):
        if type(symbol) is not Variable:
            raise Rejected("a bound variable has escaped")
        return symbol
    return Variable(symbol.name, *_declared(symbol.name, symbol.assumptions0))


def declared_function(function: Any, kind: Kind | None = None) -> Any:
    if issubclass(function, Applied):
        require(is_genuine(function), "a function is malformed")
        return function
    name, kind = function.__name__, Kind(kind or kind_of(function))
    whole, signs = _declared(name, function.default_assumptions)
    return arbitrary(name, whole, signs - {-1} if kind is Kind.LIFE_TABLE else signs, kind)


def _declared(name: str, facts: Mapping[str, bool | None]) -> tuple[bool, Signs]:
    """Any other assumption, such as even, is left out. That only makes a theorem more general."""
    words = {1: "positive", 0: "zero", -1: "negative"}
    signs = frozenset(sign for sign, word in words.items() if facts.get(word) is not False)
    if facts.get("real") is False or not signs:
        raise Rejected(f"{name} is declared not to be real")
    return facts.get("integer") is True, signs
