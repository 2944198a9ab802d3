"""Which name each variable is shown under, so that no two look alike and none has a machine's name."""

import re
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from itertools import chain, count
from typing import Any

from sympy import Basic, Derivative, Dummy, Expr, Lambda, Subs, Symbol, pi
from sympy.core.function import AppliedUndef, UndefinedFunction

from symbolic_pensions.render.notated import NotatedQuantity

_MACHINE_NAME = re.compile(r"_.*|xi(_?\d+)?|Dummy_\d+")


class Scope:
    """`spell` gives a symbol's printed form. Unless `shadowing`, a bound variable never hides another."""

    def __init__(self, expr: Any, spell: Callable[[Symbol], str], shadowing: bool) -> None:
        self._spell, self._shadowing = spell, shadowing
        self._shown: dict[Symbol, Symbol] = {}
        parts = list(visible(expr))
        self._taken = {spell(part) for part in parts if isinstance(part, Symbol)}
        self._taken |= {
            spell(Symbol(type(part).__name__))
            for part in parts
            if isinstance(part, AppliedUndef | NotatedQuantity)
        }
        self._reserved = {spell(Symbol("pi"))} if any(part is pi for part in parts) else set()
        free = expr.free_symbols if isinstance(expr, Basic) else set()
        in_order = dict.fromkeys(part for part in parts if isinstance(part, Symbol) and part in free)
        for symbol in sorted(in_order, key=lambda symbol: isinstance(symbol, Dummy)):
            if isinstance(symbol, Dummy):
                self._shown[symbol] = self._for_bound(symbol)
            elif self._in_use(symbol):
                self._shown[symbol] = self._fresh(f"{symbol.name}_{n}" for n in count(2))
            else:
                self._shown[symbol] = symbol
        self._named = [part for part in parts if isinstance(part, NotatedQuantity)]
        self._free = list(in_order)

    def namesake(self, quantity: NotatedQuantity, spell: Callable[[NotatedQuantity], str]) -> int:
        """1, unless a symbol or an earlier quantity that is defined differently would look the same."""
        look = spell(quantity), quantity.arity
        alike = [each for each in (*self._named, quantity) if (spell(each), each.arity) == look]
        definitions = list(dict.fromkeys(each.body for each in alike))
        is_a_symbol = not quantity.arity and look[0] in map(self._spell, self._free)
        return definitions.index(quantity.body) + 1 + is_a_symbol

    def shown(self, symbol: Symbol) -> Symbol:
        return self._shown.get(symbol, symbol)

    def changed(self, quantity: NotatedQuantity) -> dict[Any, Basic]:
        """The quantity's changed parameters. A symbol or function counts by the name shown here."""
        hidden = zip(quantity.parameters[quantity.arity :], quantity.args[quantity.arity :], strict=True)
        changed = quantity.changed
        return {
            parameter: value
            for parameter, value in hidden
            if (
                self.shown(value).name != parameter.name
                if isinstance(value, Symbol)
                else parameter in changed and not _is_called(value, parameter.name)
            )
        }

    @contextmanager
    def binding(self, *variables: Symbol) -> Iterator[None]:
        outer = dict(self._shown)
        for variable in variables:
            if self._shadowing:
                self._shown.pop(variable, None)
            self._shown[variable] = self._for_bound(variable)
        try:
            yield
        finally:
            self._shown = outer

    def _for_bound(self, variable: Symbol) -> Symbol:
        if not isinstance(variable, Symbol):
            return variable
        if not _MACHINE_NAME.fullmatch(variable.name) and not self._in_use(variable):
            return variable
        letters = "jkhnm" if variable.is_integer else "uyzsw"
        return self._fresh(chain(letters, (f"{letters[0]}_{n}" for n in count(1))))

    def _in_use(self, symbol: Symbol) -> bool:
        return self._spell(symbol) in {*map(self._spell, self._shown.values()), *self._reserved}

    def _fresh(self, names: Iterator[str]) -> Symbol:
        candidates = map(Symbol, names)
        return next(s for s in candidates if self._spell(s) not in self._taken and not self._in_use(s))


def _is_called(value: Basic, name: str) -> bool:
    return isinstance(value, Lambda) and getattr(bare_function(value), "name", None) == name


def is_plain_variable(expr: Basic) -> bool:
    """A symbol that an author named."""
    return isinstance(expr, Symbol) and not isinstance(expr, Dummy) and not _MACHINE_NAME.fullmatch(expr.name)


def visible(expr: Any) -> Iterator[Basic]:
    """The parts of `expr` that are printed: not the parameters that a quantity leaves unchanged."""
    if isinstance(expr, Basic):
        yield expr
        for part in (*expr.shown, *expr.changed.values()) if isinstance(expr, NotatedQuantity) else expr.args:
            yield from visible(part)


def primed(expr: Basic) -> tuple[AppliedUndef, int, Expr] | None:
    """(f(x), order, point) if `expr` is a derivative of an arbitrary function of one variable."""
    derivative = expr.expr if isinstance(expr, Subs) else expr
    if not isinstance(derivative, Derivative) or len(derivative.variable_count) != 1:
        return None
    (variable, order), applied = derivative.variable_count[0], derivative.expr
    if not isinstance(applied, AppliedUndef) or applied.args != (variable,) or order not in (1, 2, 3):
        return None
    if not isinstance(expr, Subs):
        return applied, int(order), variable
    return (applied, int(order), expr.point[0]) if tuple(expr.variables) == (variable,) else None


def bare_function(function: Lambda) -> Any:
    """f, if `function` is x -> f(x). Otherwise `function` itself."""
    is_bare = isinstance(function.expr, AppliedUndef) and function.expr.args == tuple(function.variables)
    return function.expr.func if is_bare else function


def variables_for(function: Any, count: int, taken: Collection[str] = ()) -> list[Symbol]:
    """Letters to apply a function to. None is in its notation, so that x_{#1} is not shown as x_x."""
    spelt = re.sub(r"\\[A-Za-z]+", "", getattr(function, "notation", None) or "")
    letters = chain("xyztuvwjk", (f"x_{n}" for n in range(1, count + len(taken) + 1)))
    return [Symbol(letter) for letter in letters if letter not in spelt and letter not in taken][:count]


def at_own_arguments(named: Any) -> Any:
    """A function or quantity that has not been applied, at the arguments it is usually written with."""
    if isinstance(named, UndefinedFunction):
        numbers = re.findall(r"#(\d)", getattr(named, "notation", None) or "")
        return named(*variables_for(named, max(map(int, numbers), default=1)))
    if isinstance(named, type) and issubclass(named, NotatedQuantity):
        return named(*named.parameters[: named.arity])
    return named
